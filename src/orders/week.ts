// A weekly cycle of demand, fitted from a log of days.
import { InputError } from '../input/input-error.js';
import type { BufferDefinition } from '../model/schema.js';
import { byWeekday, weekdayOf, WEEKDAYS } from '../model/weekdays.js';
import { counted } from '../text/wording.js';
import type { History, ItemHistory } from './history.js';

/** An item with this many days of demand has its own chances and the catalogue's in equal parts. */
const POOLING_DAYS = 28;
/** How far a weekday's size of order is expected to lie from the usual, as a share, before any is seen. */
const SIZE_SPREAD = 0.25;
/** The 1% point of F with 6 and 21 degrees of freedom, which four weeks give. More weeks only lower it. */
const SIGNIFICANT_F = 3.81;
/** By this share of a mean day, the busiest and the quietest must differ to be worth a cycle. */
const NOTABLE_SPREAD = 0.25;

/** An item's demand by weekday. With no `batch`, the sizes that the log had serve. */
export type WeeklyDemand = Required<Pick<BufferDefinition, 'arrivals'>> & Pick<BufferDefinition, 'batch'>;

/** Values for each weekday from Monday. */
type ByDay = number[][];

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
const mean = (values: readonly number[]): number => sum(values) / values.length;
const rounded = (value: number): number => Number(value.toPrecision(6));
const squaresWithin = (days: ByDay): number =>
  sum(
    days.map((values) => sum(values.map((value) => value ** 2)) - (values.length && sum(values) ** 2 / values.length)),
  );

interface Weeks {
  /** How many items had demand on each day. */
  readonly active: ByDay;
  /** The same, with each item weighted by that day's units over its usual ones. */
  readonly volume: ByDay;
  readonly sizesOf: (item: ItemHistory) => ByDay;
}

/** The first `slots` slots of a log, by weekday. */
function weeksOf({ calendar, items }: History, slots: number): Weeks {
  const first = weekdayOf(calendar.label(0));
  const grouped = (at: readonly number[], values: readonly number[]): ByDay => {
    const days = WEEKDAYS.map((): number[] => []);
    at.forEach((slot, i) => slot < slots && days[(first + slot) % 7].push(values[i]));
    return days;
  };
  const [active, volume] = [new Array<number>(slots).fill(0), new Array<number>(slots).fill(0)];
  for (const item of items) {
    const usual = mean(item.units.filter((_, i) => item.slots[i] < slots));
    for (let i = 0; item.slots[i] < slots; i++) {
      active[item.slots[i]]++;
      volume[item.slots[i]] += item.units[i] / usual;
    }
  }
  return {
    active: grouped([...active.keys()], active),
    volume: grouped([...volume.keys()], volume),
    sizesOf: (item: ItemHistory): ByDay => grouped(item.slots, item.units),
  };
}

/** Whether demand in the first `slots` slots differs by weekday, by much and beyond chance (analysis of variance). */
export function weekdaysMatter(history: History, slots = history.calendar.slots): boolean {
  if (history.calendar.slot !== 'day' || slots < 28) return false;
  const { active, volume } = weeksOf(history, slots);
  return [active, volume].some((days) => {
    const [means, overall] = [days.map(mean), mean(days.flat())];
    const between = sum(days.map(({ length }, day) => length * (means[day] - overall) ** 2)) / 6;
    const isSure = between > (SIGNIFICANT_F * squaresWithin(days)) / (slots - 7);
    return isSure && Math.max(...means) - Math.min(...means) > NOTABLE_SPREAD * overall;
  });
}

/** Gives an item's demand by weekday, as fitted on the first `slots` slots. It keeps the item's units over those. */
export function weekFitter(history: History, slots: number): (item: ItemHistory) => WeeklyDemand {
  const { calendar, file } = history;
  if (calendar.slot !== 'day' || slots < 7) {
    throw new InputError(
      `--weekdays needs at least 7 days to fit on, but has ${counted(slots, calendar.slot)}. Use --slot day and a longer log, or leave it out.`,
      { file },
    );
  }
  const { active, volume, sizesOf } = weeksOf(history, slots);
  const lengths = active.map(({ length }) => length);
  const pooledChances = active.map(mean);
  // One more day of the usual size keeps a weekday with few orders, or none, near 1.
  const pooledSizes = volume.map((values, day) => (sum(values) + 1) / (sum(active[day]) + 1));

  return (item) => {
    const sizes = sizesOf(item);
    const [activeDays, units] = [sizes.flat().length, sum(sizes.flat())];
    const usual = scaledTo(activeDays, pooledChances, lengths);
    const trust = activeDays / (activeDays + POOLING_DAYS);
    const chances = sizes.map(({ length }, day) => (trust * length) / lengths[day] + (1 - trust) * usual[day]);
    const factors = sizeFactors(sizes, pooledSizes);
    const open = factors.filter((_, day) => chances[day] > 0);
    if (Math.max(...open) - Math.min(...open) <= NOTABLE_SPREAD) return asChances(chances);

    // A model's batches are alike on all days, so larger orders on a weekday become more of them.
    const shape = chances.map((chance, day) => chance * factors[day]);
    const scale = activeDays / sum(shape.map((value, day) => value * lengths[day]));
    const batches = shape.map((value) => value * scale);
    if (Math.max(...batches) <= 1) return asChances(batches);

    // Several a day, of a size that keeps the variance: geometric batches of mean b have 2b − 1 times the mean.
    const days = sizes.map((values, day) => [...values, ...new Array<number>(lengths[day] - values.length).fill(0)]);
    const variance = squaresWithin(days) / Math.max(1, slots - 7);
    const size = rounded(Math.max(1, (variance / (units / slots) + 1) / 2));
    const rates = batches.map((count) => rounded((count * units) / activeDays / size));
    return { arrivals: { rate: byWeekday(rates, undefined) }, batch: { mean: size } };
  };
}

function asChances(chances: readonly number[]): WeeklyDemand {
  return { arrivals: { probability: byWeekday(chances.map(rounded), undefined) } };
}

/** Each weekday's size of order over the item's usual one: its own as far as the noise allows, else the catalogue's. */
function sizeFactors(sizes: ByDay, pooled: readonly number[]): number[] {
  const [all, seen] = [sizes.flat(), sizes.filter(({ length }) => length > 0)];
  // With no weekday seen twice, the noise is taken to be as large as the orders.
  const noise = all.length > seen.length ? squaresWithin(sizes) / (all.length - seen.length) / mean(all) ** 2 : 1;
  const priorDays = Math.max(0, noise) / SIZE_SPREAD ** 2;
  return sizes.map((values, day) =>
    values.length === 0
      ? pooled[day]
      : (sum(values) / mean(all) + priorDays * pooled[day]) / (values.length + priorDays),
  );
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
