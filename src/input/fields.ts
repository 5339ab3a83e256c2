import { distance } from 'fastest-levenshtein';
import { judgeNumbers, type NumberStyle } from './decimal-mark.js';
import { bestRow, bodyRows, columnKey, columnNames, firstFullRow } from './header.js';
import { InputError, type Fault } from './input-error.js';
import { ITEM_NAMES } from './item-names.js';
import { isNumber } from './numbers.js';
import { cellAt, isComment, saysTotal, type Cell, type Row } from './row.js';
import { openTable, placeOf, type ReadOptions, type Table } from './table.js';
import { TABLE_LIMITS } from './table-limits.js';
import { warning } from '../text/warning.js';
import { grouped, listed, printable, quote } from '../text/wording.js';

/** The columns that a sheet may have beside its names. */
export interface SheetForm<Field extends string> {
  /** Each field's usual spellings, as `columnKey` gives them. */
  readonly spellings: Readonly<Record<Field, RegExp>>;
  /** The fields whose cells are not single numbers. */
  readonly texts: readonly Field[];
  /** The fields whose columns may be the user's own, under the same name. One that does not fit is left out, with a warning. */
  readonly optional?: readonly Field[];
  /** The column of names, where the caller knows better than their header does. */
  readonly findNames?: (table: Table, header: Row, usual: number | undefined) => number | undefined;
  /** What to write, for a sheet that is not of this form. */
  readonly remedy: string;
}

/** A sheet with a row for each name, and a column for each field. */
export interface FieldSheet<Field extends string> {
  readonly table: Table;
  readonly header: Row;
  readonly nameColumn: number;
  readonly columns: ReadonlyMap<Field, number>;
  readonly rows: readonly Row[];
  readonly numbers: NumberStyle;
}

const NAMES = [/^(buffer|buffername|name)$/, ...ITEM_NAMES, /^id$/];
// Ordinary columns that are a letter or two from a field's name.
const NO_MISSPELLING = /^(date|state|country|county|account|amount|page|range|contents?type)$/;

/** Reads a whole sheet of this form. A column that is no field is a fault if it looks like one, else a notice. */
export async function readFields<Field extends string>(
  file: string,
  form: SheetForm<Field>,
  options: ReadOptions,
): Promise<FieldSheet<Field>> {
  const { table, schema } = await openTable(file, options, (candidate) => findFields(candidate, form));
  const { header, nameColumn } = schema;

  const rows: Row[] = [];
  const { sheetRows, sheetCells } = TABLE_LIMITS;
  let cells = 0;
  for await (const batch of bodyRows(table, header)) {
    for (const row of batch) {
      rows.push(row);
      cells += row.cells.length;
    }
    if (rows.length > sheetRows || cells > sheetCells) {
      const limit = rows.length > sheetRows ? `${grouped(sheetRows)} rows` : `${grouped(sheetCells)} cells`;
      throw new InputError(`has more than the limit of ${limit}. Split it.`, { file });
    }
  }
  const isAside = (row: Row): boolean => {
    const name = cellAt(row, nameColumn);
    if (row === rows.at(-1) && rows.length > 1 && (saysTotal(name) || (name === '' && row.cells.some(saysTotal)))) {
      options.notice(`${printable(file)}:${row.line}: left out the total row.`);
      return true;
    }
    if (row !== rows[0] || name !== '' || /\d/.test(row.cells.join())) return isComment(row);
    options.notice(`${printable(file)}:${row.line}: left out the row of units below the header.`);
    return true;
  };
  const body = rows.filter((row) => !isAside(row));
  if (body.length === 0) throw new InputError('has a header, but no rows below it.', placeOf(table, header));
  checkOtherColumns(table, { ...schema, table, rows: body }, form, options);

  const sheet = { ...schema, table, rows: body };
  return { ...sheet, ...(await judgeColumns(table, sheet, form, options)) };
}

/** Settles the decimal mark. Optional columns have a say only where the others have no marks, and cannot fail the sheet. */
async function judgeColumns<Field extends string>(
  table: Table,
  { nameColumn, columns, rows }: Omit<FieldSheet<Field>, 'numbers'>,
  { texts, optional = [] }: SheetForm<Field>,
  options: ReadOptions,
): Promise<Pick<FieldSheet<Field>, 'columns' | 'numbers'>> {
  const judge = (judged: [Field, number][]): Promise<NumberStyle> =>
    judgeNumbers(table, [rows], { columns: judged.map(([, column]) => column), labels: [nameColumn] }, options);
  const isMarked = (cell: Cell): boolean => typeof cell === 'string' && /[.,]/.test(cell) && isNumber(cell);
  const marked = [...columns].filter(
    ([field, column]) => !texts.includes(field) && rows.some((row) => isMarked(cellAt(row, column))),
  );
  const firm = [...columns].filter(([field]) => !texts.includes(field) && !optional.includes(field));
  if (marked.length === 0 || marked.some(([field]) => !optional.includes(field)))
    return { columns, numbers: await judge(firm) };
  try {
    return { columns, numbers: await judge(marked) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    options.notice(warning(`left out ${listed(marked.map(([field]) => field))}. ${error.message}`));
    const kept = [...columns].filter(([field]) => !marked.some(([left]) => left === field));
    return { columns: new Map(kept), numbers: await judge(firm) };
  }
}

function findFields<Field extends string>(
  table: Table,
  { spellings, remedy, optional = [], findNames }: SheetForm<Field>,
): Pick<FieldSheet<Field>, 'header' | 'nameColumn' | 'columns'> {
  const fields = Object.keys(spellings) as Field[];
  const fieldOf = (key: string): Field | undefined => fields.find((field) => spellings[field].test(key));
  const isKnown = (key: string): boolean => fieldOf(key) !== undefined || NAMES.some((name) => name.test(key));
  const header = bestRow(table, ({ cells }) => cells.map(columnKey).filter(isKnown).length) ?? firstFullRow(table);
  const keys = header.cells.map(columnKey);
  const refuse = (message: string): never => {
    throw new InputError(message, placeOf(table, header));
  };

  const usual = NAMES.map((name) => keys.findIndex((key) => name.test(key))).find((column) => column >= 0);
  const nameColumn = findNames ? findNames(table, header, usual) : usual;
  const columns = new Map<Field, number>();
  const given = keys.map((key, column) => (column === nameColumn ? undefined : fieldOf(key)));
  given.forEach((field, column) => {
    if (field === undefined) return;
    if (optional.includes(field) && given.indexOf(field) !== given.lastIndexOf(field)) return;
    const earlier = columns.get(field);
    if (earlier !== undefined) refuse(`columns ${earlier + 1} and ${column + 1} both give ${field}. Remove one.`);
    columns.set(field, column);
  });
  if (nameColumn === undefined) return refuse(`there is no column "name" among ${columnNames(header)}. ${remedy}`);
  if (nameColumn === usual && keys.lastIndexOf(keys[nameColumn]) !== nameColumn) {
    refuse(`two columns are called ${quote(String(header.cells[nameColumn]))}. Remove or rename one.`);
  }
  // Any list of items may have descriptions, so they do not make it a sheet of this form.
  if ([...columns.keys()].every((field) => field === 'description') && (keys.length > 1 || table.sheet)) {
    refuse(`none of the columns ${columnNames(header)} holds a known field. ${remedy}`);
  }
  return { header, nameColumn, columns };
}

function checkOtherColumns<Field extends string>(
  table: Table,
  { header, nameColumn, columns, rows }: Omit<FieldSheet<Field>, 'numbers'>,
  { spellings, optional = [] }: SheetForm<Field>,
  { notice }: ReadOptions,
): void {
  const used = new Set([nameColumn, ...columns.values()]);
  const absent = (Object.keys(spellings) as Field[]).filter((field) => !columns.has(field));
  const filled = new Set<number>();
  for (const { cells } of rows) cells.forEach((cell, column) => cell !== '' && filled.add(column));

  const faults: Fault[] = [];
  const ignored: string[] = [];
  for (const column of [...filled].filter((other) => !used.has(other)).sort((a, b) => a - b)) {
    const name = String(cellAt(header, column));
    const key = columnKey(name);
    const meant =
      absent.find((field) => spellings[field].test(key)) ?? absent.find((field) => resembles(key, columnKey(field)));
    if (meant === undefined) ignored.push(name === '' ? `number ${column + 1}` : quote(name));
    else if (optional.includes(meant)) {
      const why = spellings[meant].test(key)
        ? `another gives ${meant} too. Remove one`
        : `it is no field. If you meant ${meant}, rename it`;
      notice(warning(`${printable(table.file)}: left out the column ${quote(name)}, as ${why}.`));
    } else {
      const message = `the column ${quote(name)} is not a field. Did you mean ${meant}? If not, rename or remove it.`;
      faults.push({ ...placeOf(table, header), message });
    }
  }
  if (faults.length > 0) throw new InputError(faults);
  if (ignored.length === 0) return;
  const these = ignored.length === 1 ? 'the column' : 'the columns';
  notice(`${printable(table.file)}: left out ${these} ${listed(ignored, { most: 10 })}, which no field matches.`);
}

function resembles(key: string, field: string): boolean {
  if (NO_MISSPELLING.test(key)) return false;
  if (field.length > 6) return key.includes(field) || distance(key, field) <= 2;
  const letters = (word: string): string => [...word].sort().join('');
  return distance(key, field) <= 1 || letters(key) === letters(field);
}
