import { basename, parse } from 'node:path';
import { checkNames } from '../input/option-names.js';
import { counted, grouped, listed, quote } from '../text/wording.js';
import { checkedModel } from '../model/build.js';
import type { Model } from '../model/records.js';
import type { BufferDefinition, ModelDefinition } from '../model/schema.js';
import type { Pattern } from '../model/weekdays.js';
import { fitDrift } from './drift.js';
import { checkCosts, COST_OPTIONS, defaultsOf, demandOf, entryOf, type CostOptions } from './estimate.js';
import { LOG_OPTIONS, readHistory, type History, type LogOptions } from './history.js';
import type { ColumnCandidate } from './log/columns/candidate.js';
import { modelText } from './model-text.js';
import type { Slot } from './slots.js';
import { refuseWarnings } from './strict.js';
import { weekFitter } from './week.js';

/** How to turn a log into a model. */
export interface FitOptions extends LogOptions, CostOptions {
  /** Or a repeating pattern of shifts from the first slot, or by weekday. A log cannot tell: the default is one for ten items. */
  readonly servers?: Pattern;
  /** When the dispatcher sees what a buffer holds. Default `on-visit`. */
  readonly visibility?: 'on-visit' | 'always';
  /** Lists the columns that were considered for each role, as the result's `candidates`. */
  readonly explain?: boolean;
}

export const FIT_OPTIONS = [...LOG_OPTIONS, ...COST_OPTIONS, 'servers', 'visibility', 'strict'];

/** One item of a log. */
export interface FitRow {
  readonly buffer: string;
  /** Demanded in the whole log. */
  readonly units: number;
  /** The slots with any demand. */
  readonly active_slots: number;
  /** From the log's first counted line to its last. */
  readonly slots: number;
  readonly probability: number;
  /** Units per active slot. */
  readonly mean_batch: number;
  readonly holding_cost: number;
}

/** A log as a model. */
export interface FitResult {
  /** By name, in code-point order. */
  readonly rows: FitRow[];
  readonly model: Model;
  /** `period` where the log numbers its periods and gives no dates. */
  readonly slot: Slot | 'period';
  /** What was read, chosen and skipped. One that begins `Warning: ` is a reason to doubt the reading. */
  readonly notices: string[];
  /** With `explain`: the columns that were considered for each role, the likeliest first. */
  readonly candidates?: readonly ColumnCandidate[];
  /** The model as a commented YAML file. */
  toYaml(): string;
}

/**
 * Fits a model to an order log (CSV, TSV, JSON Lines or xlsx), with a buffer for each item.
 * @throws InputError with the line, the value and the remedy.
 */
export async function fit(log: string, options: FitOptions = {}): Promise<FitResult> {
  checkNames(options, [...FIT_OPTIONS, 'explain']);
  checkCosts(options);
  const history = await readHistory(log, options);
  const { items, calendar } = history;
  const demands = items.map((item) => demandOf(item, calendar.slots));
  const weekOf = options.weekdays ? weekFitter(history, calendar.slots) : undefined;
  const buffers = items.map((item, i) => entryOf(item, demands[i], options, weekOf?.(item)));
  const definition = { ...definitionOf(history, buffers, options), record: { fittedFrom: basename(log) } };
  // The options are checked at once. The whole model waits until it is wanted, as a large one takes seconds.
  modelOf(history, { ...definition, buffers: buffers.slice(0, 1) });
  let model: Model | undefined;

  const rows = demands.map(({ units, activeSlots, slots }, i) => ({
    buffer: items[i].name,
    units,
    active_slots: activeSlots,
    slots,
    probability: activeSlots / slots,
    mean_batch: units / activeSlots,
    holding_cost: buffers[i].holdingCost!,
  }));
  const units = rows.reduce((sum, row) => sum + row.units, 0);
  const summary =
    `${counted(items.length, 'item')}, ${counted(units, 'unit')} and ${grouped(calendar.slots)} ` +
    `${calendar.slots === 1 ? 'slot' : 'slots'} of one ${calendar.slot}, ` +
    `from ${calendar.label(0)} to ${calendar.label(calendar.slots - 1)}.`;
  const notices = [
    ...history.notices,
    ...costNotices(history, buffers, options),
    ...fitDrift(history),
    `Found ${summary}`,
  ];
  refuseWarnings(notices, options);
  return {
    rows,
    get model() {
      return (model ??= modelOf(history, definition));
    },
    slot: calendar.slot,
    notices,
    ...(options.explain && { candidates: history.candidates }),
    toYaml: () => modelText(definition, { history, demands, summary, options }),
  };
}

/** `first` is the log's slot that becomes the model's slot 1. */
export function definitionOf(
  history: History,
  buffers: BufferDefinition[],
  { servers = Math.ceil(buffers.length / 10), visibility, ...costs }: FitOptions,
  first = 0,
): ModelDefinition {
  const { file, calendar } = history;
  const currency = currencyOf(history, costs);
  return {
    version: 1,
    name: parse(file).name.trim() || 'orders',
    slot: calendar.slot,
    ...(calendar.slot === 'day' && { start: calendar.label(first) }),
    ...(currency && { currency }),
    servers: structuredClone(servers),
    ...(visibility === undefined ? {} : { visibility }),
    defaults: defaultsOf(costs),
    buffers,
  };
}

/** With no price and no other cost, a cost is a count of units times slots, and no money. */
function currencyOf(
  { hasPrices, currency, calendar }: History,
  { lossCost, lateCost }: CostOptions,
): string | undefined {
  if (hasPrices) return currency;
  return lossCost || lateCost ? undefined : `unit-${calendar.slot}s`;
}

export function modelOf({ file }: History, definition: ModelDefinition): Model {
  return checkedModel(definition, (path) => (path[0] === 'buffers' ? { file } : {}), [file]);
}

/** Where a holding cost is not the usual share of a price. */
export function costNotices(
  { items, hasPrices }: History,
  buffers: readonly BufferDefinition[],
  { holdingRate }: CostOptions,
): string[] {
  if (holdingRate === 0) return ['With --holding-rate 0, waiting costs nothing: only the other costs count.'];
  const named = (some: readonly { name: string }[]): string =>
    listed(
      some.map(({ name }) => quote(name)),
      { most: 3 },
    );
  const unpriced = hasPrices ? named(items.filter(({ price }) => price === null)) : '';
  const free = named(buffers.filter(({ holdingCost }) => holdingCost === 0));
  return [
    unpriced && `No line has a price for ${unpriced}, so holdingCost is 1 there.`,
    free && `The median price of ${free} is 0, so waiting costs nothing there.`,
  ].filter(Boolean);
}
