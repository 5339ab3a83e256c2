// Finds a log's dates: in one column, or in parts over several.
import { monthNamed, readDate, yearAndNumber } from '../../../input/dates.js';
import type { Cell } from '../../../input/row.js';
import { ranked, Scored } from './candidate.js';
import { HINTS } from './hints.js';
import { NAMES, NO_DATE } from './names.js';
import type { Profile } from './profile.js';

/** The columns of a date that is split. It has a week, or a month and perhaps a day. */
export interface DateParts {
  readonly year: number;
  readonly month?: number;
  readonly day?: number;
  readonly week?: number;
}

/** Enough to outweigh any name. */
const PARSES = 10;

export function dateCandidates(profiles: readonly Profile[]): Scored[] {
  const dated = profiles.filter(isDated);
  const isAnyVaried = dated.some(({ distinct }) => distinct > 3);
  const isAnyFull = dated.some(({ filled }) => filled > 0.9);
  const unnamed = dated.filter((profile) => profile.rankIn(NAMES.date) < 0);
  return ranked(
    profiles.map((profile) => {
      const candidate = new Scored(profile);
      candidate.named(NAMES.date, [7, 6, 5, 4, 3, 2, 1]);
      if (profile.values.length === 0 && candidate.hasUsualName) candidate.add(-7, 'empty');
      if (!dated.includes(profile)) return candidate;
      candidate.add(PARSES, 'its cells are dates');
      if (profile.isNamed(NO_DATE)) candidate.add(-2, 'named as no date of an order');
      if (isAnyVaried && profile.distinct === 1) candidate.add(-7, 'the same on every line');
      if (isAnyFull && profile.filled < 0.2) candidate.add(-7, 'mostly empty');
      if (unnamed.length > 1 && unnamed.includes(profile) && unnamed.every((other) => precedes(profile, other)))
        candidate.add(0.3, 'never after the other dates');
      return candidate;
    }),
  );
}

/** Whether cells such as `202403` are weeks: the header says so, or the numbers pass 12. */
export function holdsWeeks(profile: Profile): boolean {
  if (profile.share((cell) => (yearAndNumber(cell)?.number ?? Infinity) <= 53) < 0.9) return false;
  if (profile.isNamed(HINTS.week)) return true;
  const numbers = new Set(profile.values.map((cell) => yearAndNumber(cell)?.number));
  return profile.rankIn(NAMES.date) >= 0 && [13, 14, 15].every((week) => numbers.has(week));
}

/** By their names, or as three columns side by side that hold a year, a month and a day. */
export function dateParts(profiles: readonly Profile[]): DateParts | undefined {
  const within = (least: number, most: number) => (profile?: Profile) =>
    profile !== undefined && profile.share((cell) => /^\d+$/.test(`${cell}`) && +cell >= least && +cell <= most) > 0.9;
  const [isYear, isDay, isWeek] = [within(1970, 2099), within(1, 31), within(0, 53)];
  const isMonth = (profile?: Profile): boolean =>
    within(1, 12)(profile) ||
    (profile?.share((cell) => monthNamed(`${cell}`.replace('.', '')) !== undefined) ?? 0) > 0.9;
  const named = (name: RegExp, fits: (profile: Profile) => boolean): number | undefined =>
    profiles.find((profile) => profile.isNamed(name) && fits(profile))?.column;

  const [year, month, day] = [named(HINTS.year, isYear), named(HINTS.month, isMonth), named(HINTS.day, isDay)];
  const week = named(HINTS.week, isWeek);
  if (year !== undefined && month !== undefined && day !== undefined) return { year, month, day };
  if (year !== undefined && week !== undefined) return { year, week };
  if (year !== undefined && month !== undefined) return { year, month };
  for (const [at, middle] of profiles.entries()) {
    const [before, after] = [profiles[at - 1], profiles[at + 1]];
    const [years, days] = isYear(before) ? [before, after] : [after, before];
    if (isYear(years) && isMonth(middle) && isDay(days) && days.positives.some((value) => value > 12))
      return { year: years.column, month: middle.column, day: days.column };
  }
  return undefined;
}

/** Without a date's name, a short number is no date, and a long one must lie close to the others. */
export function isDated(profile: Profile): boolean {
  if (holdsWeeks(profile)) return true;
  if (profile.rankIn(NAMES.date) >= 0) return profile.holdsDates;
  if (profile.share((cell) => !/^[\d.,]{1,7}$/.test(String(cell)) && isPlausible(cell)) < 0.5) return false;
  return (
    !profile.isNumeric ||
    (profile.rankIn(NAMES.item) < 0 && !profile.isNamed(HINTS.noQuantity)) ||
    profile.isNamed(/time/)
  );
}

/** From 1970 to 2099. A code such as `A2/1234` would read as a month of that year. */
function isPlausible(cell: Cell): boolean {
  const days = (['dmy', 'mdy', 'ymd'] as const).map((order) => readDate(cell, order)?.day ?? -1);
  return days.some((day) => day >= 0 && day < 130 * 365);
}

function precedes(first: Profile, second: Profile): boolean {
  const dayOf = (cell: Cell): number => (readDate(cell) ?? readDate(cell, 'mdy'))?.day ?? NaN;
  const later = first.cells.slice(0, 60).filter((cell, row) => dayOf(cell) > dayOf(second.cells[row]));
  return later.length <= 0.1 * Math.min(60, first.cells.length);
}
