// A plan's figures in the reader's units, with no more digits than one history earns.
import { overloadsOf } from '../../model/load-factor.js';
import type { Model } from '../../model/records.js';
import { byWeekday, WEEKDAYS, weekdayOf } from '../../model/weekdays.js';
import { figure } from '../../text/figures.js';
import { unitsOf, type Units } from '../../text/units.js';
import { counted, grouped, listed, printable } from '../../text/wording.js';
import type { LogFacts } from './result.js';
import type { Difference } from './trials.js';

const SMALL_NUMBERS = ['no', 'one', 'two', 'three', 'four', 'five', 'six', 'seven', 'eight', 'nine'];

export class Words {
  /** `day` */
  readonly slot: string;
  /** `a day`, `an hour` */
  readonly perSlot: string;
  /** What sums are given for: `a year`, or a slot if a year has no known number of them or the backlog grows. */
  readonly span: string;
  readonly slotsInSpan: number;
  private readonly units: Units;
  private readonly currency?: string;

  constructor(
    private readonly log: LogFacts,
    private readonly model: Model,
  ) {
    // A fit without prices labels its costs so, and keeps the label when the user sets a cost in money.
    this.currency = model.currency === `unit-${log.slot}s` ? undefined : model.currency;
    const units = (this.units = unitsOf({ slot: log.slot, currency: this.currency }));
    [this.slot, this.perSlot] = [units.slot, units.perSlot];
    const slotsAYear = overloadsOf(model).length === 0 && units.slotsAYear;
    [this.span, this.slotsInSpan] = slotsAYear ? ['a year', slotsAYear] : [units.perSlot, 1];
  }

  /** What a cost is counted in, if that is known: `EUR`, `unit-days`. */
  get unit(): string | undefined {
    return this.log.isMoney ? this.currency : `unit-${this.slot}s`;
  }

  /** `3 days` */
  slots(count: number): string {
    return this.units.slots(count);
  }

  /** `€4,300`, `35,000 unit-days`. The amount is shown as it is given. */
  amount(value: number): string {
    const digits = figure(value, 10);
    return this.log.isMoney ? this.units.labelled(digits) : `${digits} ${this.unit}`;
  }

  /** `between €30 and €50`, `between 30 and 50 unit-days` */
  between(least: number, most: number): string {
    const [first, second] = [figure(least, 10), this.amount(least)];
    return `between ${second.startsWith(first) ? first : second} and ${this.amount(most)}`;
  }

  /** A cost per slot as a year's, to two digits. */
  yearly(perSlot: number): string {
    return this.amount(significant(perSlot * this.slotsInSpan, 2));
  }

  /** A difference per slot as a year's, with the digits that its interval earns. */
  yearlyDifference(difference: Difference): Difference {
    return earned(difference, this.slotsInSpan);
  }

  /** `3 people`, or with shifts `3 people Monday to Friday and 1 on Saturday`. */
  staff(shifts: readonly number[]): string {
    const peak = shifts.reduce((most, onDuty) => Math.max(most, onDuty));
    if (shifts.every((onDuty) => onDuty === peak)) return people(peak);
    if (!this.isWeek(shifts)) return `${people(peak)} in the busiest shift`;
    const dayName = (short: string): string => WEEKDAYS.find((day) => day.toLowerCase().startsWith(short))!;
    const runs = Object.entries(byWeekday(shifts, this.model.start));
    if (runs.length > 3) return `${people(peak)} on the busiest day`;
    const parts = runs.map(([days, onDuty], at) => {
      const when = days.includes('-') ? days.split('-').map(dayName).join(' to ') : `on ${dayName(days)}`;
      return `${at === 0 ? people(onDuty) : grouped(onDuty)} ${when}`;
    });
    return listed(parts);
  }

  /** Whether working shifts differ in size. */
  hasShifts(shifts: readonly number[]): boolean {
    return new Set(shifts.filter((onDuty) => onDuty > 0)).size > 1;
  }

  /** As `--servers` takes them. */
  shiftsFlag(shifts: readonly number[]): string {
    if (!this.isWeek(shifts)) return shifts.join(',');
    return Object.entries(byWeekday(shifts, this.model.start))
      .map(([days, onDuty]) => `${days}:${onDuty}`)
      .join(',');
  }

  /** A slot's label, with a date written out: `Tuesday 6 May 2025`. */
  when(label: string, { withWeekday = false } = {}): string {
    if (!/^\d{4}-\d\d(-\d\d)?$/.test(label)) return printable(label);
    const isDay = label.length > 7;
    const format = { day: isDay ? 'numeric' : undefined, month: 'long', year: 'numeric', timeZone: 'UTC' } as const;
    const date = new Date(label).toLocaleDateString('en-GB', format);
    return isDay && withWeekday ? `${WEEKDAYS[weekdayOf(label)]} ${date}` : date;
  }

  private isWeek(shifts: readonly number[]): boolean {
    return this.slot === 'day' && shifts.length === WEEKDAYS.length && this.model.start !== undefined;
  }
}

/** A difference times `scale`, with its interval, to the first digit of that interval's half-width. */
function earned({ mean, low, high }: Difference, scale: number): Difference {
  const [middle, from, to] = [mean, low, high].map((value) => (value ?? 0) * scale);
  if (low === null || high === null) return { mean: significant(middle, 1), low, high };
  const step = Math.max(placeOf((to - from) / 2), placeOf(middle) / 10);
  // An end that is short of zero must not be shown as zero, which would read as a tie.
  const end = (value: number): number =>
    (step > 0 && significant(step * Math.round(value / step), 12)) || significant(value, 1);
  return { mean: end(middle), low: end(from), high: end(to) };
}

/** A saving as a share of the cost, such as `about 20%`. Undefined where it would round to none of it, or all. */
export function cutOf(saving: Difference, cost: number): string | undefined {
  const percent = Math.round(earned(saving, 100 / cost).mean);
  return percent > 0 && percent < 100 ? `about ${percent}%` : undefined;
}

export function people(count: number): string {
  return counted(count, 'person', 'people');
}

/** `one more`, `12 fewer` */
export function moreOrFewer(change: number): string {
  return `${SMALL_NUMBERS[Math.abs(change)] ?? grouped(Math.abs(change))} ${change > 0 ? 'more' : 'fewer'}`;
}

/** In whole percent, unless that would hide on which side of the target a share lies, or that it is not all or none. */
export function share(value: number, target?: number | null): string {
  const sides = (one: number): string => [one > 0, one < 1, one >= (target ?? 0) - 1e-12].join();
  for (const scale of [100, 1000]) {
    const shown = Math.round(value * scale) / scale;
    if (sides(shown) === sides(value)) return exactShare(shown);
  }
  if (value < 0.001) return 'under 0.1%';
  return exactShare(value >= (target ?? 1) ? target! : Math.floor(value * 1000) / 1000);
}

/** A share that the user gave, as it was given. */
export function exactShare(value: number): string {
  return `${figure(100 * value, 10)}%`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function significant(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

/** The value of a number's first digit: 100 for 432. */
function placeOf(value: number): number {
  return value === 0 ? 0 : 10 ** Math.floor(Math.log10(Math.abs(value)));
}
