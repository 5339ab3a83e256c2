// A weekly cycle of demand, fitted from a log of days.
import { InputError } from '../input/input-error.js';
import { weekdayOf, WEEKDAYS } from '../model/weekdays.js';
import { counted } from '../text/wording.js';
import type { History, ItemHistory } from './history.js';

/** An item with this many days of demand has its own week and the catalogue's in equal parts. */
const POOLING_DAYS = 28;
/** The 1% point of F with 6 and 21 degrees of freedom, which four weeks give. More weeks only lower it. */
const SIGNIFICANT_F = 3.81;
/** By this share of a mean day, the busiest and the quietest must differ to be worth a cycle. */
const NOTABLE_SPREAD = 0.25;

/** For each weekday from Monday, how many items had demand on each of its days among the first `slots`. */
function itemsByWeekday({ calendar, items }: History, slots: number): number[][] {
  const active = new Int32Array(slots);
  for (const item of items) for (const slot of item.slots) if (slot < slots) active[slot]++;
  const [days, first] = [WEEKDAYS.map((): number[] => []), weekdayOf(calendar.label(0))];
  active.forEach((count, slot) => days[(first + slot) % 7].push(count));
  return days;
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
const mean = (values: readonly number[]): number => sum(values) / values.length;

/** Whether demand in the first `slots` slots differs by weekday, by much and beyond chance (analysis of variance). */
export function weekdaysMatter(history: History, slots = history.calendar.slots): boolean {
  if (history.calendar.slot !== 'day' || slots < 28) return false;
  const days = itemsByWeekday(history, slots);
  const [means, overall] = [days.map(mean), mean(days.flat())];
  const between = sum(days.map((counts, day) => counts.length * (means[day] - overall) ** 2)) / 6;
  const within = sum(days.flatMap((counts, day) => counts.map((count) => (count - means[day]) ** 2))) / (slots - 7);
  return between > SIGNIFICANT_F * within && Math.max(...means) - Math.min(...means) > NOTABLE_SPREAD * overall;
}

/** Gives an item's chance of demand on each weekday from Monday, as fitted on the first `slots` slots. */
export function weekFitter(history: History, slots: number): (item: ItemHistory) => number[] {
  const { calendar, file } = history;
  if (calendar.slot !== 'day' || slots < 7) {
    throw new InputError(
      `--weekdays needs at least 7 days to fit on, but has ${counted(slots, calendar.slot)}. Use --slot day and a longer log, or leave it out.`,
      { file },
    );
  }
  const days = itemsByWeekday(history, slots);
  const [pooled, first] = [days.map(mean), weekdayOf(calendar.label(0))];
  const lengths = days.map(({ length }) => length);
  return (item) => {
    const own = WEEKDAYS.map(() => 0);
    for (const slot of item.slots) if (slot < slots) own[(first + slot) % 7]++;
    const usual = scaledTo(sum(own), pooled, lengths);
    const trust = sum(own) / (sum(own) + POOLING_DAYS);
    return own.map((count, day) => Number(((trust * count) / lengths[day] + (1 - trust) * usual[day]).toPrecision(6)));
  };
}

/** Chances in proportion to `shape`, none above 1, that give `active` days of demand among the days of `lengths`. */
function scaledTo(active: number, shape: readonly number[], lengths: readonly number[]): number[] {
  const certain = shape.map(() => false);
  for (;;) {
    const left = active - sum(lengths.filter((_, day) => certain[day]));
    const weight = sum(shape.map((value, day) => (certain[day] ? 0 : value * lengths[day])));
    const chances = shape.map((value, day) => (certain[day] ? 1 : value && (value * left) / weight));
    const over = chances.findIndex((chance) => chance > 1);
    if (over < 0) return chances;
    certain[over] = true;
  }
}
