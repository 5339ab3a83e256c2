// Where `next` stands in time: today's slot, and its place in the model's pattern of shifts.
import { readDate, type Moment } from '../../input/dates.js';
import { InputError } from '../../input/input-error.js';
import { checkChoice } from '../../input/table.js';
import { shown } from '../../model/flaw.js';
import { periodOf } from '../../model/floor.js';
import { LIMITS } from '../../model/limits.js';
import type { Model } from '../../model/records.js';
import { SLOTS, slotNumber, type Slot } from '../../orders/slots.js';
import { counted, listed, quote } from '../../text/wording.js';

export interface CalendarOptions {
  /** The date of this slot, such as `2026-03-02`, with its time if a slot is an hour. Dates of visits count back from it. */
  readonly today?: string;
  /** The length of a slot, for counting from dates. Default: the model's `slot`, or else a day. */
  readonly slot?: Slot;
  /** Where this slot stands in the model's pattern of shifts, from 1. Default: by `today`, or else 1. */
  readonly shift?: number;
}

export interface Today {
  readonly unit: Slot;
  /** 1 for a date in the slot before today's, and below 0 for one after it. */
  slotsSince(moment: Moment): number;
}

type Notice = (message: string) => void;

export function todayOf(model: Model, { today, slot }: CalendarOptions, notice: Notice): Today | undefined {
  checkChoice('--slot', slot, SLOTS);
  if (today === undefined) return undefined;
  const now = typeof today === 'string' ? plainDate(today) : undefined;
  if (!now) throw new InputError(`--today is ${shown(today)}, but must be a date such as 2026-03-02.`);
  const unit = slot ?? unitOf(model, notice);
  if (unit === 'hour' && now.hour === undefined)
    throw new InputError(`--today is ${quote(today)}, but a slot is an hour. Add the time, as in "2026-03-02 14:00".`);
  const numberOf = ({ day, hour }: Moment): number => slotNumber(unit, day, hour);
  return { unit, slotsSince: (moment) => numberOf(now) - numberOf(moment) };
}

/** A date that reads the same whether the day or the month comes first. */
export function plainDate(text: string): Moment | undefined {
  const [dayFirst, monthFirst] = [readDate(text, 'dmy'), readDate(text, 'mdy')];
  return dayFirst && monthFirst && dayFirst.day !== monthFirst.day ? undefined : (dayFirst ?? monthFirst);
}

function unitOf({ slot }: Model, notice: Notice): Slot {
  if (slot === undefined) {
    notice('Took a slot to be a day. For another length, give --slot, or add slot to the model.');
    return 'day';
  }
  const unit = SLOTS.find((one) => one === slot.trim().toLowerCase().replace(/s$/, ''));
  if (unit) return unit;
  throw new InputError(
    `The model's slot is ${quote(slot)}, which dates cannot be counted in. Give --slot ${listed(SLOTS, { last: 'or' })}, or the slots since each visit in place of its date.`,
  );
}

/** This slot's place, from 1, in the pattern in which shifts and demand repeat. */
export function shiftOf(model: Model, shift: number | undefined, today: Today | undefined, notice: Notice): number {
  const period = Math.min(periodOf(model), LIMITS.slots);
  if (shift !== undefined) {
    if (Number.isInteger(shift) && shift >= 1 && shift <= period) return shift;
    throw new InputError(
      `--shift is ${shown(shift)}, but the model has ${counted(period, 'shift')}. Count from 1 to ${period}.`,
    );
  }
  if (period === 1) return 1;
  const start = model.start ?? (today?.unit === 'day' && period === 7 ? A_MONDAY : undefined);
  if (today && start !== undefined) {
    if (model.start === undefined) notice('The model has no start, so its week was taken to begin on Monday.');
    return (((today.slotsSince(readDate(start)!) % period) + period) % period) + 1;
  }
  const remedy = today || (model.start === undefined && period !== 7) ? '--shift' : '--shift or --today';
  notice(`Took this slot for the first of the model's ${period} shifts. For another, give ${remedy}.`);
  return 1;
}

const A_MONDAY = '2001-01-01';
