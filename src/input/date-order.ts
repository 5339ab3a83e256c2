import { readDate, shapeOf, splitTime, toDateTime, type DateOrder } from './dates.js';
import { InputError } from './input-error.js';
import { cellAt, type Cell, type Row, type Rows } from './row.js';
import type { ReadOptions, Table } from './table.js';
import { grouped, printable, quote } from '../text/wording.js';

/** A file's way of writing dates. */
export interface DateStyle {
  readonly order: DateOrder;
  /** What settled it, for a message about a cell that disagrees. */
  readonly because: string;
}

/** A date that depends on the order, with the day that it is under each, if any. */
interface AmbiguousDate {
  readonly text: string;
  readonly line: number;
  readonly days: Readonly<Record<DateOrder, number | undefined>>;
}

/** Where the dates are. `isEven` tells whether days are spaced as the caller expects them to be. */
interface Dates {
  readonly columns: readonly number[];
  readonly isEven?: (days: number[]) => boolean;
}

const RIVALS = ['dmy', 'mdy'] as const;
const FIRST = { dmy: 'the day first', mdy: 'the month first', ymd: 'the year first' };
const MOST_DATES = 50_000;

/** A quick test, which most dates that need no order fail. */
export function mayNeedOrder(cell: Cell): boolean {
  return typeof cell === 'string' && cell !== '' && !/^\d{4}/.test(cell);
}

/** Judges the order of day, month and year from the whole file, and refuses to guess. */
export async function judgeDates(table: Table, rows: Rows, dates: Dates, options: ReadOptions): Promise<DateStyle> {
  if (options.dateOrder) return { order: options.dateOrder, because: `--date-order is ${options.dateOrder}` };
  const ambiguous = await ambiguousIn(rows, dates.columns);
  const say = ({ text, line, days }: AmbiguousDate, order: DateOrder, why: string): DateStyle => {
    options.notice(
      `${printable(table.file)}:${line}: ${quote(text)} was read as ${spelt(days[order]!)}, ${why}. ` +
        'If that is wrong, give --date-order.',
    );
    return { order, because: `the dates have ${FIRST[order]}` };
  };
  const refuse = ({ text, line, days }: AmbiguousDate, ...orders: DateOrder[]): never => {
    throw new InputError(
      `${quote(text)} may mean ${orders.map((order) => spelt(days[order]!)).join(' or ')}, and no other date in the ` +
        `file tells which. Give ${orders.map((order) => `--date-order ${order} for ${FIRST[order]}`).join(', or ')}.`,
      { file: table.file, line },
    );
  };

  const shown = shownBy(ambiguous);
  const usual = shown?.order ?? 'dmy';
  // Read the wrong way round, the days of a month become three decades.
  const yearFirst =
    ambiguous.length > 0 && ambiguous.every(({ text, days }) => days.ymd !== undefined && /^\d\d/.test(text));
  const [asYearFirst, asUsual] = [span(ambiguous, 'ymd'), span(ambiguous, usual)];
  if (yearFirst && asUsual > 5 * Math.max(asYearFirst, 365)) return say(ambiguous[0], 'ymd', 'with the year first');
  const either = ambiguous.find(({ days }) => days[usual] !== undefined && days[usual] !== days.ymd);
  if (yearFirst && either && shown && asYearFirst < asUsual) refuse(either, usual, 'ymd');
  if (shown) return shown;

  const first = ambiguous.find(({ days }) => days.dmy !== days.mdy);
  if (!first) return { order: 'dmy', because: 'no date has the month first' };
  const elsewhere = shownBy(await ambiguousIn([table.head], [...table.head.at(-1)!.cells.keys()].slice(0, 200)));
  if (elsewhere) return elsewhere;
  const even = RIVALS.filter((order) => dates.isEven?.(ambiguous.flatMap(({ days }) => days[order] ?? [])));
  if (even.length === 1) return say(first, even[0], 'which spaces the periods evenly');
  if (/\d\.\s?\d+\./.test(first.text)) return say(first, 'dmy', 'as is usual with dots');
  return refuse(first, ...RIVALS);
}

const KINDS = {
  date: { subject: 'the date', remedy: 'check --date' },
  shipped: { subject: 'the date of shipment', remedy: 'check --shipped' },
  visit: { subject: 'the last visit', remedy: 'call the column "slots since last visit" if it counts those' },
};

/** Why `readDate` gave nothing for this cell. */
export function notADate(cell: Cell, style: DateStyle | undefined, of: keyof typeof KINDS = 'date'): string {
  const start = `${KINDS[of].subject} is ${quote(String(cell))}`;
  const other = RIVALS.find((order) => readDate(cell, order));
  if (!other || !style) return `${start}, which is not a date. Write it as in 2024-01-31, or ${KINDS[of].remedy}.`;
  return `${start}, which needs ${FIRST[other]}, but ${style.because}. Write all dates one way, or check --date-order.`;
}

async function ambiguousIn(rows: Rows, columns: readonly number[]): Promise<AmbiguousDate[]> {
  const ambiguous: AmbiguousDate[] = [];
  const seen = new Set<string>();
  const isLast = (row: Row, column: number): boolean => {
    const cell = cellAt(row, column);
    if (!mayNeedOrder(cell)) return false;
    const { date } = splitTime(cell);
    if (seen.has(date)) return false;
    const text = structuredClone(date);
    seen.add(text);
    const shape = shapeOf(text);
    if (shape === 'nnY' || shape === 'nnn') {
      const [dmy, mdy, ymd] = (['dmy', 'mdy', 'ymd'] as const).map((order) => readDate(text, order)?.day);
      if ((dmy ?? mdy ?? ymd) !== undefined)
        ambiguous.push({ text: text.trim(), line: row.line, days: { dmy, mdy, ymd } });
      if (ymd === undefined && (dmy === undefined) !== (mdy === undefined)) return true;
    }
    return seen.size > MOST_DATES;
  };
  for await (const batch of rows) {
    if (batch.some((row) => columns.some((column) => isLast(row, column)))) break;
  }
  return ambiguous;
}

/** The first date that can be read with only the day or only the month first. */
function shownBy(ambiguous: readonly AmbiguousDate[]): DateStyle | undefined {
  const sure = ambiguous.find(({ days }) => (days.dmy === undefined) !== (days.mdy === undefined));
  if (!sure) return undefined;
  const order = sure.days.dmy === undefined ? 'mdy' : 'dmy';
  return { order, because: `${quote(sure.text)} on line ${grouped(sure.line)} has ${FIRST[order]}` };
}

function span(ambiguous: readonly AmbiguousDate[], order: DateOrder): number {
  const days = ambiguous.flatMap(({ days }) => days[order] ?? []).sort((a, b) => a - b);
  return days.length === 0 ? Infinity : days.at(-1)! - days[0];
}

function spelt(day: number): string {
  return toDateTime(day).toFormat('d MMMM yyyy');
}
