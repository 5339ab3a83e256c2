// Whether a fit on a log's earlier slots still holds in its later ones.
import { estimate } from '../experiment/statistics.js';
import { figure, percent } from '../text/figures.js';
import { counted } from '../text/wording.js';
import type { History } from './history.js';

/** The share of later demand from new items, beyond what rare items bring by chance, that is worth a warning. */
const MANY_NEW = 0.15;
/** The factor in the total that is. */
const LARGE_SHIFT = 1.5;
/** With fewer slots on either side, chance cannot be told from change. */
const FEWEST_SLOTS = 5;

/** What differs much between the slots before `split` and the rest, as clauses about the rest. */
function changesAt({ items, calendar }: History, split: number): string[] {
  if (Math.min(split, calendar.slots - split) < FEWEST_SLOTS) return [];
  const totals = new Array<number>(calendar.slots).fill(0);
  let [newItems, newUnits, seenOnce] = [0, 0, 0];
  for (const { slots, units } of items) {
    slots.forEach((slot, at) => (totals[slot] += units[at]));
    if (slots[0] >= split) [newItems, newUnits] = [newItems + 1, units.reduce((sum, more) => sum + more, newUnits)];
    else if (!(slots[1] < split)) seenOnce += units[0];
  }
  const [before, after] = [totals.slice(0, split), totals.slice(split)].map(estimate);
  const newShare = newUnits / (after.mean * (calendar.slots - split));
  // Good and Turing: steady demand brings new items about as often as it brought those that were seen only once.
  const byChance = seenOnce / (before.mean * split);
  const isLarge = Math.max(after.mean / before.mean, before.mean / after.mean) >= LARGE_SHIFT;
  const isSure = Math.abs(after.mean - before.mean) > before.margin! + after.margin!;
  return [
    newShare - byChance >= MANY_NEW &&
      `${percent(newShare)} of the demand came from ${counted(newItems, 'item')} not seen before`,
    isLarge &&
      isSure &&
      `demand was ${figure(after.mean, 3)} units per ${calendar.slot}, against ${figure(before.mean, 3)} before`,
  ].filter((clause) => clause !== false);
}

export function replayDrift(history: History, training: number): string[] {
  const changes = changesAt(history, training);
  if (changes.length === 0) return [];
  return [
    `Warning: The fit no longer holds in the replayed ${history.calendar.slot}s: ${changes.join(', and ')}. Rules that rest on the fit, such as whittle, suffer from that; adaptive learns as it goes.`,
  ];
}

/** Looks at the log's last quarter, and then at its last half. */
export function fitDrift(history: History): string[] {
  const { slots, slot } = history.calendar;
  for (const last of [Math.floor(slots / 4), Math.floor(slots / 2)]) {
    const changes = changesAt(history, slots - last);
    if (changes.length === 0) continue;
    return [
      `Warning: The log's last ${counted(last, slot)} differ much from the rest: ${changes.join(', and ')}. The model averages over both. To plan for today, fit on the recent lines alone, or use the rule adaptive.`,
    ];
  }
  return [];
}
