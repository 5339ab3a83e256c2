import { InputError } from './input-error.js';
import { readNumber, type Decimal } from './numbers.js';
import { cellAt, type Cell, type Rows } from './row.js';
import type { ReadOptions, Table } from './table.js';
import { grouped, printable, quote } from '../text/wording.js';

/** A file's way of writing numbers. */
export interface NumberStyle {
  readonly decimal: Decimal;
  /** What settled it, for a message about a cell that disagrees. */
  readonly because: string;
}

interface Sighting {
  readonly text: string;
  readonly line: number;
}

/**
 * Judges the decimal mark from the whole file. The first cell of `columns` that can be read only one way settles it.
 * Failing that, and if it matters, the amounts in other columns do, but not those in `labels`: `1.10` may be a code.
 */
export async function judgeNumbers(
  table: Table,
  rows: Rows,
  { columns, labels }: { columns: readonly number[]; labels: readonly number[] },
  options: ReadOptions,
): Promise<NumberStyle> {
  if (options.decimal) return { decimal: options.decimal, because: `--decimal is ${options.decimal}` };
  const ambiguous = new Map<number, Sighting>();
  const withPlainNumbers = new Set<number>();
  for await (const batch of rows) {
    for (const row of batch) {
      for (const column of columns) {
        const text = cellAt(row, column);
        if (typeof text !== 'string' || text === '') continue;
        const mark = /[.,]/.test(text) ? markOf(text) : withPlainNumbers.add(column);
        if (mark === 'point' || mark === 'comma') return shownBy(mark, { text, line: row.line });
        if (mark === 'either' && !ambiguous.has(column)) ambiguous.set(column, { text, line: row.line });
      }
    }
  }
  if (ambiguous.size === 0) return { decimal: 'point', because: 'no decimal comma was seen' };

  const elsewhere = styleElsewhere(table, new Set([...columns, ...labels]));
  if (elsewhere) return elsewhere;
  const [{ text, line }] = ambiguous.values();
  const [asPoint, asComma] = [readNumber(text, 'point'), readNumber(text, 'comma')];
  // Between commas, 1.250 has a decimal point; and "1,250" among 5 and 12 has a thousands mark.
  const usual = [...ambiguous].every(
    ([column, sighting]) => sighting.text.includes('.') || withPlainNumbers.has(column),
  );
  if (table.delimiter === ',' && usual) {
    options.notice(
      `${printable(table.file)}:${line}: ${quote(text)} was read as ${asPoint}, as is usual between commas. ` +
        `If it means ${asComma}, give --decimal comma.`,
    );
    return { decimal: 'point', because: 'commas separate the cells' };
  }
  throw new InputError(
    `${quote(text)} may mean ${asPoint} or ${asComma}, and no other number in the file tells which. ` +
      `Give --decimal point for ${asPoint}, or --decimal comma for ${asComma}.`,
    { file: table.file, line },
  );
}

/** Why `readNumber` gave NaN for this cell of the column `label`. */
export function notANumber(label: string, cell: Cell, { decimal, because }: NumberStyle): string {
  const other = decimal === 'point' ? 'comma' : 'point';
  const start = `${label} is ${quote(String(cell))}`;
  if (Number.isNaN(readNumber(cell, other))) return `${start}, which is not a number. Correct it, or empty the cell.`;
  return `${start}, which needs a decimal ${other}, but ${because}. Write all numbers one way, or check --decimal.`;
}

function markOf(text: string): Decimal | 'either' | undefined {
  const [asPoint, asComma] = [readNumber(text, 'point'), readNumber(text, 'comma')];
  if (Number.isNaN(asPoint)) return Number.isNaN(asComma) ? undefined : 'comma';
  if (Number.isNaN(asComma)) return 'point';
  return asPoint === asComma ? undefined : 'either';
}

function shownBy(decimal: Decimal, { text, line }: Sighting): NumberStyle {
  return { decimal, because: `${quote(text)} on line ${grouped(line)} shows a decimal ${decimal}` };
}

function styleElsewhere({ head }: Table, skipped: ReadonlySet<number>): NumberStyle | undefined {
  const styles = new Map<Decimal, NumberStyle>();
  for (const { line, cells } of head) {
    cells.forEach((text, column) => {
      if (skipped.has(column) || typeof text !== 'string') return;
      const mark = markOf(text);
      if (mark === 'point' || mark === 'comma') styles.set(mark, shownBy(mark, { text, line }));
    });
  }
  return styles.size === 1 ? [...styles.values()][0] : undefined;
}
