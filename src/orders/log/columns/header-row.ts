// Finds the header of a log, and the ways to read each of its names.
import { isDate } from '../../../input/dates.js';
import { bestRow, columnKey, firstFullRow, topRows } from '../../../input/header.js';
import { isNumber } from '../../../input/numbers.js';
import { cellAt, filledCells, type Cell, type Row } from '../../../input/row.js';
import type { Table } from '../../../input/table.js';
import { NAMES, ROLES, SUMMARY, type Role } from './names.js';

type Choices = Readonly<Partial<Record<Role, string | number>>>;

/** `Sales[Product]`, `Order Lines/Product`, `lines.product`: a table's name before the column's. */
const QUALIFIED = /^(.+?)(?:\[([^\]]+)\]|\s*[/.:>|]\s*([^/.:>|]{3,}))$/;

/** The row that names the most roles; else the row above the first date; else the first line of data. */
export function headerOf(table: Table, chosen: Choices): { header: Row; named: boolean } {
  const holdsDate = ({ cells }: Row): boolean => cells.slice(0, 200).some(isFullDate);
  const score = (row: Row): number => {
    const keys = row.cells.slice(0, 1000).map(columnKey);
    const names = (role: Role, key: string): boolean =>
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
    // One known word in a row of titles or of groups does not outweigh a full row of names below it.
    const isAbove = score(best) === 1 && firstDated > 0 && 2 * filledCells(best).length <= filledCells(full).length + 1;
    return { header: isAbove && best.line < full.line ? full : best, named: true };
  }
  const above = rows
    .slice(0, Math.max(0, firstDated))
    .findLast((row) => 2 * filledCells(row).length >= filledCells(full).length);
  if (above && !isData(above, chosen)) return { header: above, named: true };
  return { header: full, named: firstDated !== 0 && !isData(full, chosen) };
}

/** For each column: its name, then that name without a table's before it, or with the name of the group above it. */
export function readingsOf(table: Table, header: Row): string[][] {
  const above = table.head[table.head.indexOf(header) - 1];
  const labels = above?.line === header.line - 1 ? filledCells(above) : [];
  const hasGroups = labels.length > 1 && labels.every((label) => !/\d|:$/.test(String(label)));
  let group = '';
  return header.cells.map((cell, column) => {
    const [, , inBrackets, afterMark] = QUALIFIED.exec(String(cell).slice(0, 200)) ?? [];
    const tail = columnKey(inBrackets ?? afterMark ?? '');
    if (hasGroups) group = columnKey(cellAt(above, column)) || group;
    // Before brackets with no space, the table's name says nothing of the column.
    if (inBrackets && !/\s\[/.test(String(cell)) && isShared(header, String(cell).split('[')[0])) return [tail];
    return [...new Set([columnKey(cell), tail, group && group + columnKey(cell)])].filter((key) => key !== '');
  });
}

export function isFullDate(cell: Cell): boolean {
  return !isNumber(cell) && isDate(cell);
}

function isShared({ cells }: Row, table: string): boolean {
  const isRole = ROLES.some((role) => NAMES[role].some((name) => name.test(columnKey(table))));
  return (
    !isRole ||
    cells.filter((cell) => String(cell).startsWith(`${table}[`)).length > 1 ||
    cells.every((cell) => String(cell).endsWith(']'))
  );
}

function isTitle(row: Row, full: Row): boolean {
  return row.line < full.line && filledCells(row).filter((cell) => !SUMMARY.test(columnKey(cell))).length < 2;
}

/** A header has no digits above the dates. */
function isData(row: Row, { date }: Choices): boolean {
  return /^\d+$/.test(String(date)) && /\d\d/.test(String(cellAt(row, Number(date) - 1)));
}
