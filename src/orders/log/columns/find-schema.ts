// Tells which of the three shapes a log has, and where its parts are.
import { columnNames } from '../../../input/header.js';
import type { Cell } from '../../../input/row.js';
import type { Table } from '../../../input/table.js';
import { listed } from '../../../text/wording.js';
import { Columns, type ColumnOptions } from './columns.js';
import { headerOf, isFullDate } from './header-row.js';
import { itemsAcross } from './items-across.js';
import { Roles } from './roles.js';
import { DESCRIPTION, NAMES, PERIOD, ROLES, SHIPPED, TIME_OF_DAY } from './names.js';
import { periodsAcross } from './periods-across.js';
import { isLong, type LogSchema } from './schema.js';

/** An item with a lower score has neither a name nor a price to speak for it, and may be a remark in a wide log. */
const SURE_ITEM = 2.5;

export async function findSchema(
  table: Table,
  chosen: ColumnOptions & { readonly shipped?: string | number },
  signal?: AbortSignal,
): Promise<LogSchema> {
  const schema = await findShape(table, chosen, signal);
  if (chosen.shipped === undefined) return schema;
  const { columns, date } = schema;
  if (!isLong(schema)) columns.refuse('has no line for each order, and so no dates of shipment. Leave out --shipped.');
  const shipped = columns.resolve('shipped', chosen.shipped);
  if (shipped === date)
    columns.refuse(
      `${columns.title(date!)} cannot be both the date and the date of shipment. Check --date and --shipped.`,
    );
  return { ...schema, shipped };
}

/** Among the sheets of a workbook, one with usual names goes before one that only its cells speak for. */
export function plainness({ roles, leftOut }: LogSchema): number {
  const item = roles?.taken.item;
  return Number(leftOut ? leftOut.length === 0 : !roles || (item!.hasUsualName && !roles.parts));
}

/** The name of a column that seems to hold the dates of shipment. */
export function likelyShipColumn(schema: LogSchema): string | undefined {
  const { columns, date } = schema;
  if (!isLong(schema)) return undefined;
  const column = SHIPPED.flatMap((name) => columns.matching(name)).find(
    (other) => other !== date && columns.mostly(other, isFullDate),
  );
  return column === undefined ? undefined : columns.name(column);
}

async function findShape(table: Table, chosen: ColumnOptions, signal?: AbortSignal): Promise<LogSchema> {
  const mayBeAcross = chosen.date === undefined && chosen.quantity === undefined;
  const across = (labels: 'dates' | 'numbers'): LogSchema | undefined =>
    mayBeAcross ? periodsAcross(table, chosen, labels) : undefined;
  const dated = across('dates');
  if (dated) return dated;

  const { header, named } = headerOf(table, chosen);
  const columns = new Columns(table, header, chosen, { named, sample: await table.sample(signal) });
  const roles = new Roles(columns);
  const { date, item } = roles.taken;
  const isSure =
    columns.isGiven('item') || (named && item !== undefined && (item.hasUsualName || item.score >= SURE_ITEM));
  if (date && isSure) return longSchema(columns, roles);

  const mayBeWide = [chosen.item, chosen.quantity, chosen.price].every((choice) => choice === undefined);
  const wide = (date ? undefined : across('numbers')) ?? (mayBeWide ? itemsAcross(columns, roles) : undefined);
  if (wide) return wide;
  if (!named) {
    columns.refuse('there is no header. Say which column is which, by number, as in --date 1 --item 2 --quantity 3.');
  }
  if (date && item) return longSchema(columns, roles);
  const missing = [...(date ? [] : ['date']), ...(item ? [] : ['item'])];
  return columns.refuse(
    `found no ${listed(missing, { last: 'or' })} column among ${columnNames(header)}. ` +
      `Give ${listed(missing.map((role) => `--${role}`))}, by name or by number from 1.`,
  );
}

function longSchema(columns: Columns, roles: Roles): LogSchema {
  const taken = ROLES.map((role) => roles.taken[role]?.profile.column);
  const [date, item, quantity, price] = taken;
  const twice = taken.findIndex((column, role) => column !== undefined && taken.indexOf(column) < role);
  if (twice >= 0) {
    const [first, second] = [ROLES[taken.indexOf(taken[twice])], ROLES[twice]];
    columns.refuse(
      `${columns.title(taken[twice]!)} cannot be both the ${first} and the ${second}. Check --${first} and --${second}.`,
    );
  }
  const other = (name: RegExp): number | undefined => columns.matching(name).find((column) => !taken.includes(column));
  // Beside a column of years, a month's number is only part of a date.
  const periods = columns.matching(PERIOD);
  const isCount = (cell: Cell): boolean => /^\d{1,3}$/.test(String(cell));
  return {
    columns,
    roles,
    date,
    dateParts: roles.parts,
    item,
    quantities: quantity === undefined ? [] : [quantity],
    price,
    isTotal: roles.taken.price?.isTotal,
    description: other(DESCRIPTION) ?? other(NAMES.item[6]) ?? other(NAMES.item[4]),
    time: other(TIME_OF_DAY),
    order: roles.order?.column,
    numbered: !roles.parts && periods.length === 1 && periods[0] === date && columns.mostly(date, isCount),
    isInWeeks: roles.isInWeeks,
  };
}
