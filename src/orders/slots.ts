// The calendar of a log: which slot a date falls in, and what that slot is called.
import { toDateTime } from '../input/dates.js';

/** From the shortest. */
export const SLOTS = ['hour', 'day', 'week', 'month', 'quarter', 'year'] as const;

/** The length of a slot. Weeks start on Monday. */
export type Slot = (typeof SLOTS)[number];

const MONTHS = { month: 1, quarter: 3, year: 12 };
const LABELS = {
  hour: 'yyyy-MM-dd HH:00',
  day: 'yyyy-MM-dd',
  week: "kkkk-'W'WW",
  month: 'yyyy-MM',
  quarter: "yyyy-'Q'q",
  year: 'yyyy',
};
// Day 0, 1 January 1970, was a Thursday.
const SINCE_MONDAY = 3;

/** The number of the slot that holds an hour of a day. Successive slots have successive numbers. */
export function slotNumber(slot: Slot, day: number, hour = 0): number {
  if (slot === 'hour') return 24 * day + hour;
  if (slot === 'day') return day;
  if (slot === 'week') return Math.floor((day + SINCE_MONDAY) / 7);
  const date = new Date(day * 86_400_000);
  return Math.floor((12 * (date.getUTCFullYear() - 1970) + date.getUTCMonth()) / MONTHS[slot]);
}

export function slotLabel(slot: Slot, number: number): string {
  const steps = slot === 'week' ? { days: 7 * number - SINCE_MONDAY } : { [slot]: number };
  return toDateTime(0).plus(steps).toFormat(LABELS[slot]);
}

/** The slot longer than a day, if any, that these days mark: each is a month's first or last, or one day of the week. */
export function evenSlot(days: readonly number[]): Slot | undefined {
  const sorted = days.toSorted((a, b) => a - b);
  const marks = (slot: Slot, shift: number): boolean =>
    sorted.every((day) => slotNumber(slot, day + shift) !== slotNumber(slot, day + shift - 1));
  const hasNeighbours = (slot: Slot): boolean =>
    sorted.some((day, i) => i > 0 && slotNumber(slot, day) === slotNumber(slot, sorted[i - 1]) + 1);
  const long = (['year', 'quarter', 'month'] as const).find((slot) => marks(slot, 0) || marks(slot, 1));
  if (long && hasNeighbours(long)) return long;
  return sorted.every((day) => (day - sorted[0]) % 7 === 0) && hasNeighbours('week') ? 'week' : undefined;
}
