// Tells which of the three shapes a log has, and where its parts are.
import { isDate } from '../../../input/dates.js';
import { bestRow, columnKey, columnNames, firstFullRow, topRows } from '../../../input/header.js';
import { isNumber } from '../../../input/numbers.js';
import { cellAt, filledCells, type Cell, type Row } from '../../../input/row.js';
import type { Table } from '../../../input/table.js';
import { listed } from '../../../text/wording.js';
import { DESCRIPTION, NAMES, ORDER_NUMBER, PERIOD, SHIPPED, SUMMARY, TIME_OF_DAY } from './names.js';
import { Columns, ROLES, type ColumnOptions } from './columns.js';
import { itemsAcross, periodsAcross } from './wide.js';

/** Each role's column. In a wide log, the header above each quantity gives its item or its date. */
export interface LogSchema {
  readonly columns: Columns;
  readonly item?: number;
  readonly date?: number;
  /** One in a long log, or none; one for each period or item in a wide log. */
  readonly quantities: readonly number[];
  readonly price?: number;
  readonly description?: number;
  /** The date of shipment, where it was asked for. */
  readonly shipped?: number;
  readonly time?: number;
  readonly order?: number;
  /** The periods have numbers, and no dates: `Week 1`, `Week 2`. */
  readonly numbered?: boolean;
}

export function findSchema(table: Table, chosen: ColumnOptions & { readonly shipped?: string | number }): LogSchema {
  const schema = findShape(table, chosen);
  if (chosen.shipped === undefined) return schema;
  const { columns, date, item } = schema;
  if (date === undefined || item === undefined)
    columns.refuse('has no line for each order, and so no dates of shipment. Leave out --shipped.');
  const shipped = columns.resolve('shipped', chosen.shipped);
  if (shipped === date)
    columns.refuse(
      `${columns.title(date!)} cannot be both the date and the date of shipment. Check --date and --shipped.`,
    );
  return { ...schema, shipped };
}

/** The name of a column that seems to hold the dates of shipment. */
export function likelyShipColumn({ columns, date, item }: LogSchema): string | undefined {
  if (date === undefined || item === undefined) return undefined;
  const column = SHIPPED.flatMap((name) => columns.matching(name)).find(
    (other) => other !== date && columns.mostly(other, isFullDate),
  );
  return column === undefined ? undefined : String(columns.header.cells[column]);
}

function findShape(table: Table, chosen: ColumnOptions): LogSchema {
  const mayBeAcross = chosen.date === undefined && chosen.quantity === undefined;
  const across = (labels: 'dates' | 'numbers'): LogSchema | undefined =>
    mayBeAcross ? periodsAcross(table, chosen, labels) : undefined;
  return across('dates') ?? findOtherSchema(headerOf(table, chosen), chosen, () => across('numbers'));
}

function findOtherSchema(columns: Columns, chosen: ColumnOptions, numbered: () => LogSchema | undefined): LogSchema {
  const [date, item] = [columns.find('date'), columns.find('item')];
  if (date !== undefined && item !== undefined) return longSchema(columns, date, item);
  const mayBeWide = [chosen.item, chosen.quantity, chosen.price].every((choice) => choice === undefined);
  const wide = (date === undefined ? numbered() : undefined) ?? (mayBeWide ? itemsAcross(columns, date) : undefined);
  if (wide) return wide;

  if (!columns.named) {
    return columns.refuse(
      'there is no header. Say which column is which, by number, as in --date 1 --item 2 --quantity 3.',
    );
  }
  const missing = [...(date === undefined ? ['date'] : []), ...(item === undefined ? ['item'] : [])];
  return columns.refuse(
    `found no ${listed(missing, { last: 'or' })} column among ${columnNames(columns.header)}. ` +
      `Give ${listed(missing.map((role) => `--${role}`))}, by name or by number from 1.`,
  );
}

function longSchema(columns: Columns, date: number, item: number): LogSchema {
  const [quantity, price] = [columns.find('quantity'), columns.find('price')];
  const taken = [date, item, quantity, price];
  const twice = taken.findIndex((column, role) => column !== undefined && taken.indexOf(column) < role);
  if (twice >= 0) {
    const [first, second] = [ROLES[taken.indexOf(taken[twice])], ROLES[twice]];
    columns.refuse(
      `${columns.title(taken[twice]!)} cannot be both the ${first} and the ${second}. Check --${first} and --${second}.`,
    );
  }
  const other = (name: RegExp): number | undefined => columns.matching(name).find((column) => !taken.includes(column));
  const [time, order] = [TIME_OF_DAY, ORDER_NUMBER].map(other);
  const description = other(DESCRIPTION) ?? other(NAMES.item[6]) ?? other(NAMES.item[4]);
  // Beside a column of years, a month's number is only part of a date.
  const periods = columns.matching(PERIOD);
  const isCount = (cell: Cell): boolean => /^\d{1,3}$/.test(String(cell));
  const numbered = periods.length === 1 && periods[0] === date && columns.mostly(date, isCount);
  const quantities = quantity === undefined ? [] : [quantity];
  return { columns, date, item, quantities, price, description, time, order, numbered };
}

/** The row that names the most roles; else the row above the first date; else the first line of data. */
function headerOf(table: Table, chosen: ColumnOptions): Columns {
  const holdsDate = ({ cells }: Row): boolean => cells.slice(0, 200).some(isFullDate);
  const score = (row: Row): number => {
    const keys = row.cells.slice(0, 1000).map(columnKey);
    const names = (role: (typeof ROLES)[number], key: string): boolean =>
      (chosen[role] !== undefined && key === columnKey(chosen[role]) && /\D/.test(key)) ||
      NAMES[role].some((name) => name.test(key));
    return ROLES.filter((role) => keys.some((key) => names(role, key))).length;
  };
  const full = firstFullRow(table);
  // A title such as "Date: 2024-01-31" names a role too.
  const best = bestRow(table, (row) => (holdsDate(row) || isTitle(row, full) ? 0 : score(row)));
  const rows = topRows(table).filter(({ line }) => line >= full.line);
  const firstDated = rows.findIndex(holdsDate);
  if (best && (score(best) > 1 || firstDated < 0 || best.line < rows[firstDated].line)) {
    return new Columns(table, best, chosen);
  }
  if (firstDated > 0 && !isData(rows[firstDated - 1], chosen)) return new Columns(table, rows[firstDated - 1], chosen);
  return new Columns(table, full, chosen, firstDated !== 0 && !isData(full, chosen));
}

function isFullDate(cell: Cell): boolean {
  return !isNumber(cell) && isDate(cell);
}

function isTitle(row: Row, full: Row): boolean {
  return row.line < full.line && filledCells(row).filter((cell) => !SUMMARY.test(columnKey(cell))).length < 2;
}

/** A header has no digits above the dates. */
function isData(row: Row, { date }: ColumnOptions): boolean {
  return /^\d+$/.test(String(date)) && /\d\d/.test(String(cellAt(row, Number(date) - 1)));
}
