// Reads a log with a line for each visit: its date, its buffer, and the units that it found.
import { judgeDates, notADate } from '../../input/date-order.js';
import { dateReader, isDate } from '../../input/dates.js';
import { judgeNumbers, notANumber } from '../../input/decimal-mark.js';
import { bestRow, bodyRows, columnKey, columnNames, firstFullRow } from '../../input/header.js';
import { InputError } from '../../input/input-error.js';
import { isNumber, readNumber } from '../../input/numbers.js';
import { cellAt, hasNoValue, isComment, nameIn, saysTotal, type Cell, type Row } from '../../input/row.js';
import { openTable, placeOf, type ReadOptions, type Table } from '../../input/table.js';
import { LIMITS } from '../../model/limits.js';
import type { Model } from '../../model/records.js';
import { Columns, type ColumnOptions } from '../../orders/log/columns/columns.js';
import { containing, exactly, NAMES } from '../../orders/log/columns/names.js';
import { warning } from '../../text/warning.js';
import { counted, grouped, listed, printable, quote } from '../../text/wording.js';
import type { Today } from './calendar.js';
import { nameColumnOf } from './name-column.js';
import { someNames } from './state.js';

export interface Visit {
  readonly buffer: number;
  readonly slotsAgo: number;
  /** NaN where the log does not say. */
  readonly found: number;
}

type Options = ReadOptions & Omit<ColumnOptions, 'price'>;
type Schema = { readonly columns: Columns } & Readonly<Record<'date' | 'item' | 'quantity', number>>;

const DATE_NAMES = [containing('visit|refill|servic', 'next'), ...NAMES.date];
const FOUND_NAMES = [
  containing('found'),
  exactly('(units|items|qty|quantity)?(cleared|collected|(re)?fill(ed)?|restocked|sold|vends?|waiting)(units|qty)?'),
  ...NAMES.quantity,
];
const FORM = 'A log of visits has a line for each, with its date, its buffer and the units found.';

/** The visits up to today, oldest first. A buffer's lines in one slot are one visit. */
export async function readVisits(file: string, model: Model, today: Today, options: Options): Promise<Visit[]> {
  const { table, schema } = await openTable(file, options, (candidate) => findSchema(candidate, model, options));
  const { columns, date, item, quantity } = schema;
  const body = (): AsyncIterable<readonly Row[]> => bodyRows(table, columns.header);
  const dates = await judgeDates(table, body(), { columns: [date] }, options);
  const numbers = await judgeNumbers(table, body(), { columns: [quantity], labels: [item, date] }, options);
  const readDate = dateReader(dates.order);
  const positions = new Map(model.buffers.map(({ name }, position) => [nameIn(name), position]));
  const byBuffer = Array.from({ length: model.buffers.size }, () => new Map<number, number>());
  const unknown = new Set<string>();
  const lines = { used: 0, unknown: 0, later: 0, uncounted: 0 };

  const read = (row: Row): void => {
    const refuse = (message: string): never => {
      throw new InputError(message, placeOf(table, row));
    };
    const [name, dateCell, foundCell] = [nameIn(cellAt(row, item)), cellAt(row, date), cellAt(row, quantity)];
    const buffer = positions.get(name);
    if (buffer === undefined) {
      if (isComment(row) || row.cells.some(saysTotal)) return;
      if (unknown.size < 1000) unknown.add(name);
      return void lines.unknown++;
    }
    const moment = readDate(dateCell) ?? refuse(notADate(dateCell, dates));
    if (today.unit === 'hour' && moment.hour === undefined)
      refuse(`the date is ${quote(String(dateCell))}, but a slot is an hour. Add the time.`);
    const slotsAgo = today.slotsSince(moment);
    if (slotsAgo < 0) return void lines.later++;
    const found = hasNoValue(foundCell) ? NaN : readNumber(foundCell, numbers.decimal);
    if (hasNoValue(foundCell)) lines.uncounted++;
    else if (Number.isNaN(found)) refuse(notANumber('the number of units found', foundCell, numbers));
    else if (found < 0 || found > LIMITS.capacity)
      refuse(`the units found are ${foundCell}, but must be from 0 to ${grouped(LIMITS.capacity)}. Check --quantity.`);
    byBuffer[buffer].set(slotsAgo, (byBuffer[buffer].get(slotsAgo) ?? 0) + found);
    lines.used++;
  };
  for await (const batch of body()) batch.forEach(read);

  if (lines.used === 0) {
    const why =
      lines.later > 0 ? 'is on or before --today. Check that date' : 'names a buffer of the model. Check --item';
    throw new InputError(`no visit ${why}.`, { file });
  }
  const [dated, named, found] = [date, item, quantity].map((column) => columns.title(column));
  const notices = [
    `Read ${counted(lines.used, 'visit')} from ${printable(file)}: the date in ${dated}, the buffer in ${named} and the units found in ${found}.`,
    lines.later > 0 && `Left out ${counted(lines.later, 'line')} dated after --today.`,
    lines.unknown > 0 &&
      warning(
        `Left out ${counted(lines.unknown, 'line')} for ${someNames([...unknown])}, which the model does not have.`,
      ),
    lines.uncounted > 0 &&
      warning(
        `No units are given on ${counted(lines.uncounted, 'line')}. Those count as visits, but say nothing of demand. Write 0 where none were found.`,
      ),
  ];
  for (const notice of notices) if (notice) options.notice(notice);
  return byBuffer
    .flatMap((own, buffer) => Array.from(own, ([slotsAgo, found]) => ({ buffer, slotsAgo, found })))
    .sort((one, other) => other.slotsAgo - one.slotsAgo);
}

function findSchema(table: Table, model: Model, options: Options): Schema {
  const usual = [...DATE_NAMES, ...FOUND_NAMES, ...NAMES.item];
  const isUsual = (cell: Cell): boolean => usual.some((name) => name.test(columnKey(cell)));
  const score = ({ cells }: Row): number => (cells.some(isDate) || !cells[1] ? 0 : cells.filter(isUsual).length);
  const columns = new Columns(table, bestRow(table, score) ?? firstFullRow(table), options);
  const item =
    nameColumnOf(columns, model, undefined) ??
    columns.refuse(`none of the columns ${columnNames(columns.header)} holds the model's buffers. ${FORM}`);
  const find = (
    role: 'date' | 'quantity',
    names: RegExp[],
    passes: (cell: Cell) => boolean,
    taken: number[],
  ): number => {
    const given = columns.given(role);
    if (given !== undefined) return given;
    const able = [...columns.keys.keys()].filter((column) => !taken.includes(column) && columns.mostly(column, passes));
    const named = names.map((name) => able.filter((column) => name.test(columns.keys[column])));
    const best = named.find((some) => some.length > 0) ?? able;
    if (best.length === 1) return best[0];
    const what = role === 'date' ? 'the dates' : 'the units found';
    if (best.length === 0) return columns.refuse(`no column holds ${what}. ${FORM} Name it with --${role}.`);
    const titles = best.map((column) => columns.title(column));
    return columns.refuse(`${listed(titles, { most: 6, last: 'or' })} could hold ${what}. Choose with --${role}.`);
  };
  const date = find('date', DATE_NAMES, isDate, [item]);
  if (isDate(cellAt(columns.header, date)))
    columns.refuse('this line is a visit, and no header. Add one above it, such as date,buffer,found.');
  return { columns, item, date, quantity: find('quantity', FOUND_NAMES, isNumber, [item, date]) };
}
