import { notANumber } from '../input/decimal-mark.js';
import { readFields, type FieldSheet } from '../input/fields.js';
import { InputError, type Fault } from '../input/input-error.js';
import { readNumber } from '../input/numbers.js';
import { cellAt, nameIn, type Cell } from '../input/row.js';
import type { ReadOptions } from '../input/table.js';
import { printable, quote } from '../text/wording.js';
import { BUFFER_SHEET, CHANCES, PATHS, type Field } from './sheet-columns.js';

export interface BufferSheet {
  /** Each row as its entry would stand in a model file. Empty cells are left out, so that defaults apply. */
  readonly buffers: Record<string, unknown>[];
  /** The sheet's line for each entry. */
  readonly lines: number[];
}

const EMPTY = /^[-–—]?$/;
const UNLIMITED = /^(unlimited|no limit|infinite|infinity|inf|∞|illimitée?|unbegrenzt|ilimitad[ao])\.?$/i;

/** Reads a CSV, TSV or xlsx sheet with a buffer in each row. Ranges and required fields are the schema's to check. */
export async function readBufferSheet(file: string, options: ReadOptions): Promise<BufferSheet> {
  const sheet = await readFields(file, BUFFER_SHEET, options);
  const inPercent = new Set(CHANCES.filter((field) => isInPercent(sheet, field)));
  for (const field of inPercent) options.notice(`${printable(file)}: read ${field} in percent, as its header says.`);

  const faults: Fault[] = [];
  const buffers = sheet.rows.map((row) => {
    const name = nameIn(cellAt(row, sheet.nameColumn));
    const entry: Record<string, unknown> = name === '' ? {} : { name };
    const fault = (message: string): void => {
      faults.push({ file, line: row.line, message: name === '' ? message : `buffer ${quote(name)}: ${message}` });
    };
    for (const [field, column] of sheet.columns) {
      const cell = cellAt(row, column);
      if (typeof cell === 'string' && EMPTY.test(cell)) continue;
      const value = readField(field, inPercent.has(field) ? `${cell}%`.replace('%%', '%') : cell, sheet);
      if (value instanceof Unreadable) fault(value.message);
      else if (!setField(entry, PATHS[field], value)) fault('batch is given in two columns. Empty one of them.');
    }
    return entry;
  });
  if (faults.length > 0) throw new InputError(faults);
  return { buffers, lines: sheet.rows.map(({ line }) => line) };
}

class Unreadable {
  constructor(readonly message: string) {}
}

/** Under `Probability (%)`, 20 means 20%. But a workbook holds a cell that shows 20% as 0.2. */
function isInPercent({ header, columns, rows }: FieldSheet<Field>, field: Field): boolean {
  const column = columns.get(field);
  if (!/%|percent|pct/i.test(String(cellAt(header, column)))) return false;
  const isBare = (cell: Cell): boolean => (typeof cell === 'number' ? cell > 1 : /\d$/.test(cell));
  return rows.some((row) => isBare(cellAt(row, column)));
}

function readField(field: Field, cell: Cell, { numbers }: FieldSheet<Field>): unknown {
  const text = String(cell).normalize('NFKC');
  if (field === 'capacity' && UNLIMITED.test(text)) return 'unlimited';
  if (field === 'fillCurve') {
    const points = listIn(text).map(listedNumber);
    if (!points.some(Number.isNaN)) return points;
    return new Unreadable(`fillCurve is ${quote(text)}, but must be a list of chances, such as 0 0.5 0.7.`);
  }
  if (field === 'batchSizes') return sizesIn(text);
  if (field === 'batch' && /[:=]/.test(text)) {
    const sizes = sizesIn(text);
    return sizes instanceof Unreadable ? sizes : { sizes };
  }
  const value = readNumber(cell, numbers.decimal);
  if (!Number.isNaN(value)) return value;
  if (field === 'capacity' && !/\d/.test(text)) {
    return new Unreadable(`capacity is ${quote(text)}, but must be a number or the word unlimited.`);
  }
  return new Unreadable(notANumber(field, cell, numbers));
}

function sizesIn(text: string): Record<string, number> | Unreadable {
  const pairs = listIn(text.replace(/ ?[:=] ?/g, ':')).map((pair) => pair.split(':').map(listedNumber));
  const wellFormed = pairs.every((pair) => pair.length === 2 && !pair.some(Number.isNaN));
  if (wellFormed && new Set(pairs.map(([size]) => size)).size === pairs.length) {
    return Object.fromEntries(pairs as [number, number][]);
  }
  return new Unreadable(`batch sizes are ${quote(text)}, but must give each size once with its weight, as in 1:5 2:3.`);
}

/** Bare commas separate only where nothing else does: in `0 0,5 0,7` they are decimal marks. */
function listIn(text: string): string[] {
  const bare = text.replace(/^[[{(]|[\]})]$/g, '').replaceAll(' %', '%');
  const entries = bare.trim().split(/,?[\s;|]+/);
  return entries.length > 1 ? entries : entries[0].split(',');
}

function listedNumber(text: string): number {
  return readNumber(text, text.includes(',') ? 'comma' : 'point');
}

/** False if another column has already set the entry's batch. */
function setField(entry: Record<string, unknown>, path: readonly string[], value: unknown): boolean {
  if (path[0] === 'batch' && 'batch' in entry) return false;
  let holder = entry;
  for (const key of path.slice(0, -1)) holder = (holder[key] ??= {}) as Record<string, unknown>;
  holder[path[path.length - 1]] = value;
  return true;
}
