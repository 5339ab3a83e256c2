// The main table to standard output, and notices to standard error.
import { once } from 'node:events';
import { pause } from '../input/pause.js';
import { isWarning } from '../text/warning.js';
import { printable } from '../text/wording.js';
import { csvPieces } from '../report/csv.js';
import type { Table } from '../report/tables.js';
import { wrapped } from './text-table.js';

export type Format = 'table' | 'csv' | 'json';

export interface Output {
  readonly table: Table;
  /** The lines for people, in place of the table. */
  readonly text: () => readonly string[];
  readonly notices: readonly string[];
}

export async function print(format: Format, { table, text, notices }: Output): Promise<void> {
  // Data is cut short by readers such as head, so its notices go first. People read to the end.
  if (format !== 'table') printNotices(notices);
  const pieces =
    format === 'csv' ? csvPieces(table) : format === 'json' ? jsonPieces(table) : [`${text().join('\n')}\n`];
  for (const piece of pieces) {
    // Data in a pipe is exact, but a terminal must not obey a name.
    const shown = process.stdout.isTTY ? piece.split('\n').map(printable).join('\n') : piece;
    if (!process.stdout.write(shown)) await once(process.stdout, 'drain');
    await pause();
  }
  if (format === 'table' && notices.length > 0) {
    process.stderr.write('\n');
    printNotices(notices);
  }
}

/** The warnings come last, after an empty line, so that they are not lost among the notes. */
function printNotices(notices: readonly string[]): void {
  const [notes, warnings] = [notices.filter((notice) => !isWarning(notice)), notices.filter(isWarning)];
  notes.forEach(printNotice);
  if (notes.length > 0 && warnings.length > 0) process.stderr.write('\n');
  warnings.forEach(printNotice);
}

const printed = new Set<string>();

/** A warning is printed once, though one that comes before a run is in its result too. */
export function printNotice(notice: string): void {
  if (isWarning(notice) && printed.has(notice)) return;
  printed.add(notice);
  const line = printable(isWarning(notice) ? notice : `Note: ${notice}`);
  const { isTTY } = process.stderr;
  // A progress bar may stand on the line.
  if (isTTY && process.env.TERM !== 'dumb') process.stderr.write('\r\x1b[K');
  process.stderr.write(`${isTTY ? wrapped(line).join('\n') : line}\n`);
}

function* jsonPieces({ columns, rows }: Table): Generator<string> {
  yield '[';
  for (let from = 0; from < rows.length; from += 1000) {
    const lines = rows.slice(from, from + 1000).map((row) => `\n  ${JSON.stringify(row, [...columns])}`);
    yield (from > 0 ? ',' : '') + lines.join(',');
  }
  yield '\n]\n';
}
