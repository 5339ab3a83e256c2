// A wide history with a column for each item.
import { isDate } from '../../../input/dates.js';
import { isNumber } from '../../../input/numbers.js';
import { saysTotal } from '../../../input/row.js';
import type { Columns } from './columns.js';
import { HINTS } from './hints.js';
import type { Roles } from './roles.js';
import { NAMES } from './names.js';
import { follows } from './periods-across.js';
import type { LogSchema } from './schema.js';

const REMARKS = /^(notes?|comments?|remarks?)$/;
/** Numbers that describe a row, and count nothing sold. */
const TRAITS =
  /^((order|ticket|transaction|receipt|invoice|row|store|shop|customer)(id|no|nr|num|number)?|id|index|unnamed\d+|(is)?(holiday|weekend|promo(tion)?|open)|temp(erature)?|rainfall|(grand)?total\w*|\w+total)$/;

export function itemsAcross(columns: Columns, roles: Roles): LogSchema | undefined {
  const { keys, header } = columns;
  const date = roles.taken.date?.profile.column;
  const labels = columns.top(date ?? 0).filter((cell) => !saysTotal(cell));
  const numbered =
    !roles.parts &&
    !roles.isInWeeks &&
    labels.length > 2 &&
    !isDate(labels[0]) &&
    labels.every((l, i) => !i || follows(l, labels[i - 1]));
  // Bare numbers in a column of no known name are more likely to count lines than periods.
  if (!columns.named || (date === undefined && (!numbered || isNumber(labels[0])))) return undefined;

  const parts = Object.values(roles.parts ?? {}) as number[];
  const others = [...keys.keys()].filter(
    (column) =>
      column !== (date ?? 0) &&
      !parts.includes(column) &&
      header.cells[column] !== '' &&
      !saysTotal(header.cells[column]) &&
      !REMARKS.test(keys[column]),
  );
  const ofLongLog = [NAMES.quantity[0], NAMES.quantity[1], NAMES.price[0], NAMES.price[1]];
  if (others.some((column) => ofLongLog.some((name) => name.test(keys[column])))) return undefined;
  const isText = (column: number): boolean => columns.top(column).length > 0 && !columns.mostly(column, isNumber);
  const isTrait = (column: number): boolean =>
    HINTS.calendar.test(keys[column]) ||
    (TRAITS.test(keys[column]) && !/^\w+total$/.test(keys[column])) ||
    isYears(columns, column);
  const leftOut = others.filter((column) => isText(column) || isTrait(column));
  const quantities = others.filter((column) => !leftOut.includes(column));

  const hasText = leftOut.some(isText);
  const repeats = !roles.parts && new Set(labels).size < labels.length;
  if (quantities.length < (hasText || repeats ? 2 : 1)) return undefined;
  if (
    (hasText || repeats) &&
    quantities.some((column) => [HINTS.quantity, HINTS.price].some((name) => name.test(keys[column])))
  )
    return undefined;
  // Rows that share a time are tickets, on which most items are missing, or the shops of a chain.
  if (repeats && !isSparse(columns, quantities) && (!hasText || roles.taken.item)) return undefined;
  return {
    columns,
    roles,
    date: date ?? 0,
    dateParts: roles.parts,
    isInWeeks: roles.isInWeeks,
    quantities,
    numbered,
    leftOut,
  };
}

function isYears(columns: Columns, column: number): boolean {
  const cells = columns.top(column);
  return (
    cells.length > 5 &&
    new Set(cells).size < cells.length / 3 &&
    cells.every((cell) => /^(199|20[0-4])\d$/.test(String(cell)))
  );
}

/** Whether every column has gaps. In a long log the item and the quantity have none. */
function isSparse(columns: Columns, quantities: readonly number[]): boolean {
  const sold = (column: number): number => columns.top(column).filter((cell) => Number(cell) !== 0).length;
  const full = quantities.filter((column) => sold(column) > 0.9 * columns.body.length);
  return full.length <= quantities.length / 5;
}
