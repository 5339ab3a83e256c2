/** Text, trimmed, and empty for an empty cell. Only a workbook and JSON have cells that are numbers. */
export type Cell = string | number;

/** What a workbook shows of a cell, beyond its value. */
export interface CellFormat {
  readonly isPercent?: boolean;
  /** A date that is shown without its day. */
  readonly isMonth?: boolean;
  readonly currency?: string;
  /** The cell is a further row of one above it. */
  readonly isMerged?: boolean;
}

/** A row with something in it. */
export interface Row {
  /** Where the row starts in the file, counted from 1. */
  readonly line: number;
  readonly cells: readonly Cell[];
  /** By column, in a workbook. */
  readonly formats?: Readonly<Record<number, CellFormat | undefined>>;
}

/** Rows in batches, as a file is read. */
export type Rows = AsyncIterable<readonly Row[]> | Iterable<readonly Row[]>;

/** Rows, with no word yet on which is the header. */
export interface Table {
  readonly file: string;
  /** Of a text file. */
  readonly delimiter?: string;
  /** Its name in a workbook. */
  readonly sheet?: string;
  /** The first rows: enough to find the header. */
  readonly head: readonly Row[];
  /** All rows, from the first, each time it is called. */
  batches(): Rows;
  /** A few thousand rows, in runs that span the table. It may take a pass through the file. */
  sample(signal?: AbortSignal): Promise<readonly Row[]>;
}

const HEAD = { rows: 2000, cells: 200_000 };
const ERROR_VALUE = /^(#[\p{Lu}/_¡¿0]{2,14}[!?]|#(N\/[AVD]|NV|BEZUG|WERT)|Err:\d{3})$/u;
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

/** What a spreadsheet shows for a formula that failed, such as `#REF!`, in any language. */
export function isErrorValue(cell: Cell): boolean {
  return typeof cell === 'string' && ERROR_VALUE.test(cell);
}

export function saysTotal(cell: Cell): boolean {
  return typeof cell === 'string' && TOTAL.test(cell);
}

/** Such as `Fittings Total` or `Total for March`. An item may be called so too. */
export function mentionsTotal(cell: Cell): boolean {
  if (typeof cell !== 'string') return false;
  const words = cell.split(/[\s:()-]+/).filter(Boolean);
  return saysTotal(cell) || saysTotal(words[0] ?? '') || saysTotal(words.at(-1) ?? '');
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

/** The first rows, as a table's `head`. */
export async function headOf(batches: AsyncIterable<Row[]>): Promise<Row[]> {
  const head: Row[] = [];
  let cells = 0;
  for await (const batch of batches) {
    for (const row of batch) {
      cells += row.cells.length;
      if (head.push(row) === HEAD.rows || cells > HEAD.cells) return head;
    }
  }
  return head;
}
