import { InputError } from './input-error.js';
import { pause } from './pause.js';
import { filledCells, type Cell, type Row } from './row.js';
import { placeOf, type Table } from './table.js';
import { counted, listed, quote } from '../text/wording.js';

/** The header may stand this many rows down, below titles. */
const DEEPEST_HEADER = 50;
const PERCENT = /%|percent|pct/i;

/** A column's name without letter case, accents, spaces, marks, or a unit in brackets: `Qté (pcs)` is `qte`. */
export function columnKey(cell: Cell): string {
  return String(cell)
    .slice(0, 200)
    .replace(/#|№|n[°º]/gi, 'no')
    .normalize('NFKD')
    .toLowerCase()
    .replace(/(?<=\S.*)[([][^()[\]]*[)\]]/g, '')
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** The rows among which a header is looked for. */
export function topRows({ head }: Table): readonly Row[] {
  return head.slice(0, DEEPEST_HEADER);
}

/** The first of the top rows with the highest score, if any scores above zero. */
export function bestRow(table: Table, score: (row: Row) => number): Row | undefined {
  const scores = topRows(table).map(score);
  const best = scores.reduce((a, b) => Math.max(a, b), 0);
  return best > 0 ? table.head[scores.indexOf(best)] : undefined;
}

/** The first row that is about as wide as the table, and so is no title. */
export function firstFullRow(table: Table): Row {
  const widths = table.head.map((row) => filledCells(row).length);
  const usual = widths.toSorted((a, b) => a - b)[widths.length >> 1];
  return table.head[widths.findIndex((width) => width >= Math.min(usual, Math.max(2, usual - 1)))];
}

/** The header's names, for a message. */
export function columnNames(header: Row): string {
  return listed(
    filledCells(header).map((cell) => quote(String(cell))),
    { most: 15 },
  );
}

/** The rows below the header, less the copies of it that joined files have. With no header, those from `first` on. */
export async function* bodyRows(table: Table, first: Row, isHeader = true): AsyncGenerator<readonly Row[]> {
  const width = isHeader && table.delimiter ? first.cells.length : Infinity;
  const isBody = (row: Row): boolean => {
    if (row.line < first.line) return false;
    if (row.cells.length > width && row.cells.slice(width).some((cell) => cell !== '')) {
      throw new InputError(
        `this line has ${counted(row.cells.length, 'cell')}, but the header has ${width}. ` +
          `Put quotes around a cell that holds ${quote(table.delimiter ?? '')}.`,
        placeOf(table, row),
      );
    }
    return !isHeader || first.cells.some((cell, column) => cell !== (row.cells[column] ?? ''));
  };
  const inPercent =
    table.sheet && isHeader
      ? [...first.cells.keys()].filter((column) => PERCENT.test(String(first.cells[column])))
      : [];
  for await (const batch of table.batches()) {
    const rows = batch.filter(isBody);
    yield inPercent.length === 0 ? rows : rows.map((row) => withPlainShares(row, inPercent));
    await pause();
  }
}

/** A workbook holds 20% as 0.2. So a 0.2 that is shown as such, under a header in percent, is text, as in a CSV file. */
function withPlainShares(row: Row, columns: readonly number[]): Row {
  const isPlain = (cell: Cell, column: number): boolean =>
    typeof cell === 'number' && Math.abs(cell) <= 1 && columns.includes(column) && !row.formats?.[column]?.isPercent;
  return { ...row, cells: row.cells.map((cell, column) => (isPlain(cell, column) ? String(cell) : cell)) };
}
