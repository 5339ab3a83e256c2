// One reading of a log's lines: what they add up to, and what was odd about them.
import { basename } from 'node:path';
import { InputError } from '../../input/input-error.js';
import { mentionsTotal } from '../../input/row.js';
import type { ReadOptions } from '../../input/table.js';
import { warning } from '../../text/warning.js';
import { counted, listed, printable, quote } from '../../text/wording.js';
import type { Slot } from '../slots.js';
import { isLong, type LogSchema } from './columns/schema.js';
import { measureWatches } from './doubts/measures.js';
import { shortLineWatches } from './doubts/short-lines.js';
import { skippedNotices } from './doubts/skipped.js';
import { statusWatches } from './doubts/statuses.js';
import { SwappedDates } from './doubts/swapped-dates.js';
import { LineReader } from './lines.js';
import { subtotalsAmong } from './subtotals.js';
import { Tally, type ItemTally } from './tally.js';
import { Timeline, type Calendar } from './timeline.js';
import { conditionsOf } from './where.js';

export interface LineOptions extends ReadOptions {
  readonly slot?: Slot;
  readonly where?: unknown;
  readonly sign?: 'positive' | 'negative';
}

export interface ReadLog {
  readonly items: readonly ItemTally[];
  readonly prices: ReadonlyMap<ItemTally, number | null>;
  readonly calendar: Calendar;
  /** Which columns were read. */
  readonly reading: string;
  readonly notices: readonly string[];
}

/** The share of the lines that may lack a date. More is a wrong column, or a wrong export. */
const MOST_UNDATED = 0.1;

export async function readLog(
  schema: LogSchema,
  options: LineOptions,
  signal?: AbortSignal,
  sign: 1 | -1 = options.sign === 'negative' ? -1 : 1,
): Promise<ReadLog> {
  const { file } = schema.columns.table;
  const later: string[] = [];
  const notice = (message: string): void => void later.push(message);
  const conditions = conditionsOf(options.where, schema.columns);
  const watches = [
    ...shortLineWatches(schema),
    ...(schema.date === undefined || schema.numbered || schema.dateParts ? [] : [new SwappedDates()]),
    ...(isLong(schema) ? [...statusWatches(schema, conditions), ...measureWatches(schema)] : []),
  ];
  const timeline = new Timeline(schema, options.slot, notice);
  const tally = new Tally(schema, timeline, watches);
  const reader = new LineReader(schema, { conditions, sign }, { ...options, notice }, signal);
  await reader.read(tally);
  if (!options.sign && sign > 0 && (tally.odd.get('sign')?.count ?? 0) > tally.lines)
    return readLog(schema, options, signal, -1);

  const undated = tally.odd.get('date');
  if (undated && undated.count > MOST_UNDATED * (tally.lines + undated.count)) {
    const more = undated.count > 1 ? `, as do ${counted(undated.count - 1, 'other line')}` : '';
    throw new InputError(`this line has a quantity, but no date${more}. Give it one, remove it, or check --date.`, {
      file,
      line: undated.line,
    });
  }
  const reading = describe(schema);
  const skipped = skippedNotices(tally, schema, sign, options.sign !== undefined);
  const unmet = conditions.flatMap((condition) => condition.notices());
  if (tally.items.size === 0) {
    const flags = listed([
      '--item',
      '--quantity',
      ...(options.sign ? ['--sign'] : []),
      ...(conditions.length > 0 ? ['--where'] : []),
    ]);
    const found = [reading, skipped[0], ...unmet.map((text) => text.replace(/^Warning: in/, 'In')), `Check ${flags}.`];
    const remedy = skipped.length > 0 ? found.join(' ') : 'Export it again, with its lines.';
    throw new InputError(`has no line with an item and a ${sign > 0 ? 'positive' : 'negative'} quantity. ${remedy}`, {
      file,
    });
  }
  const sums = leaveOutSums(tally, schema);
  const calendar = tally.calendar();
  const doubts = isLong(schema) ? (schema.roles?.doubts ?? []).map((doubt) => doubt(tally.lines)) : [];
  const warnings = [...doubts, ...watches.flatMap((watch) => watch.warnings())].map(warning);
  const prices = await medianPrices(tally, reader);
  const notices = [...skipped, ...leftOutNotices(schema), ...sums, ...unmet, ...warnings, ...later];
  return { items: [...tally.items.values()], prices, calendar, reading, notices };
}

function leaveOutSums({ items }: Tally, schema: LogSchema): string[] {
  const sums = subtotalsAmong([...items.values()], !isLong(schema));
  if (sums.length === 0) return [];
  for (const { name } of sums) items.delete(name);
  const names = listed(
    sums.map(({ name }) => quote(name)),
    { most: 3 },
  );
  if (sums.every(({ name }) => mentionsTotal(name))) return [`Left out ${names}, as the sum of other items.`];
  const units = sums.reduce((sum, item) => [...item.units.values()].reduce((a, b) => a + b, sum), 0);
  return [
    warning(
      `left out ${names}, with ${counted(Math.round(units), 'unit')}, as in every period that is the sum of the items ` +
        'beside it. If it is an item, move it away from them.',
    ),
  ];
}

function leftOutNotices({ columns, leftOut = [], roles }: LogSchema): string[] {
  if (leftOut.length === 0) return [];
  const names = listed(
    leftOut.map((column) => columns.title(column)),
    { most: 8 },
  );
  const note = `Left out ${names}, which ${leftOut.length > 1 ? 'hold' : 'holds'} no units.`;
  const [item, quantity] = [roles?.taken.item?.profile, roles?.taken.quantity?.profile];
  // With few columns of numbers, and none with a gap, the text may name the items of a long log.
  const numbers = columns.profiles.filter(({ column, isNumeric }) => isNumeric && !leftOut.includes(column));
  const mayBeLong =
    item &&
    quantity &&
    leftOut.includes(item.column) &&
    numbers.length <= 3 &&
    numbers.every(({ positives, cells }) => positives.length === cells.length);
  if (!mayBeLong) return [note];
  return [
    note,
    warning(
      `the items of all rows were taken from the header. If ${columns.title(item.column)} names them, give --item ${item.column + 1}.`,
    ),
  ];
}

async function medianPrices(tally: Tally, reader: LineReader): Promise<Map<ItemTally, number | null>> {
  const medians = new Map<ItemTally, number | null>();
  for (;;) {
    for (const item of tally.items.values()) {
      const median = item.prices?.finish();
      if (median === undefined) continue;
      medians.set(item, median);
      item.prices = undefined;
    }
    if (![...tally.items.values()].some(({ prices }) => prices)) return medians;
    await reader.read({
      order: ({ item, price }) => price >= 0 && tally.itemOf(item)?.prices?.add(price),
      listed: () => undefined,
      skip: () => undefined,
    });
  }
}

function describe({ columns, date, dateParts, item, quantities, price, isTotal }: LogSchema): string {
  const titles = quantities.length > 1 ? [quantities[0], quantities.at(-1)!] : quantities;
  const range = titles.map((column) => columns.title(column)).join(' to ');
  const from = (role: string, column?: number): string =>
    column === undefined ? `no ${role}` : `${role} from ${columns.title(column)}`;
  const dates = dateParts
    ? `date from ${(Object.values(dateParts) as number[]).map((column) => columns.title(column)).join(' + ')}`
    : from('date', date);
  let parts = [dates, from('item', item), range ? `quantity from ${range}` : 'one unit a line'];
  if (date === undefined)
    parts = [from('item', item), `${counted(quantities.length, 'period')} across the top (${range})`];
  if (item === undefined) parts = [dates, `${counted(quantities.length, 'item')} across the top (${range})`];
  const prices = `${from('price', price)}${isTotal ? ' over the quantity' : ''}`;
  return `Read ${printable(basename(columns.table.file))} with ${listed([...parts, prices])}.`;
}
