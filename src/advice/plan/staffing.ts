// Today's staffing, and the same shifts with more or fewer servers.
import type { Shipments } from '../../model/history.js';
import { overloadsOf } from '../../model/load-factor.js';
import type { Model } from '../../model/records.js';
import { WEEKDAYS } from '../../model/weekdays.js';
import type { Range } from './search.js';

/** The servers in the busiest shift. A plan counts its staffing by that. */
export function peakOf({ servers }: Model): number {
  return servers.max()!;
}

/** The model with this many servers in its busiest shift. Every working shift moves alike, and keeps one at least. */
export function staffed(model: Model, peak: number): Model {
  const more = peak - peakOf(model);
  if (more === 0) return model;
  // Not by changeModel: checking thousands of unchanged buffers would take as long as the replay.
  return model.set(
    'servers',
    model.servers.map((onDuty) => (onDuty > 0 ? Math.max(1, onDuty + more) : 0)),
  );
}

/** From one server, to so many that every working shift visits every buffer. Teams stay as they are. */
export function rangeOf(model: Model): Range {
  const peak = peakOf(model);
  if (!model.teams.isEmpty()) return { fewest: peak, most: peak, grain: 0 };
  const thinnest = model.servers.filter((onDuty) => onDuty > 0).min()!;
  return { fewest: 1, most: Math.max(peak, model.buffers.size + peak - thinnest), grain: 0 };
}

/** The fewest servers that can keep up with the demand. Undefined if no number can. */
export function fewestToKeepUp(model: Model): number | undefined {
  const keepsUp = (peak: number): boolean => overloadsOf(staffed(model, peak)).length === 0;
  let { fewest, most } = rangeOf(model);
  if (!keepsUp(most)) return undefined;
  while (fewest < most) {
    const middle = (fewest + most) >> 1;
    if (keepsUp(middle)) most = middle;
    else fewest = middle + 1;
  }
  return most;
}

/**
 * The servers that would make as many visits as were really made: a number, or a week of shifts from the first
 * replayed day where some weekday never had a shipment. Undefined if nothing was shipped.
 */
export function staffingShown(shipments: Shipments, slots: number, isDaily: boolean): number | number[] | undefined {
  const visits = new Array<number>(slots).fill(0);
  for (const orders of shipments)
    for (const slot of new Set(orders.map(({ ordered, shipped }) => Math.max(ordered, shipped))))
      if (slot <= slots) visits[slot - 1]++;
  if (visits.every((count) => count === 0)) return undefined;
  const week = WEEKDAYS.map((_, day) => visits.some((count, slot) => slot % 7 === day && count > 0));
  // In a single week, a day without a shipment may be chance.
  const hasDaysOff = isDaily && slots >= 14 && week.includes(false);
  const worked = hasDaysOff ? visits.filter((_, slot) => week[slot % 7]) : visits;
  const servers = Math.max(1, Math.round(worked.reduce((sum, count) => sum + count) / worked.length));
  return hasDaysOff ? week.map((isWorked) => (isWorked ? servers : 0)) : servers;
}
