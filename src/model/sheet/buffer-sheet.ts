import { readFields, type FieldSheet } from '../../input/fields.js';
import { InputError, type Fault } from '../../input/input-error.js';
import { cellAt, nameIn, type Cell } from '../../input/row.js';
import type { ReadOptions } from '../../input/table.js';
import { warning } from '../../text/warning.js';
import { printable, quote } from '../../text/wording.js';
import type { Flaw } from '../flaw.js';
import { readCell, Unreadable, type ColumnStyle } from './cells.js';
import { BUFFER_SHEET, CHANCES, PATHS, type Field } from './columns.js';

export interface BufferSheet {
  /** Each row as its entry would stand in a model file. Empty cells are left out, so that defaults apply. */
  readonly buffers: Record<string, unknown>[];
  /** The sheet's line for each entry. */
  readonly lines: number[];
  /** Takes out of `buffers` the optional columns that have any of these flaws, and says whether there were any. */
  readonly leaveOutMisfits: (flaws: readonly (Flaw & Fault)[]) => boolean;
}

const EMPTY = /^[-–—]?$/;

/** Reads a CSV, TSV or xlsx sheet with a buffer in each row. Ranges and required fields are the schema's to check. */
export async function readBufferSheet(file: string, options: ReadOptions): Promise<BufferSheet> {
  const sheet = await readFields(file, BUFFER_SHEET, options);
  const styles = stylesOf(sheet);
  for (const [field, { isInPercent }] of styles)
    if (isInPercent) options.notice(`${printable(file)}: read ${field} in percent, as its header says.`);

  const faults: (Flaw & Fault)[] = [];
  const buffers = sheet.rows.map((row, position) => {
    const name = nameIn(cellAt(row, sheet.nameColumn));
    const entry: Record<string, unknown> = name === '' ? {} : { name };
    const fault = (field: Field, why: string): void => {
      const message = name === '' ? why : `buffer ${quote(name)}: ${why}`;
      faults.push({ file, line: row.line, message, path: ['buffers', position, field] });
    };
    for (const [field, column] of sheet.columns) {
      const cell = cellAt(row, column);
      if (typeof cell === 'string' && EMPTY.test(cell)) continue;
      const value = readCell(field, cell, styles.get(field)!);
      if (value instanceof Unreadable) fault(field, value.message);
      else if (!setField(entry, PATHS[field], value)) fault(field, 'batch is given in two columns. Empty one of them.');
    }
    return entry;
  });

  const optional = new Set<unknown>(BUFFER_SHEET.optional!.filter((field) => sheet.columns.has(field)));
  const leaveOutMisfits: BufferSheet['leaveOutMisfits'] = (flaws) => {
    const before = optional.size;
    for (const { path, message, ...place } of flaws) {
      if (path[0] !== 'buffers' || place.file !== file || !optional.delete(path[2])) continue;
      for (const entry of buffers) delete entry[path[2]];
      const header = String(cellAt(sheet.header, sheet.columns.get(path[2] as Field)));
      options.notice(
        warning(
          `${printable(file)}:${place.line}: left out the whole column ${quote(header)}, as its values do not fit the field ${path[2]}. To use it, correct them: ${message}`,
        ),
      );
    }
    return optional.size < before;
  };
  const firm = faults.filter(({ path }) => !optional.has(path[2]));
  if (firm.length > 0) throw new InputError(firm.map(({ line, message }) => ({ file, line, message })));
  leaveOutMisfits(faults);
  return { buffers, lines: sheet.rows.map(({ line }) => line), leaveOutMisfits };
}

function stylesOf(sheet: FieldSheet<Field>): Map<Field, ColumnStyle> {
  let names: Set<string> | undefined;
  const isBuffer = (name: string): boolean =>
    (names ??= new Set(sheet.rows.map((row) => nameIn(cellAt(row, sheet.nameColumn))))).has(name);
  return new Map(
    [...sheet.columns.keys()].map((field) => [
      field,
      { numbers: sheet.numbers, isBuffer, isInPercent: CHANCES.includes(field) && isInPercent(sheet, field) },
    ]),
  );
}

/** Under `Probability (%)`, 20 means 20%. But a workbook holds a cell that shows 20% as 0.2. */
function isInPercent({ header, columns, rows }: FieldSheet<Field>, field: Field): boolean {
  const column = columns.get(field);
  if (!/%|percent|pct/i.test(String(cellAt(header, column)))) return false;
  const isBare = (cell: Cell): boolean => (typeof cell === 'number' ? cell > 1 : /\d$/.test(cell));
  return rows.some((row) => isBare(cellAt(row, column)));
}

/** False if another column has already set the entry's batch. */
function setField(entry: Record<string, unknown>, path: readonly string[], value: unknown): boolean {
  if (path[0] === 'batch' && 'batch' in entry) return false;
  let holder = entry;
  for (const key of path.slice(0, -1)) holder = (holder[key] ??= {}) as Record<string, unknown>;
  holder[path[path.length - 1]] = value;
  return true;
}
