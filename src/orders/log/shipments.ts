// What a log says was really shipped, and when.
import type { Calendar } from './timeline.js';

/** Units of one item, by the slots, from 0, in which they were ordered and shipped. */
export interface Shipment {
  readonly ordered: number;
  /** Null is never. It may lie past the log's last slot. */
  readonly shipped: number | null;
  readonly units: number;
}

/** Units by the timeline's key of their order, and then of their shipment. Infinity is never. */
export type ShipmentTally = Map<number, Map<number, number>>;

/** An item's shipments, in whole units that add up to `units`, which are its totals for the keys `orders`. */
export function shipmentsOf(
  tally: ShipmentTally,
  orders: readonly number[],
  units: readonly number[],
  calendar: Calendar,
): Shipment[] {
  return orders.flatMap((order, at) => {
    const parts = [...tally.get(order)!].sort(([a], [b]) => a - b);
    const total = parts.reduce((sum, [, part]) => sum + part, 0);
    let [exact, whole] = [0, 0];
    return parts.flatMap(([key, part]) => {
      // Rounding the running total keeps the sum.
      const share = Math.round(((exact += part) / total) * units[at]) - whole;
      whole += share;
      const shipped = key === Infinity ? null : calendar.position(key);
      return share > 0 ? [{ ordered: calendar.position(order), shipped, units: share }] : [];
    });
  });
}
