import { openBytes, peekPipe, startsWith, unpacked } from './bytes.js';
import { delimitedTables } from './delimited.js';
import { InputError, type Place } from './input-error.js';
import type { Row, Table } from './row.js';
import { TABLE_LIMITS } from './table-limits.js';
import { listed, printable, quote } from '../text/wording.js';

export type { Table };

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

/**
 * Opens a CSV, TSV, JSON Lines or xlsx file, whatever its extension. `recognise` finds the schema that the caller needs or throws
 * an `InputError`, and so picks among a text file's possible delimiters or a workbook's sheets. Of several sheets, only those
 * whose schemas have the highest `rank` are left to choose from.
 */
export async function openTable<Found>(
  file: string,
  options: ReadOptions,
  recognise: (table: Table) => Found | Promise<Found>,
  rank: (schema: Found) => number = () => 0,
): Promise<{ table: Table; schema: Found }> {
  checkChoice('--decimal', options.decimal, ['point', 'comma']);
  checkChoice('--date-order', options.dateOrder, ['dmy', 'mdy', 'ymd']);
  const tables = (await tablesIn(file, options)).filter(({ head }) => head.length > 0);
  if (tables.length === 0) throw new InputError('is empty. Export or save it again.', { file });

  let found: { table: Table; schema: Found }[] = [];
  const refusals: { rows: number; error: InputError }[] = [];
  for (const table of tables) {
    try {
      found.push({ table, schema: await recognise(table) });
      if (table.delimiter) break;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusals.push({ rows: table.sheet ? table.head.length : 0, error });
    }
  }
  if (found.length === 0) throw refusals.sort((a, b) => b.rows - a.rows)[0].error;

  const highest = found.reduce((most, { schema }) => Math.max(most, rank(schema)), -Infinity);
  found = found.filter(({ schema }) => rank(schema) === highest);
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

/** Whether `file` is a pipe that holds a table, and not YAML or JSON. Its name cannot tell. It can still be read after. */
export async function isPipedTable(file: string): Promise<boolean> {
  const start = await peekPipe(file);
  if (!start) return false;
  if (/^(504b0304|1f8b)/.test(start.toString('hex', 0, 4))) return true;
  // The marks that are looked for are ASCII in every encoding, but for the zero bytes of UTF-16.
  const text = start.toString('latin1').replace(/^[\xef\xbb\xbf\xfe\xff]+|\0/g, '');
  if (/^\s*["']?(servers|teams|buffers|version)["']?\s*:/m.test(text)) return false;
  const lines = text.split(/[\r\n]+/).filter((line) => !/^\s*(#|$)/.test(line));
  if (/^\s*\{/.test(lines[0] ?? ''))
    return lines.length > 1 && lines.slice(0, 2).every((line) => /^\{.*\}\s*$/.test(line));
  return lines.filter((line) => /[,;\t|]/.test(line)).length > lines.length / 2;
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
  const bytes = await unpacked(await openBytes(file, TABLE_LIMITS.fileBytes), file, TABLE_LIMITS.fileBytes);
  // The file is read more than once, but what is odd about it is worth one notice.
  const said = new Set<string>();
  const notice = (message: string): void => {
    if (!said.has(message)) options.notice(message);
    said.add(message);
  };
  if (await startsWith(bytes, '504b0304')) {
    const { workbookTables } = await import('./workbook/workbook.js');
    return workbookTables(bytes, file, { sheet: options.sheet, notice });
  }
  if (options.sheet !== undefined) notice(`${printable(file)} is not a workbook, so it has no --sheet.`);
  return delimitedTables(bytes, file, { encoding: options.encoding, notice });
}
