import { stringify } from 'csv-stringify/sync';
import type { Rows } from '../experiment/lazy-rows.js';

const ROWS_AT_ONCE = 2000;

/** A table as CSV, a piece at a time. */
export function* csvPieces(
  { columns, rows }: { columns: readonly string[]; rows: Rows<object> },
  { header = true } = {},
): Generator<string> {
  if (header) yield csvLines([columns]);
  for (let from = 0; from < rows.length; from += ROWS_AT_ONCE) {
    // As lists, because csv-stringify would read a column such as defaults.capacity as a path into the row.
    const piece = rows.slice(from, from + ROWS_AT_ONCE) as Record<string, unknown>[];
    yield csvLines(piece.map((row) => columns.map((column) => row[column])));
  }
}

function csvLines(records: (readonly unknown[])[]): string {
  // A bare carriage return is not the line end used here, so it would go unquoted, but readers break a line at it.
  return stringify(records, { escape_formulas: true, quoted_match: /\r/, cast: { boolean: String } });
}

/**
 * Rows as CSV at full precision. Text that a spreadsheet would take for a formula gets an apostrophe before it.
 * @param columns Default: the keys of the first row.
 */
export function toCsv(rows: readonly object[], columns: readonly string[] = Object.keys(rows[0] ?? {})): string {
  return [...csvPieces({ columns, rows })].join('');
}
