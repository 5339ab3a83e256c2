// Gives each row of a log its date, however that is written.
import { judgeDates, mayNeedOrder, notADate, type DateStyle } from '../../input/date-order.js';
import { dateReader, monthNamed, readDate, splitTime, weekOf, yearAndNumber, type Moment } from '../../input/dates.js';
import { cellAt, hasNoValue, type Cell, type Row, type Rows } from '../../input/row.js';
import type { ReadOptions } from '../../input/table.js';
import { quote } from '../../text/wording.js';
import { evenSlot, SLOTS, type Slot } from '../slots.js';
import { follows } from './columns/periods-across.js';
import { isLong, type LogSchema } from './columns/schema.js';

export class LineDates {
  /** The last row that had a date of its own. */
  above?: { row: Row; moment: Moment };
  /** Whether the last row took its date from the row above, with no order number to vouch for that. */
  isGuessed = false;
  private style?: DateStyle;
  private readDate = dateReader();
  private readonly columns: readonly number[];
  private readonly isInMonths: boolean;
  private readonly furtherLines: 'shown' | 'likely' | undefined;

  constructor(
    private readonly schema: LogSchema,
    private readonly options: ReadOptions & { readonly slot?: Slot },
  ) {
    const { date, shipped, dateParts, isInWeeks } = schema;
    this.columns = [dateParts || isInWeeks ? undefined : date, shipped].filter((column) => column !== undefined);
    this.isInMonths = SLOTS.indexOf(options.slot ?? 'month') >= SLOTS.indexOf('month') && showsMonths(schema);
    this.furtherLines = isLong(schema) ? furtherLinesIn(schema) : undefined;
  }

  /** The order of day and month is judged only once a cell depends on it, as that may take a pass through the file. */
  needsJudging(batch: readonly Row[]): boolean {
    return !this.style && batch.some((row) => this.columns.some((column) => mayNeedOrder(cellAt(row, column))));
  }

  async judge(rows: Rows, columns = this.columns): Promise<void> {
    if (this.style) return;
    const isEven = isLong(this.schema) ? undefined : evenlySpaced;
    this.style = await judgeDates(this.schema.columns.table, rows, { columns, isEven }, this.options);
    this.readDate = dateReader(this.style.order);
  }

  of(row: Row): Moment | undefined {
    const { date, dateParts, time, order, numbered, item } = this.schema;
    const { above } = this;
    const cell = cellAt(row, date);
    let moment: Moment | undefined;
    this.isGuessed = false;
    if (numbered && item === undefined) {
      const inTurn = !above || follows(cell, cellAt(above.row, date));
      moment = inTurn ? { day: (above?.moment.day ?? 0) + 1, period: 'day' } : undefined;
    } else if (cell === '') {
      // Some shops write an order's date on its first line only, and some its number too.
      const number = cellAt(row, order);
      if (number !== '') return above && number === cellAt(above.row, order) ? above.moment : undefined;
      this.isGuessed = this.furtherLines === 'likely';
      return this.furtherLines && above?.moment;
    } else moment = dateParts ? this.fromParts(row) : this.inCell(row, date!);

    if (moment && time !== undefined && !moment.hour && moment.period === 'day')
      moment = { ...moment, hour: hourIn(cellAt(row, time)) };
    if (moment) this.above = { row, moment };
    return moment;
  }

  inCell(row: Row, column: number): Moment | undefined {
    const cell = cellAt(row, column);
    if (this.schema.numbered)
      return /^\d{1,6}$/.test(cell as string) ? { day: Number(cell), period: 'day' } : undefined;
    const week = this.schema.isInWeeks ? yearAndNumber(cell) : undefined;
    const moment = week ? weekOf(week.year, week.number) : this.readDate(cell);
    return moment && this.isInMonths ? monthOf(moment) : moment;
  }

  /** Why a row has no date. */
  fault(row: Row, column: number, flag: 'date' | 'shipped' = 'date'): string {
    const { numbered, dateParts } = this.schema;
    const cell = dateParts && flag === 'date' ? this.partsOf(row).join('-') : cellAt(row, column);
    if (!numbered || flag === 'shipped') return notADate(cell, this.style, flag);
    return `the period ${quote(String(cell))} does not fit the numbers above it. Correct it.`;
  }

  private fromParts(row: Row): Moment | undefined {
    const parts = this.partsOf(row);
    if (this.schema.dateParts!.week !== undefined) return weekOf(Number(parts[0]), Number(parts[1]));
    parts[1] = monthNamed(String(parts[1]).replace('.', '')) ?? parts[1];
    return parts.includes('') ? undefined : this.readDate(parts.join('-'));
  }

  private partsOf(row: Row): Cell[] {
    const { year, month, week, day } = this.schema.dateParts!;
    return [year, month ?? week, day].flatMap((column) => (column === undefined ? [] : cellAt(row, column)));
  }
}

/**
 * Whether lines with no date belong to the line above. That is shown where another column, such as the order's number,
 * is empty on just those lines; and likely where there are many of them.
 */
function furtherLinesIn({ columns, date, item, quantities, price }: LogSchema): 'shown' | 'likely' | undefined {
  const [dates, items] = [columns.profile(date!), columns.profile(item!)];
  const lines = [...dates.cells.keys()].filter((row) => items.cells[row] !== '');
  const undated = lines.filter((row) => hasNoValue(dates.cells[row])).length;
  if (undated === 0 || dates.cells[lines[0]] === '') return undefined;
  const isShown = columns.profiles.some(
    ({ column, cells, keys }) =>
      ![date, item, price, ...quantities].includes(column) &&
      !keys.some((key) => /date|time|year|month|day/.test(key)) &&
      lines.every((row) => (cells[row] === '') === (dates.cells[row] === '')),
  );
  const areMany = undated >= 3 && undated > 0.2 * lines.length;
  if (isShown && (areMany || undated >= 3 || columns.profiles.some(({ keys }) => /order/.test(keys.join()))))
    return 'shown';
  return areMany ? 'likely' : undefined;
}

/** Whether a workbook shows every date as its month alone. */
function showsMonths({ columns, date, quantities }: LogSchema): boolean {
  const { header, body } = columns;
  if (date === undefined) {
    if (!quantities.every((column) => header.formats?.[column]?.isMonth)) return false;
    const months = quantities
      .map((column) => readDate(header.cells[column]))
      .map((start) => start && monthOf(start).day);
    return new Set(months).size === months.length;
  }
  const dated = body.filter((row) => /\d/.test(String(cellAt(row, date))));
  return dated.length > 0 && dated.every((row) => row.formats?.[date]?.isMonth);
}

function monthOf({ day }: Moment): Moment {
  return { day: day + 1 - new Date(day * 86_400_000).getUTCDate(), period: 'month' };
}

function evenlySpaced(days: readonly number[]): boolean {
  return evenSlot(days) !== undefined || days.every((day, i) => i === 0 || Math.abs(day - days[i - 1]) === 1);
}

/** In a column of times: `14:36`, a bare hour, or a spreadsheet's fraction of a day. */
function hourIn(cell: Cell): number | undefined {
  if (/^([01]?\d|2[0-3])$/.test(cell as string)) return Number(cell);
  return typeof cell === 'number' && cell < 1 ? Math.floor(24 * cell + 1e-6) : splitTime(cell).hour;
}
