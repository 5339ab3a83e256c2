/** Text, trimmed, and empty for an empty cell. Only a workbook has cells that are numbers. */
export type Cell = string | number;

/** A row with something in it. */
export interface Row {
  /** Where the row starts in the file, counted from 1. */
  readonly line: number;
  readonly cells: readonly Cell[];
}

/** Rows in batches, as a file is read. */
export type Rows = AsyncIterable<readonly Row[]> | Iterable<readonly Row[]>;

const NO_VALUE = /^(|-+|[–—]|#?n\/a|na|nan|null|none|\\N)$/i;
const TOTAL =
  /^((grand|sub|sous|overall)[ -]?)?(totals?|totaux|totale?s?|sum|somme|suma|(gesamt|zwischen)?summe|gesamt(ergebnis)?|insgesamt|ergebnis)( g[eé]n[eé]ral)? ?:?$/i;

/** A short row has empty cells to its right, and a column that is `undefined` has only empty ones. */
export function cellAt({ cells }: Row, column: number | undefined): Cell {
  return column === undefined ? '' : (cells[column] ?? '');
}

export function filledCells({ cells }: Row): Cell[] {
  return cells.filter((cell) => cell !== '');
}

/** Empty, or one of the marks that exports write for a number that is missing. */
export function hasNoValue(cell: Cell): boolean {
  return typeof cell === 'string' && NO_VALUE.test(cell);
}

export function saysTotal(cell: Cell): boolean {
  return typeof cell === 'string' && TOTAL.test(cell);
}

/** A remark, or the fence of a table that was copied from a README. */
export function isComment(row: Row): boolean {
  return /^(# |```)/.test(String(row.cells[0])) && filledCells(row).length === 1;
}

/** A cell as a name. Spellings that look the same, but differ in their spaces or accents' encoding, become one. */
export function nameIn(cell: Cell): string {
  return String(cell)
    .normalize()
    .replace(/[\u00a0\u202f]/g, ' ')
    .replace(/[\0\u200b\ufeff]/g, '')
    .trim();
}
