// Goes through a log of any schema, and hands on each quantity with its item and date.
import type { Moment } from '../../input/dates.js';
import { judgeNumbers, notANumber, type NumberStyle } from '../../input/decimal-mark.js';
import { bodyRows, columnKey } from '../../input/header.js';
import { InputError } from '../../input/input-error.js';
import { readNumber } from '../../input/numbers.js';
import {
  cellAt,
  filledCells,
  hasNoValue,
  isComment,
  isErrorValue,
  mentionsTotal,
  saysTotal,
  type Cell,
  type Row,
} from '../../input/row.js';
import { placeOf, type ReadOptions } from '../../input/table.js';
import { SUMMARY } from './columns/names.js';
import { isLong, type LogSchema } from './columns/schema.js';
import { LineDates } from './line-dates.js';
import type { Listener } from './listener.js';
import type { Condition } from './where.js';

const NO_ITEM = /^(|NULL|\\N)$/;
/** What databases write for a date that has not come. */
const NO_DATE = /^(0$|0000|0001|1753|1899|1900|9999|00[./]00)|[./](0001|1753|1899|1900|9999)\b/;
const MARKED = /[.,]/;

/** Which lines count. */
export interface Selection {
  readonly conditions: readonly Condition[];
  /** Of the quantities that are demand. */
  readonly sign: 1 | -1;
}

export class LineReader {
  private numbers?: NumberStyle;
  private readonly dates: LineDates;
  /** Of a log with periods across the top, by column. */
  private readonly periods = new Map<number, Moment>();
  /** The first line of the order that is being read. */
  private opening?: Row;

  constructor(
    private readonly schema: LogSchema,
    private readonly selection: Selection,
    private readonly options: ReadOptions,
    private readonly signal?: AbortSignal,
  ) {
    this.dates = new LineDates(schema, options);
  }

  async read(listener: Listener): Promise<void> {
    const { columns, date, item, quantities, price } = this.schema;
    const amounts = price === undefined ? quantities : [...quantities, price];
    const hasMark = (row: Row): boolean => amounts.some((column) => MARKED.test(row.cells[column] as string));
    if (date === undefined) await this.readPeriods();
    this.dates.above = this.opening = undefined;

    for await (const batch of this.rows()) {
      this.signal?.throwIfAborted();
      // The decimal mark is judged only once a cell depends on it, as that may take a pass through the whole file.
      if (!this.numbers && batch.some(hasMark)) {
        const labels = [date, item].filter((column) => column !== undefined);
        this.numbers = await judgeNumbers(columns.table, this.rows(), { columns: amounts, labels }, this.options);
      }
      if (this.dates.needsJudging(batch)) await this.dates.judge(this.rows());
      if (isLong(this.schema)) for (const row of batch) this.readLong(row, listener);
      else for (const row of batch) this.readWide(row, listener);
    }
  }

  private rows(): AsyncIterable<readonly Row[]> {
    const { table, header, named } = this.schema.columns;
    return bodyRows(table, header, named);
  }

  private async readPeriods(): Promise<void> {
    const { columns, quantities, numbered, isInWeeks } = this.schema;
    if (!numbered && !isInWeeks) await this.dates.judge([[columns.header]], quantities);
    const seen = new Set<number>();
    for (const [position, column] of quantities.entries()) {
      const moment: Moment | undefined = numbered
        ? { day: position + 1, period: 'day' }
        : this.dates.inCell(columns.header, column);
      if (!moment) return columns.refuse(this.dates.fault(columns.header, column));
      const start = 24 * moment.day + (moment.hour ?? 0);
      if (seen.has(start)) columns.refuse(`the period ${columns.title(column)} has two columns. Remove or rename one.`);
      seen.add(start);
      this.periods.set(column, moment);
    }
  }

  private readLong(row: Row, listener: Listener): void {
    const { date, quantities, order, price: money, isTotal } = this.schema;
    const item = cellAt(row, this.schema.item);
    const moment = this.dates.of(row);
    const isUndated = cellAt(row, date) === '';
    const number = cellAt(row, order);
    const isFurther =
      (isUndated && moment) || (number !== '' && this.opening && number === cellAt(this.opening, order));
    const opening = (this.opening = isFurther ? (this.opening ?? row) : row);

    const mayBeTotal = !moment || (isUndated && number === '');
    if (
      mayBeTotal &&
      (row.cells.some(moment ? saysTotal : mentionsTotal) || SUMMARY.test(columnKey(cellAt(row, date))))
    )
      return listener.skip('total', row);
    if (!this.isSelected(row, opening)) return listener.skip('where', row);
    if (NO_ITEM.test(item as string)) return listener.skip(filledCells(row).length > 1 ? 'item' : 'remark', row);
    if (isErrorValue(item)) return listener.skip('error', row, item);
    if (!moment && this.isRemark(row)) return listener.skip('remark', row);
    const written =
      quantities.length === 0 ? this.selection.sign : this.amount(row, quantities[0], listener, 'the quantity');
    const units = this.selection.sign * written;
    if (units === 0 && moment) listener.listed(moment, true);
    if (!(units > 0)) return listener.skip(units < 0 ? 'sign' : units === 0 ? 'zero' : 'quantity', row);
    if (!moment) return this.undated(row, listener);
    if (this.dates.isGuessed) listener.skip('dateAbove', row);

    const amount = this.amount(row, money, listener, isTotal ? 'the total' : 'the price');
    const each = isTotal ? Number((amount / units).toPrecision(12)) : amount;
    const price = this.selection.sign < 0 ? Math.abs(each) : each;
    listener.order({ item, moment, units, price, shipped: this.shipmentOf(row), row, opening, position: 0 });
  }

  /** An order's further lines leave empty what its first line says of all of them. */
  private isSelected(row: Row, opening = row): boolean {
    let isSelected = true;
    for (const condition of this.selection.conditions) {
      const cell = cellAt(row, condition.column);
      if (!condition.holds(cell === '' ? cellAt(opening, condition.column) : cell)) isSelected = false;
    }
    return isSelected;
  }

  private shipmentOf(row: Row): Moment | null | undefined {
    const { shipped } = this.schema;
    if (shipped === undefined) return undefined;
    const cell = cellAt(row, shipped);
    if (hasNoValue(cell) || NO_DATE.test(String(cell))) return null;
    return this.dates.inCell(row, shipped) ?? this.refuse(row, this.dates.fault(row, shipped, 'shipped'));
  }

  private readWide(row: Row, listener: Listener): void {
    const { columns, date, item, quantities } = this.schema;
    const label = cellAt(row, item ?? date);
    const rowMoment = date === undefined ? undefined : this.dates.of(row);
    const isTotal = date === undefined ? saysTotal(label) : !rowMoment && mentionsTotal(label);
    if (isTotal || (label === '' && row.cells.some(saysTotal))) return listener.skip('total', row);
    if (!this.isSelected(row)) return listener.skip('where', row);
    if (item !== undefined && NO_ITEM.test(label as string)) return listener.skip('item', row);
    if (item !== undefined && isErrorValue(label)) return listener.skip('error', row, label);
    if (!rowMoment && this.isRemark(row)) return listener.skip('remark', row);

    const price = this.amount(row, this.schema.price, listener, 'the price');
    let any = false;
    for (const column of quantities) {
      const units = this.selection.sign * this.amount(row, column, listener);
      const moment = rowMoment ?? this.periods.get(column);
      if (moment && !(units > 0)) listener.listed(moment, !Number.isNaN(units));
      if (units < 0) listener.skip('sign', row);
      if (!(units > 0)) continue;
      if (!moment) return this.undated(row, listener);
      const [name, position] = date === undefined ? [label, row.line] : [columns.header.cells[column], column];
      listener.order({ item: name, moment, units, price, row, opening: row, position });
      any = true;
    }
    if (!any && date === undefined) listener.skip('zero', row);
  }

  /** A comment, or a row of units such as "pcs" before the first dated one. */
  private isRemark(row: Row): boolean {
    const { date, quantities } = this.schema;
    if (isComment(row)) return true;
    if (this.dates.above || date === undefined || quantities.length === 0) return false;
    return filledCells(row).every((cell) => !/\d/.test(String(cell)));
  }

  /** NaN for a cell with no value. */
  private amount(row: Row, column: number | undefined, listener: Listener, label?: string): number {
    const cell = cellAt(row, column);
    if (cell === '') return NaN;
    const style = this.numbers ?? { decimal: 'point', because: 'no decimal comma was seen' };
    const value = readNumber(cell, style.decimal);
    if (!Number.isNaN(value) || hasNoValue(cell)) return value;
    if (!isErrorValue(cell))
      this.refuse(row, notANumber(label ?? `the quantity under ${this.schema.columns.title(column!)}`, cell, style));
    listener.skip('errorAmount', row, cell);
    return NaN;
  }

  private undated(row: Row, listener: Listener): void {
    const cell: Cell = cellAt(row, this.schema.date);
    if (hasNoValue(cell) || isErrorValue(cell) || /^0[0./: -]*$/.test(String(cell))) listener.skip('date', row);
    else this.refuse(row, this.dates.fault(row, this.schema.date!));
  }

  private refuse(row: Row, message: string): never {
    throw new InputError(message, placeOf(this.schema.columns.table, row));
  }
}
