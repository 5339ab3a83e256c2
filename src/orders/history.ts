import { basename } from 'node:path';
import { InputError } from '../input/input-error.js';
import { saysTotal } from '../input/row.js';
import { checkChoice, openTable, type TableOptions } from '../input/table.js';
import { counted, grouped, listed, printable, quote } from '../text/wording.js';
import type { ColumnCandidate } from './log/columns/candidate.js';
import { ROLES, type ColumnOptions } from './log/columns/columns.js';
import { currenciesOf } from './log/columns/currency.js';
import { shipmentsOf, type Shipment } from './log/shipments.js';
import { warning } from '../text/warning.js';
import { findSchema, likelyShipColumn, type LogSchema } from './log/columns/find-schema.js';
import { LineReader } from './log/lines.js';
import { SLOTS, type Slot } from './slots.js';
import { Tally, type ItemTally } from './log/tally.js';
import { Timeline, type Calendar } from './log/timeline.js';

/** How to read an order log. */
export interface LogOptions extends TableOptions, ColumnOptions {
  /** The length of a slot. Default: a day, unless the log's periods are longer. */
  readonly slot?: Slot;
  /** Only lines that meet every condition count: `Status!=Cancelled,Void` or `Store=North`. */
  readonly where?: string | readonly string[];
  /** The sign of the quantities that are demand. Default: positive, unless most lines are negative. */
  readonly sign?: 'positive' | 'negative';
  /** Throws an `InputError` in place of giving a warning. */
  readonly strict?: boolean;
}

export const LOG_OPTIONS = [...ROLES, 'slot', 'encoding', 'decimal', 'dateOrder', 'sheet', 'where', 'sign'] as const;

/** One item's demand, slot by slot. */
export interface ItemHistory {
  readonly name: string;
  readonly description: string;
  /** The median over its lines, if any has a price. */
  readonly price: number | null;
  /** The slots with demand, from 0 and ascending. */
  readonly slots: readonly number[];
  /** The whole units demanded in each of those. */
  readonly units: readonly number[];
  /** With `shipped`: its units by the slots, from 0, in which they were ordered and shipped. Null is never. */
  readonly shipments?: readonly Shipment[];
}

export interface History {
  readonly file: string;
  readonly calendar: Calendar;
  /** By name, in code-point order. */
  readonly items: readonly ItemHistory[];
  /** Which columns were read. */
  readonly reading: string;
  readonly candidates: readonly ColumnCandidate[];
  /** Whether any item has a price. */
  readonly hasPrices: boolean;
  /** The currency that the prices show, as a code such as EUR or a symbol. */
  readonly currency?: string;
  /** A column that seems to hold the dates of shipment. */
  readonly shipColumn?: string;
  readonly notices: readonly string[];
}

/** Reads an order log, long or wide, into each item's demand by slot. */
export async function readHistory(
  file: string,
  options: LogOptions & { readonly shipped?: string | number },
  signal?: AbortSignal,
): Promise<History> {
  checkChoice('--slot', options.slot, SLOTS);
  const notices: string[] = [];
  const notice = (message: string): void => void notices.push(message);
  const { schema } = await openTable(file, { ...options, notice }, (table) => findSchema(table, options));
  const timeline = new Timeline(schema, options.slot, notice);
  const tally = new Tally(schema, timeline);
  const reader = new LineReader(schema, { ...options, notice }, signal);
  await reader.read(tally);

  const reading = describe(schema);
  const skipped = describeSkipped(tally, schema);
  if (tally.items.size === 0) {
    const found = skipped ? `${reading} ${skipped} Check --item and --quantity.` : 'Export it again, with its lines.';
    throw new InputError(`has no line with an item and a positive quantity. ${found}`, { file });
  }
  notices.unshift(reading, ...(skipped ? [skipped] : []));
  const calendar = timeline.finish(tally.firstKey, tally.lastKey, reader.grid);
  const prices = await medianPrices(tally, reader);

  const rounded: string[] = [];
  const items = [...tally.items.values()].sort(byCodePoints).map((item): ItemHistory => {
    const keys = Array.from(Int32Array.from(item.units.keys()).sort());
    const exact = keys.map((key) => item.units.get(key)!);
    const units = exact.map((total) => Math.max(1, Math.round(total)));
    if (units.some((whole, i) => Math.abs(whole - exact[i]) > 1e-6)) rounded.push(quote(item.name));
    item.units.clear();
    const { name, description } = item;
    return {
      name,
      description,
      price: prices.get(item) ?? null,
      slots: keys.map((key) => calendar.position(key)),
      units,
      ...(item.shipments && { shipments: shipmentsOf(item.shipments, keys, units, calendar) }),
    };
  });

  if (rounded.length > 0) {
    notice(
      `Units are whole, so the slot totals of ${listed(rounded, { most: 3 })} were rounded, to at least 1. ` +
        'For goods sold by weight, export a smaller unit.',
    );
  }
  const total = items.find(({ name }) => saysTotal(name) || saysTotal(name.split(' ')[0]));
  if (total) notice(`${quote(total.name)} was taken for an item. If it holds sums, remove it from the file.`);
  const mangled = items.find(({ name }) => /^\d[.,]\d+E\+\d\d$/.test(name));
  if (mangled)
    notice(`${quote(mangled.name)} seems to be a long code that a spreadsheet has cut. Export codes as text.`);
  for (const [why, what] of [
    ['early', 'shipped before the order, and so counted as shipped at once'],
    ['untimed', 'shipped at no time of day, and so counted as shipped at midnight, or at once'],
  ] as const) {
    const found = tally.skipped.get(why);
    if (found)
      notice(warning(`${printable(file)}:${found.line}: ${counted(found.count, 'line')} ${what}. Check --shipped.`));
  }
  const currencies = schema.price === undefined ? [] : currenciesOf(schema.columns, schema.price);
  return {
    currency: currencies.length === 1 ? currencies[0] : undefined,
    shipColumn: likelyShipColumn(schema),
    file,
    calendar,
    items,
    reading,
    candidates: [],
    hasPrices: items.some(({ price }) => price !== null),
    notices,
  };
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
      skip: () => undefined,
    });
  }
}

/** `<` compares UTF-16 units, which puts an emoji before U+FF21. */
function byCodePoints({ name: a }: ItemTally, { name: b }: ItemTally): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

function describe({ columns, date, item, quantities, price }: LogSchema): string {
  const titles = quantities.length > 1 ? [quantities[0], quantities.at(-1)!] : quantities;
  const range = titles.map((column) => columns.title(column)).join(' to ');
  const from = (role: string, column?: number): string =>
    column === undefined ? `no ${role}` : `${role} from ${columns.title(column)}`;
  let parts = [from('date', date), from('item', item), range ? `quantity from ${range}` : 'one unit a line'];
  if (date === undefined)
    parts = [from('item', item), `${counted(quantities.length, 'period')} across the top (${range})`];
  if (item === undefined)
    parts = [from('date', date), `${counted(quantities.length, 'item')} across the top (${range})`];
  return `Read ${printable(basename(columns.table.file))} with ${listed([...parts, from('price', price)])}.`;
}

function describeSkipped({ skipped }: Tally, { date, item }: LogSchema): string {
  const line = date === undefined || item === undefined ? 'row' : 'line';
  const words = {
    item: (count: number) => `${counted(count, line)} with no item`,
    quantity: (count: number) => `${counted(count, line)} with no positive quantity`,
    negative: (count: number) => counted(count, 'negative quantity', 'negative quantities'),
    total: (count: number) => counted(count, 'total row'),
    price: (count: number) => counted(count, 'negative price'),
  };
  const parts = [...skipped].flatMap(([why, first]) =>
    why === 'early' || why === 'untimed'
      ? []
      : `${words[why](first.count)} (${first.count > 1 ? 'first ' : ''}on line ${grouped(first.line)})`,
  );
  return parts.length === 0 ? '' : `Skipped ${listed(parts)}.`;
}
