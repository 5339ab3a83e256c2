import { openBytes, type Bytes } from './bytes.js';
import { delimitedTables } from './delimited.js';
import { InputError, type Place } from './input-error.js';
import type { Row, Rows } from './row.js';
import { TABLE_LIMITS } from './table-limits.js';
import { listed, printable, quote } from '../text/wording.js';

/** How to read a CSV, TSV or xlsx file. Each is detected, and needed only where the file is ambiguous. */
export interface TableOptions {
  /** Of a text file with no byte-order mark, such as `windows-1250`. */
  readonly encoding?: string;
  /** The decimal mark, which settles whether `1,250` is above a thousand. */
  readonly decimal?: 'point' | 'comma';
  /** The order of day, month and year, which settles `01/02/2024`. */
  readonly dateOrder?: 'dmy' | 'mdy' | 'ymd';
  /** A workbook's sheet, by name or by number from 1. */
  readonly sheet?: string | number;
}

export interface ReadOptions extends TableOptions {
  readonly notice: (message: string) => void;
}

/** Rows, with no word yet on which is the header. */
export interface Table {
  readonly file: string;
  /** Of a text file. */
  readonly delimiter?: string;
  /** Its name in a workbook. */
  readonly sheet?: string;
  /** The first rows: enough to tell the layout. */
  readonly head: readonly Row[];
  /** All rows, from the first, each time it is called. */
  batches(): Rows;
}

/**
 * Opens a CSV, TSV or xlsx file, whatever its extension. `recognise` finds the layout that the caller needs or throws
 * an `InputError`, and so picks among a text file's possible delimiters or a workbook's sheets.
 */
export async function openTable<Layout>(
  file: string,
  options: ReadOptions,
  recognise: (table: Table) => Layout,
): Promise<{ table: Table; layout: Layout }> {
  checkChoice('--decimal', options.decimal, ['point', 'comma']);
  checkChoice('--date-order', options.dateOrder, ['dmy', 'mdy', 'ymd']);
  const tables = (await tablesIn(file, options)).filter(({ head }) => head.length > 0);
  if (tables.length === 0) throw new InputError('is empty. Export or save it again.', { file });

  const found: { table: Table; layout: Layout }[] = [];
  const refusals: { rows: number; error: InputError }[] = [];
  for (const table of tables) {
    try {
      found.push({ table, layout: recognise(table) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusals.push({ rows: table.sheet ? table.head.length : 0, error });
    }
  }
  if (found.length === 0) throw refusals.sort((a, b) => b.rows - a.rows)[0].error;

  const sheets = found.flatMap(({ table }) => (table.sheet ? [quote(table.sheet)] : []));
  if (sheets.length > 1) {
    throw new InputError(`the sheets ${listed(sheets, { most: 8 })} all hold such data. Choose with --sheet.`, {
      file,
    });
  }
  if (sheets.length === 1 && tables.length > 1) {
    options.notice(`Read the sheet ${sheets[0]} of ${printable(file)}. Choose another with --sheet.`);
  }
  return found[0];
}

export function placeOf({ file }: Table, { line }: Row): Place {
  return { file, line };
}

/** Refuses an option's value unless it is one of the choices, or left out. */
export function checkChoice(flag: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw new InputError(`${flag} is ${quote(String(value))}, but must be ${listed(choices, { last: 'or' })}.`);
}

async function tablesIn(file: string, options: ReadOptions): Promise<Table[]> {
  const bytes = await openBytes(file, TABLE_LIMITS.fileBytes);
  if (await isZip(bytes)) {
    const { workbookTables } = await import('./workbook/workbook.js');
    return workbookTables(bytes, file, options.sheet);
  }
  if (options.sheet !== undefined) options.notice(`${printable(file)} is not a workbook, so it has no --sheet.`);
  // The file is decoded more than once, but its encoding is worth one notice.
  const said = new Set<string>();
  const notice = (message: string): void => {
    if (!said.has(message)) options.notice(message);
    said.add(message);
  };
  return delimitedTables(bytes, file, { encoding: options.encoding, notice });
}

async function isZip(bytes: Bytes): Promise<boolean> {
  for await (const chunk of bytes()) return chunk.toString('hex', 0, 4) === '504b0304';
  return false;
}
