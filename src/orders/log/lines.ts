// Goes through a log of any schema, and hands on each quantity with its item and date.
import { judgeDates, mayNeedOrder, notADate, type DateStyle } from '../../input/date-order.js';
import { dateReader, splitTime, type Moment } from '../../input/dates.js';
import { judgeNumbers, notANumber, type NumberStyle } from '../../input/decimal-mark.js';
import { bodyRows, columnKey } from '../../input/header.js';
import { InputError } from '../../input/input-error.js';
import { readNumber } from '../../input/numbers.js';
import {
  cellAt,
  filledCells,
  hasNoValue,
  isComment,
  saysTotal,
  type Cell,
  type Row,
  type Rows,
} from '../../input/row.js';
import { placeOf, type ReadOptions } from '../../input/table.js';
import { quote } from '../../text/wording.js';
import { SUMMARY } from './columns/names.js';
import type { LogSchema } from './columns/find-schema.js';
import { evenSlot } from '../slots.js';
import { follows } from './columns/wide.js';

/** A positive quantity of an item. */
export interface Order {
  readonly item: Cell;
  readonly moment: Moment;
  readonly units: number;
  /** NaN where there is none. */
  readonly price: number;
  /** With a column of shipments. Null is never. */
  readonly shipped?: Moment | null;
  readonly row: Row;
}

export type Skipped = 'item' | 'quantity' | 'total' | 'negative';

export interface Listener {
  order(order: Order): void;
  skip(why: Skipped, row: Row): void;
}

const NO_ITEM = /^(|NULL|\\N|#N\/A)$/;
/** What databases write for a date that has not come. */
const NO_DATE = /^(0$|0000|0001|1753|1899|1900|9999|00[./]00)|[./](0001|1753|1899|1900|9999)\b/;
const MARKED = /[.,]/;

export class LineReader {
  /** Of a wide log, the days that its periods start on, with or without demand. */
  readonly grid = new Set<number>();
  private numbers?: NumberStyle;
  private dates?: DateStyle;
  private readDate = dateReader();
  /** Of a log with periods across the top, by column. */
  private readonly periods = new Map<number, Moment>();
  private above?: { row: Row; moment: Moment };

  constructor(
    private readonly schema: LogSchema,
    private readonly options: ReadOptions,
    private readonly signal?: AbortSignal,
  ) {}

  async read(listener: Listener): Promise<void> {
    const { columns, date, item, quantities, price, shipped } = this.schema;
    const dated = [date, shipped].filter((column) => column !== undefined);
    const amounts = price === undefined ? quantities : [...quantities, price];
    const hasMark = (row: Row): boolean => amounts.some((column) => MARKED.test(row.cells[column] as string));
    if (date === undefined) await this.readPeriods();
    this.above = undefined;

    // A style is judged only once a cell depends on it, as that may take a pass through the whole file.
    for await (const batch of this.rows()) {
      this.signal?.throwIfAborted();
      if (!this.numbers && batch.some(hasMark)) {
        const labels = [date, item].filter((column) => column !== undefined);
        this.numbers = await judgeNumbers(columns.table, this.rows(), { columns: amounts, labels }, this.options);
      }
      if (!this.dates && batch.some((row) => dated.some((column) => mayNeedOrder(cellAt(row, column))))) {
        await this.judgeDates(this.rows(), dated);
      }
      for (const row of batch) {
        if (date !== undefined && item !== undefined) this.readLong(row, listener);
        else this.readWide(row, listener);
      }
    }
  }

  private rows(): AsyncIterable<readonly Row[]> {
    const { table, header, named } = this.schema.columns;
    return bodyRows(table, header, named);
  }

  private async judgeDates(rows: Rows, columns: readonly number[]): Promise<void> {
    const { item, date } = this.schema;
    const isEven = item === undefined || date === undefined ? evenlySpaced : undefined;
    this.dates = await judgeDates(this.schema.columns.table, rows, { columns, isEven }, this.options);
    this.readDate = dateReader(this.dates.order);
  }

  private async readPeriods(): Promise<void> {
    const { columns, quantities, numbered } = this.schema;
    if (!this.dates && !numbered) await this.judgeDates([[columns.header]], quantities);
    const seen = new Set<number>();
    for (const [position, column] of quantities.entries()) {
      const cell = cellAt(columns.header, column);
      const moment: Moment | undefined = numbered ? { day: position + 1, period: 'day' } : this.readDate(cell);
      if (!moment) return columns.refuse(notADate(cell, this.dates));
      const start = 24 * moment.day + (moment.hour ?? 0);
      if (seen.has(start)) columns.refuse(`the period ${columns.title(column)} has two columns. Remove or rename one.`);
      seen.add(start);
      this.periods.set(column, moment);
      this.grid.add(moment.day);
    }
  }

  private readLong(row: Row, listener: Listener): void {
    const { date, quantities } = this.schema;
    const item = cellAt(row, this.schema.item);
    const moment = this.momentOf(row);
    if (!moment && (row.cells.some(saysTotal) || SUMMARY.test(columnKey(cellAt(row, date)))))
      return listener.skip('total', row);
    if (NO_ITEM.test(item as string)) return listener.skip('item', row);
    if (!moment && this.isRemark(row)) return listener.skip('quantity', row);
    const units = quantities.length === 0 ? 1 : this.amount(row, quantities[0], 'the quantity');
    if (!(units > 0)) return listener.skip('quantity', row);
    if (!moment) return this.refuseDate(row, cellAt(row, date));
    const price = this.amount(row, this.schema.price, 'the price');
    listener.order({ item, moment, units, price, shipped: this.shipmentOf(row), row });
  }

  private shipmentOf(row: Row): Moment | null | undefined {
    const { shipped, numbered } = this.schema;
    if (shipped === undefined) return undefined;
    const cell = cellAt(row, shipped);
    if (hasNoValue(cell) || NO_DATE.test(String(cell))) return null;
    const moment = numbered ? numberedPeriod(cell) : this.readDate(cell);
    return moment ?? this.refuse(row, notADate(cell, this.dates, 'shipped'));
  }

  private readWide(row: Row, listener: Listener): void {
    const { columns, date, item, quantities } = this.schema;
    const label = cellAt(row, item ?? date);
    if (saysTotal(label) || (label === '' && row.cells.some(saysTotal))) return listener.skip('total', row);
    if (item !== undefined && NO_ITEM.test(label as string)) return listener.skip('item', row);
    const rowMoment = date === undefined ? undefined : this.momentOf(row);
    if (rowMoment) this.grid.add(rowMoment.day);
    else if (this.isRemark(row)) return listener.skip('quantity', row);

    const price = this.amount(row, this.schema.price, 'the price');
    let any = false;
    for (const column of quantities) {
      const units = this.amount(row, column);
      if (units < 0) listener.skip('negative', row);
      if (!(units > 0)) continue;
      const moment = rowMoment ?? this.periods.get(column) ?? this.refuseDate(row, label);
      listener.order({ item: date === undefined ? label : columns.header.cells[column], moment, units, price, row });
      any = true;
    }
    if (!any && date === undefined) listener.skip('quantity', row);
  }

  private momentOf(row: Row): Moment | undefined {
    const { date, time, order, numbered } = this.schema;
    const { above } = this;
    const cell = cellAt(row, date);
    let moment: Moment | undefined;
    if (numbered && this.schema.item !== undefined) {
      moment = numberedPeriod(cell);
    } else if (numbered) {
      const inTurn = !above || follows(cell, cellAt(above.row, date));
      moment = inTurn ? { day: (above?.moment.day ?? 0) + 1, period: 'day' } : undefined;
    } else if (cell === '') {
      // Some shops write an order's date on its first line only.
      const number = cellAt(row, order);
      return above && number !== '' && number === cellAt(above.row, order) ? above.moment : undefined;
    } else moment = this.readDate(cell);

    if (moment && time !== undefined && !moment.hour) moment = { ...moment, hour: hourIn(cellAt(row, time)) };
    if (moment) this.above = { row, moment };
    return moment;
  }

  /** A comment, or a row of units such as "pcs" before the first dated one. */
  private isRemark(row: Row): boolean {
    const { date, quantities } = this.schema;
    if (isComment(row)) return true;
    if (this.above || date === undefined || quantities.length === 0) return false;
    return filledCells(row).every((cell) => !/\d/.test(String(cell)));
  }

  /** NaN for a cell with no value. */
  private amount(row: Row, column: number | undefined, label?: string): number {
    const cell = cellAt(row, column);
    if (cell === '') return NaN;
    const style = this.numbers ?? { decimal: 'point', because: 'no decimal comma was seen' };
    const value = readNumber(cell, style.decimal);
    if (!Number.isNaN(value) || hasNoValue(cell)) return value;
    return this.refuse(
      row,
      notANumber(label ?? `the quantity under ${this.schema.columns.title(column!)}`, cell, style),
    );
  }

  private refuseDate(row: Row, cell: Cell): never {
    if (cell === '') return this.refuse(row, 'this line has a quantity, but no date. Give it one, or remove it.');
    if (!this.schema.numbered) return this.refuse(row, notADate(cell, this.dates));
    return this.refuse(row, `the period ${quote(String(cell))} does not fit the numbers above it. Correct it.`);
  }

  private refuse(row: Row, message: string): never {
    throw new InputError(message, placeOf(this.schema.columns.table, row));
  }
}

function numberedPeriod(cell: Cell): Moment | undefined {
  return /^\d{1,6}$/.test(cell as string) ? { day: Number(cell), period: 'day' } : undefined;
}

function evenlySpaced(days: readonly number[]): boolean {
  return evenSlot(days) !== undefined || days.every((day, i) => i === 0 || Math.abs(day - days[i - 1]) === 1);
}

/** In a column of times: `14:36`, a bare hour, or a spreadsheet's fraction of a day. */
function hourIn(cell: Cell): number | undefined {
  if (/^([01]?\d|2[0-3])$/.test(cell as string)) return Number(cell);
  return typeof cell === 'number' && cell < 1 ? Math.floor(24 * cell + 1e-6) : splitTime(cell).hour;
}
