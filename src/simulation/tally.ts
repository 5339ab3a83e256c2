import { floorOf } from '../model/floor.js';
import type { Model } from '../model/records.js';

/** The places of a tally: the totals of one buffer, or of all, over the measured slots of one replication. */
export const TALLY = {
  cost: 0,
  holdingCost: 1,
  lossCost: 2,
  visitCost: 3,
  /** Units times the slots for which they were charged. */
  held: 4,
  visits: 5,
  emptyVisits: 6,
  lateVisits: 7,
  atStart: 8,
  demanded: 9,
  cleared: 10,
  lost: 11,
  left: 12,
  /** The waits of the cleared units. */
  waited: 13,
  /** The only one that does not add up. */
  maxWait: 14,
  // From here on, only in a model with a field of the shop floor.
  lateCost: 15,
  changeoverCost: 16,
  changeovers: 17,
  abandoned: 18,
  received: 19,
  /** Cleared, and passed to another buffer. */
  sent: 20,
  /** Cleared in time, and all the units with a due date whose outcome is known. */
  onTime: 21,
  judged: 22,
  /** The slots that servers spent on change-overs. */
  settingUp: 23,
} as const;

const PLAIN_TALLY_SIZE = 15;
export const FLOOR_TALLY_SIZE = 24;

export function tallySizeOf(model: Model): number {
  return floorOf(model).isPlain ? PLAIN_TALLY_SIZE : FLOOR_TALLY_SIZE;
}

/** Adds the tally of `size` places that starts at `from[fromAt]` to the one at `sum[sumAt]`. */
export function addTally(sum: Float64Array, sumAt: number, from: Float64Array, fromAt: number, size: number): void {
  const maxWait = Math.max(sum[sumAt + TALLY.maxWait], from[fromAt + TALLY.maxWait]);
  for (let place = 0; place < size; place++) sum[sumAt + place] += from[fromAt + place];
  sum[sumAt + TALLY.maxWait] = maxWait;
}
