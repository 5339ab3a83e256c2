import { toDateTime, type Moment } from '../../input/dates.js';
import { InputError } from '../../input/input-error.js';
import { counted, grouped, printable } from '../../text/wording.js';
import { warning } from '../../text/warning.js';
import { isLong, type LogSchema } from './columns/schema.js';
import { LOG_LIMITS } from './limits.js';
import { evenSlot, slotLabel, slotNumber, SLOTS, type Slot } from '../slots.js';

/** The slots of a log, from the first that it lists to the last. */
export interface Calendar {
  /** `period` where the log numbers its periods and gives no dates. */
  readonly slot: Slot | 'period';
  readonly slots: number;
  /** The slot, from 0, of a key that `Timeline.mark` gave. */
  position(key: number): number;
  label(position: number): string;
}

/** Notes a log's dates as they come, and then settles its slots. */
export class Timeline {
  /** Each day's first line. */
  private readonly lines = new Map<number, number>();
  private first?: Moment;
  private timed = 0;
  private untimed = 0;
  private afterMidnight = false;

  constructor(
    private readonly schema: LogSchema,
    readonly chosen: Slot | undefined,
    private readonly notice: (message: string) => void,
  ) {
    if (schema.numbered && chosen) this.refuse('its periods have no dates, so each is one slot. Leave out --slot.');
  }

  /** Those with demand. */
  get days(): Iterable<number> {
    return this.lines.keys();
  }

  /** A key that is the same for all moments of one slot. */
  mark(moment: Moment, line: number): number {
    const { day, hour, period } = moment;
    this.first ??= moment;
    if (period !== this.first.period) {
      this.refuse(`this line gives a ${period}, but those above give a ${this.first.period}. Write all one way.`, line);
    }
    if (!this.lines.has(day)) this.lines.set(day, line);
    if (hour === undefined) this.untimed++;
    else this.timed++;
    if (hour) this.afterMidnight = true;
    return this.keyOf(moment);
  }

  /** As `mark`, for a moment that is no order's. */
  keyOf({ day, hour }: Moment): number {
    // Where no slot is chosen, one longer than a day is taken only if no two days share it.
    return this.chosen ? slotNumber(this.chosen, day, hour) : day;
  }

  /** `quiet` has the days that the log lists without demand. */
  finish(firstKey: number, lastKey: number, quiet: readonly number[]): Calendar {
    if (this.schema.numbered) {
      const label = (position: number): string => `period ${firstKey + position}`;
      return { slot: 'period', slots: lastKey - firstKey + 1, position: (key) => key - firstKey, label };
    }
    const days = [...this.lines.keys()].sort((a, b) => a - b);
    const listed = [...new Set([...days, ...quiet])].sort((a, b) => a - b);
    this.checkYears(listed);
    this.checkSpan(listed);
    const slot = this.slotFor(listed, isLong(this.schema));
    const number = (key: number): number => (this.chosen ? key : slotNumber(slot, key));
    const start = number(firstKey);
    return {
      slot,
      slots: number(lastKey) - start + 1,
      position: (key) => number(key) - start,
      label: (position) => slotLabel(slot, start + position),
    };
  }

  private slotFor(days: readonly number[], hasLines: boolean): Slot {
    const { chosen, schema } = this;
    const { period } = this.first!;
    const file = printable(schema.columns.table.file);
    if (chosen === 'hour' && this.timed === 0) this.refuse('its dates have no time of day. Choose a longer --slot.');
    if (chosen === 'hour' && this.untimed > 0) {
      this.notice(`${file}: ${counted(this.untimed, 'line')} with no time of day counted as at midnight.`);
    }
    if (chosen && period !== 'day' && SLOTS.indexOf(chosen) < SLOTS.indexOf(period)) {
      this.refuse(`each of its periods is a ${period}, which cannot be split. Give --slot ${period}, or leave it out.`);
    }
    if (chosen || period !== 'day') return chosen ?? period;

    const even = this.afterMidnight ? undefined : evenSlot(days);
    // In a long log, a few dates may be a week or a month apart by chance.
    if (!even || (hasLines && days.length < (even === 'week' ? 4 : 3))) return 'day';
    this.notice(`${file}: its dates are whole ${even}s apart, so a slot is a ${even}. For days, give --slot day.`);
    return even;
  }

  /** `Jan 15` is read as January 2015. If it meant a day, the months are far apart, or cover three decades. */
  private checkYears(days: readonly number[]): void {
    if (!this.first!.mayLackYear) return;
    const [start, end] = [toDateTime(days[0]), toDateTime(days.at(-1)!)];
    const months = end.diff(start, 'months').months + 1;
    if (start.year <= 2000 || end.year > 2031 || (months < 25 * 12 && (months <= 12 || 3 * days.length >= months)))
      return;
    const message = 'its dates seem to have a month and a day, but no year. Write the year in full, as in 2024-01-31.';
    this.refuse(message, this.lines.get(days[0]));
  }

  /** One mistyped year would pass for a long quiet spell, and thin out every item's demand. */
  private checkSpan(days: readonly number[]): void {
    const span = days.at(-1)! - days[0];
    const gaps = days.slice(1).map((day, i) => day - days[i]);
    const widest = gaps.reduce((a, b) => Math.max(a, b), 0);
    const before = gaps.indexOf(widest);
    const stray = 2 * (before + 1) < days.length ? days[before] : days[before + 1];
    const subject = (): string => `the date ${slotLabel('day', stray)}`;
    if (span > LOG_LIMITS.years * 365.25) {
      const range = `from ${slotLabel('day', days[0])} to ${slotLabel('day', days.at(-1)!)}`;
      const message = `with ${subject()}, the log runs ${range}, past the limit of ${LOG_LIMITS.years} years.`;
      this.refuse(`${message} Correct the date, or remove the line.`, this.lines.get(stray));
    }
    if (days.length > 2 && widest > 180 && widest > span / 2) {
      const place = [printable(this.schema.columns.table.file), this.lines.get(stray) ?? []].flat().join(':');
      const message =
        `${place}: ${subject()} lies across a gap of ${grouped(widest)} days from the rest, and they count as quiet. ` +
        'If it is mistyped, correct it.';
      if (this.first!.period !== 'year') this.notice(warning(message));
    }
  }

  private refuse(message: string, line?: number): never {
    const { table, header } = this.schema.columns;
    throw new InputError(message, {
      file: table.file,
      line: line && this.schema.date === undefined ? header.line : line,
    });
  }
}
