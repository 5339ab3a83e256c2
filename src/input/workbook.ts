import readWorkbook from 'read-excel-file/node';
import { tooLarge, type Bytes } from './bytes.js';
import { InputError } from './input-error.js';
import type { Cell, Row } from './row.js';
import type { Table } from './table.js';
import { TABLE_LIMITS } from './table-limits.js';
import { listed, quote } from './wording.js';
import { prepareWorkbook } from './workbook-parts.js';

const HEAD_ROWS = 2000;

/** The sheet asked for, or else every visible one. */
export async function workbookTables(bytes: Bytes, file: string, wanted?: string | number): Promise<Table[]> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of bytes()) {
    if ((size += chunk.length) > TABLE_LIMITS.workbookBytes) throw tooLarge(file, TABLE_LIMITS.workbookBytes);
    chunks.push(chunk);
  }
  const { sheets, hidden } = await sheetsIn(Buffer.concat(chunks), file);
  return choose(sheets, hidden, file, wanted).map(({ sheet, data }) => {
    const rows: Row[] = data
      .map((values, above) => ({ line: above + 1, cells: values.map(toCell) }))
      .filter(({ cells }) => cells.some((cell) => cell !== ''));
    return { file, sheet, head: rows.slice(0, HEAD_ROWS), batches: () => [rows] };
  });
}

interface Sheet {
  readonly sheet: string;
  readonly data: readonly (readonly unknown[])[];
}

async function sheetsIn(zip: Buffer, file: string): Promise<{ sheets: Sheet[]; hidden: boolean[] }> {
  try {
    const { archive, hidden } = await prepareWorkbook(zip, file);
    return { sheets: await readWorkbook(archive), hidden };
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError('is a damaged workbook. Open it and save it again, as .xlsx or CSV.', { file });
  }
}

function choose(sheets: Sheet[], hidden: boolean[], file: string, wanted?: string | number): Sheet[] {
  if (wanted === undefined) return sheets.filter((_, position) => !hidden[position]);
  const plain = (name: string | number): string => String(name).trim().toLowerCase();
  const named = typeof wanted === 'string' ? sheets.find(({ sheet }) => plain(sheet) === plain(wanted)) : undefined;
  const chosen = named ?? sheets[Number(wanted) - 1];
  if (chosen) return [chosen];
  const names = sheets.map(({ sheet }) => quote(sheet));
  throw new InputError(`has no sheet ${quote(String(wanted))}. Give --sheet ${listed(names, { last: 'or' })}.`, {
    file,
  });
}

function toCell(value: unknown): Cell {
  if (typeof value === 'string') return value;
  // A spreadsheet shows 15 digits; the rest is the noise of its arithmetic.
  if (typeof value === 'number') return Number.isInteger(value) ? value : Number(value.toPrecision(15));
  if (typeof value === 'boolean') return String(value);
  if (!(value instanceof Date)) return '';
  // A cell's date has no zone, and arrives as UTC. Its time may be a millisecond short of the second.
  const moment = new Date(Math.round(value.getTime() / 1000) * 1000);
  return Number.isNaN(moment.getTime()) ? '#DATE' : moment.toISOString().replace(/(T00:00:00)?\.000Z$/, '');
}
