import type { Bytes } from './bytes.js';
import { decode, type DecodeOptions } from './decode.js';
import { InputError } from './input-error.js';
import { isJsonLines, jsonLinesTable } from './json-lines.js';
import type { Row, Table } from './row.js';
import { sampleOfRows, sampleOfText } from './sample.js';
import { RowSplitter } from './split-rows.js';
import { warning } from '../text/warning.js';
import { counted, printable } from '../text/wording.js';

// On a tie the earlier wins, as a comma is the likeliest to stand inside cells.
const DELIMITERS = ['\t', ';', '|', ','];
const START_LINES = 100;
const LONGEST_START = 8_000_000;

/** The ways to read a text file as a table, one for each delimiter that it may have, the likeliest first. */
export async function delimitedTables(bytes: Bytes, file: string, options: DecodeOptions): Promise<Table[]> {
  const text = (): AsyncIterable<string> => decode(bytes, file, options);
  const { start, whole } = await startOf(text());
  if (isJsonLines(start)) return [await jsonLinesTable(text, file)];
  if (/^\s*(<[?!a-z]|[[{]\s*["{])/i.test(start)) {
    throw new InputError('holds HTML, XML or JSON, not a table. Save it as CSV, .xlsx or JSON Lines.', { file });
  }
  const declared = /^"?sep=(.)"?[\t;,]*[\r\n]/i.exec(start)?.[1];
  const withoutDeclaration = (rows: Row[]): Row[] => (declared && rows[0]?.line === 1 ? rows.slice(1) : rows);

  const readings = (declared ? [declared] : DELIMITERS).map((delimiter) => {
    async function* batches(): AsyncGenerator<Row[]> {
      const splitter = new RowSplitter(delimiter, file);
      for await (const piece of text()) yield withoutDeclaration(splitter.write(piece));
      yield splitter.end();
      const { count, line } = splitter.swallowed;
      if (count === 0) return;
      const lost = `${counted(count, 'line')} that seem to be rows of their own, but were read as part of a cell`;
      options.notice(
        warning(
          `${printable(file)}:${line}: quotes, from this line on, enclose ${lost}. If a quote is stray, remove it.`,
        ),
      );
    }
    const { rows, fault } = splitStart(new RowSplitter(delimiter, file), start, whole);
    const head = withoutDeclaration(rows);
    const table: Table = {
      file,
      delimiter,
      head,
      batches,
      sample: (signal) => (whole ? sampleOfRows([head], signal) : sampleOfText(text(), { head, delimiter }, signal)),
    };
    return { table, fault, evenness: evenness(table.head) };
  });

  // Under a wrong delimiter, quotes seem to stray. If no other delimiter splits the rows, they really do.
  const splitting = readings.filter(({ fault, evenness }) => !fault && evenness > 0);
  const present = readings.filter(({ table }) => start.includes(table.delimiter!));
  const fault = (present.length > 0 ? present : readings).findLast((reading) => reading.fault)?.fault;
  if (fault && !splitting.some(({ table, evenness }) => evenness > table.head.length / 2)) throw fault;
  if (splitting.length === 0) return readings.slice(-1).map(({ table }) => table);
  return splitting.sort((a, b) => b.evenness - a.evenness).map(({ table }) => table);
}

async function startOf(text: AsyncIterable<string>): Promise<{ start: string; whole: boolean }> {
  let start = '';
  for await (const piece of text) {
    const enough = start.length > LONGEST_START || start.split(/[\r\n]+/, START_LINES).length === START_LINES;
    if (enough && piece !== '') return { start, whole: false };
    start += piece;
  }
  return { start, whole: true };
}

function splitStart(splitter: RowSplitter, start: string, whole: boolean): { rows: Row[]; fault?: InputError } {
  try {
    return { rows: splitter.write(start).concat(whole ? splitter.end() : []) };
  } catch (error) {
    if (error instanceof InputError) return { rows: [], fault: error };
    throw error;
  }
}

/** How many rows share the commonest number of cells, two or more. */
function evenness(rows: readonly Row[]): number {
  const rowsByWidth = new Map<number, number>();
  for (const { cells } of rows) rowsByWidth.set(cells.length, (rowsByWidth.get(cells.length) ?? 0) + 1);
  rowsByWidth.delete(1);
  return [...rowsByWidth.values()].reduce((a, b) => Math.max(a, b), 0);
}
