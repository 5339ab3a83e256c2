// A wide history with a column for each period.
import { isDate, monthNamed, readDate, yearAndNumber } from '../../../input/dates.js';
import { topRows } from '../../../input/header.js';
import { isNumber, readNumber } from '../../../input/numbers.js';
import { filledCells, hasNoValue, type Cell, type Row } from '../../../input/row.js';
import type { Table } from '../../../input/table.js';
import { DESCRIPTION, SUMMARY } from './names.js';
import { Columns, type ColumnOptions } from './columns.js';
import type { LogSchema } from './schema.js';
import { evenSlot, SLOTS } from '../../slots.js';

const NUMBERED =
  /^(?:(?:d|day|jour|tag|d[ií]a|w|wk|week|kw|s|semaine|semana|woche|m|month|mois|monat|mes|q|p|t|x|slot|p[eé]riod[eo]?)[ _-]?)?(\d{1,6})$/i;

/** Whether `label` comes right after `before`, as `Week 2` does after `Week 1`, and `Jan` after `Dec`. */
export function follows(label: Cell, before: Cell): boolean {
  const [number, earlier] = [periodNumber(label), periodNumber(before)];
  return number === earlier + 1 || (number === 1 && [4, 12, 52, 53].includes(earlier));
}

/** A row for each item. Labels that are `numbers` (years, serial dates, `Week 1`) must be evenly spaced to count. */
export function periodsAcross(table: Table, chosen: ColumnOptions, labels: 'dates' | 'numbers'): LogSchema | undefined {
  for (const header of topRows(table)) {
    const periods = labels === 'dates' ? (weekColumns(header) ?? datedColumns(header)) : numberedColumns(header);
    // A title such as "From, 2024-01-01, to, 2024-12-31" has dates too.
    if (!periods || !periods.quantities.some((column, i) => periods.quantities[i + 1] === column + 1)) continue;
    const columns = new Columns(table, header, chosen);
    const filled = periods.quantities.slice(0, 50).filter((column) => columns.top(column).length > 0);
    if (2 * filled.filter((column) => columns.mostly(column, isNumber)).length <= filled.length) continue;

    const [first, last] = [periods.quantities[0], periods.quantities.at(-1)!];
    const taken = new Set(periods.quantities);
    const others = [...header.cells.keys()].filter((column) => !taken.has(column));
    const leading = others.filter((column) => column < first && columns.top(column).length > 0);
    const item = columns.find('item') ?? (leading.length === 1 ? leading[0] : undefined);
    if (item === undefined) {
      if (leading.length === 0 || labels === 'numbers') continue;
      columns.refuse(
        'has periods across the top, but no column that is plainly the item. Give --item, by name or by number.',
      );
    }
    const stray = others.find(
      (column) =>
        column > first &&
        column < last &&
        !SUMMARY.test(columns.keys[column]) &&
        !isDate(header.cells[column]) &&
        columns.mostly(column, isNumber),
    );
    if (stray !== undefined) {
      columns.refuse(`${columns.title(stray)} stands among the periods, but is not one. Correct it, or remove it.`);
    }
    const description = columns.matching(DESCRIPTION).find((column) => column !== item);
    return { columns, item, price: columns.find('price'), description, ...periods };
  }
  return undefined;
}

type Periods = Pick<LogSchema, 'quantities' | 'numbered' | 'isInWeeks'>;

/** `202411, 202412, 202413`: years and numbers that pass 12. */
function weekColumns({ cells }: Row): Periods | undefined {
  const weeks = cells.map((cell) => yearAndNumber(cell)?.number ?? NaN);
  const quantities = [...cells.keys()].filter((column) => weeks[column] <= 53);
  const inTurn = quantities.every((column, i) => i === 0 || follows(weeks[column], weeks[quantities[i - 1]]));
  const isWeeks = quantities.length > 2 && inTurn && quantities.some((column) => weeks[column] > 12);
  return isWeeks ? { quantities, isInWeeks: true } : undefined;
}

/** The columns of the shortest period named, as `Q1 2024` after three months holds their sum. */
function datedColumns({ cells }: Row): Periods | undefined {
  const lengths = cells.map((cell) => {
    const moment = isNumber(cell) && !/^\d\d?\.\d{4}$/.test(String(cell)) ? undefined : anyReading(cell);
    return moment ? SLOTS.indexOf(moment.period) : Infinity;
  });
  const shortest = lengths.reduce((a, b) => Math.min(a, b), Infinity);
  return shortest < Infinity ? { quantities: [...cells.keys()].filter((c) => lengths[c] === shortest) } : undefined;
}

function numberedColumns(header: Row): Periods | undefined {
  const { cells } = header;
  if (filledCells(header).length < 3) return undefined;
  const dated = [...cells.keys()].filter(
    (column) => !Number.isNaN(readNumber(cells[column], 'point')) && isDate(cells[column]),
  );
  const days = dated.map((column) => readDate(cells[column])!.day);
  const rises = days.every((day, i) => i === 0 || (day > days[i - 1] && day - days[i - 1] <= 4));
  if (dated.length > 1 && (rises || evenSlot(days))) return { quantities: dated };

  const quantities = [...cells.keys()].filter((column) => !Number.isNaN(periodNumber(cells[column])));
  const inTurn = quantities.every((column, i) => i === 0 || follows(cells[column], cells[quantities[i - 1]]));
  return quantities.length > 2 && inTurn ? { quantities, numbered: true } : undefined;
}

function anyReading(cell: Cell): ReturnType<typeof readDate> {
  if (hasNoValue(cell) || !/\d\d/.test(String(cell))) return undefined;
  return readDate(cell, 'dmy') ?? readDate(cell, 'mdy') ?? readDate(cell, 'ymd');
}

/** NaN for a label that is neither a number nor a month's name. */
function periodNumber(label: Cell): number {
  const text = String(label);
  return Number(NUMBERED.exec(text)?.[1] ?? (/^\p{L}{3,10}\.?$/u.test(text) ? monthNamed(text.replace('.', '')) : NaN));
}
