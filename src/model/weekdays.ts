// Values by weekday, such as { mon-fri: 3, sat: 1 }, and the lists by slot that they stand for.

/** From Monday, which is day 0. */
export const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'] as const;

const DAY = WEEKDAYS.map((day) => `[${day[0]}${day[0].toLowerCase()}]${day.slice(1, 3)}(?:${day.slice(3)})?`).join('|');

/** A day or a range of them: `sat`, `Saturday`, `mon-fri`, `fri-mon`. */
export const DAYS_KEY = new RegExp(`^(?:${DAY})(?:-(?:${DAY}))?$`);

/** One value, a list that repeats from slot 1, or values by weekday. */
export type Pattern = number | readonly number[] | Readonly<Record<string, number>>;

/** The fields that take a `Pattern`. */
export const PATTERN_FIELDS: readonly string[] = ['servers', 'rate', 'probability'];

export function isByWeekday(pattern: unknown): pattern is Readonly<Record<string, number>> {
  return typeof pattern === 'object' && pattern !== null && !Array.isArray(pattern);
}

/** The days that a key names. A range may run over the weekend. */
export function daysOf(key: string): number[] {
  const [first, last = first] = key
    .split('-')
    .map((name) => WEEKDAYS.findIndex((day) => day.toLowerCase().startsWith(name.toLowerCase())));
  return Array.from({ length: ((last - first + 7) % 7) + 1 }, (_, after) => (first + after) % 7);
}

/** The weekday of a date such as 2026-03-02. With no date, slot 1 is a Monday. */
export function weekdayOf(date: string | undefined): number {
  return date === undefined ? 0 : (new Date(date).getUTCDay() + 6) % 7;
}

/** The pattern as a list from slot 1, whose date is `start`. Days that are not named get 0. */
export function bySlot(pattern: Pattern, start: string | undefined): number[] {
  if (!isByWeekday(pattern)) return typeof pattern === 'number' ? [pattern] : [...pattern];
  const week = WEEKDAYS.map(() => 0);
  for (const [key, value] of Object.entries(pattern)) for (const day of daysOf(key)) week[day] = value;
  return week.map((_, slot) => week[(weekdayOf(start) + slot) % 7]);
}

/** The reverse of `bySlot` for seven values, with equal neighbours as a range and days of 0 left out. */
export function byWeekday(values: readonly number[], start: string | undefined): Record<string, number> {
  const week = WEEKDAYS.map((_, day) => values[(day - weekdayOf(start) + 7) % 7]);
  const short = (day: number): string => WEEKDAYS[day].slice(0, 3).toLowerCase();
  const named: Record<string, number> = {};
  for (let first = 0, last = 0; first < 7; first = ++last) {
    while (week[last + 1] === week[first]) last++;
    if (week[first] !== 0) named[first === last ? short(first) : `${short(first)}-${short(last)}`] = week[first];
  }
  return named;
}

/** The fewest slots after which patterns of these lengths all begin again. */
export function commonPeriod(lengths: Iterable<number>): number {
  let period = 1;
  for (const length of lengths) {
    // Past this a double cannot hold it, and no run is that long.
    if (period > 2 ** 40) return Infinity;
    if (length > 0) period *= length / commonDivisor(period, length);
  }
  return period;
}

export function commonDivisor(one: number, other: number): number {
  return other === 0 ? one : commonDivisor(other, one % other);
}
