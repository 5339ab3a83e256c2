import { InputError } from '../input/input-error.js';
import { saysTotal } from '../input/row.js';
import { checkChoice, openTable, type TableOptions } from '../input/table.js';
import { warning } from '../text/warning.js';
import { counted, listed, quote } from '../text/wording.js';
import type { ColumnCandidate } from './log/columns/candidate.js';
import type { ColumnOptions } from './log/columns/columns.js';
import { currenciesOf } from './log/columns/currency.js';
import { findSchema, likelyShipColumn, plainness } from './log/columns/find-schema.js';
import { ROLES } from './log/columns/names.js';
import { isLong, type LogSchema } from './log/columns/schema.js';
import { readLog, type LineOptions, type ReadLog } from './log/read-log.js';
import { shipmentsOf, type Shipment } from './log/shipments.js';
import type { ItemTally } from './log/tally.js';
import type { Calendar } from './log/timeline.js';
import { SLOTS, type Slot } from './slots.js';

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
  checkChoice('--sign', options.sign, ['positive', 'negative']);
  const ofFile: string[] = [];
  const reads = { ...options, notice: (message: string): void => void ofFile.push(message) };
  const opened = await openTable(file, reads, (table) => findSchema(table, options, signal), plainness);
  const { schema, log } = await readSurely(opened.schema, reads, signal);
  const { calendar, reading, prices } = log;
  const notices = [reading, ...log.notices, ...ofFile];

  const rounded: string[] = [];
  const items = log.items.toSorted(byCodePoints).map((item): ItemHistory => {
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
    notices.push(
      `Units are whole, so the slot totals of ${listed(rounded, { most: 3 })} were rounded, to at least 1. ` +
        'For goods sold by weight, export a smaller unit.',
    );
  }
  const currencies = schema.price === undefined ? [] : currenciesOf(schema.columns, schema.price);
  notices.push(...nameNotices(items), ...currencyWarnings(currencies));
  return {
    currency: currencies.length === 1 ? currencies[0] : undefined,
    shipColumn: likelyShipColumn(schema),
    file,
    calendar,
    items,
    reading,
    candidates: isLong(schema) ? (schema.roles?.candidates ?? []) : [],
    hasPrices: items.some(({ price }) => price !== null),
    notices,
  };
}

/** A price or a quantity that has no usual name is given up if it cannot be read, as the log may do without it. */
async function readSurely(
  schema: LogSchema,
  options: LineOptions,
  signal?: AbortSignal,
): Promise<{ schema: LogSchema; log: ReadLog }> {
  try {
    return { schema, log: await readLog(schema, options, signal) };
  } catch (error) {
    const { columns, roles, price, quantities } = schema;
    if (!(error instanceof InputError) || !isLong(schema) || !roles?.taken.item?.hasUsualName) throw error;
    const isInferred = (role: 'price' | 'quantity'): boolean =>
      !columns.isGiven(role) && !roles.taken[role]?.hasUsualName;
    const role = price !== undefined && isInferred('price') ? 'price' : 'quantity';
    if (role === 'quantity' && !(quantities.length > 0 && isInferred(role))) throw error;
    const fewer = role === 'price' ? { ...schema, price: undefined, isTotal: false } : { ...schema, quantities: [] };
    const { schema: kept, log } = await readSurely(fewer, options, signal).catch(() => Promise.reject(error));
    const column = columns.title(role === 'price' ? price! : quantities[0]);
    const doubt = warning(`${column} seems to give the ${role}, but was left out on every line. ${error.message}`);
    return { schema: kept, log: { ...log, notices: [...log.notices, doubt] } };
  }
}

function nameNotices(items: readonly ItemHistory[]): string[] {
  const units = (item: ItemHistory): string =>
    counted(
      item.units.reduce((a, b) => a + b, 0),
      'unit',
    );
  const total = items.find(({ name }) => saysTotal(name) || saysTotal(name.split(' ')[0]));
  const mangled = items.find(({ name }) => /^\d[.,]\d+E\+\d\d$/.test(name));
  const asItem =
    total &&
    `${quote(total.name)} was taken for an item, with ${units(total)}. If it holds sums, remove it from the file.`;
  const folded = new Map<string, string>();
  const twin = items.find(({ name }) => {
    const key = name.normalize('NFKC').toLowerCase();
    return folded.has(key) || void folded.set(key, name);
  });
  const first = twin && folded.get(twin.name.normalize('NFKC').toLowerCase())!;
  return [
    ...(first
      ? [`${quote(first)} and ${quote(twin.name)} were taken for two items. If they are one, spell them alike.`]
      : []),
    ...(total && asItem ? [saysTotal(total.name) ? warning(asItem) : asItem] : []),
    ...(mangled
      ? [
          warning(
            `${quote(mangled.name)}, with ${units(mangled)}, seems to be a long code that a spreadsheet has cut, and may stand for several items. Export codes as text.`,
          ),
        ]
      : []),
  ];
}

function currencyWarnings(currencies: readonly string[]): string[] {
  if (currencies.length < 2) return [];
  const names = listed(currencies.map(quote), { most: 5 });
  return [
    warning(
      `the prices are in ${names}, and all were taken as they stand. Convert them, keep one currency with --where, or give --price none.`,
    ),
  ];
}

/** `<` compares UTF-16 units, which puts an emoji before U+FF21. */
function byCodePoints({ name: a }: ItemTally, { name: b }: ItemTally): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}
