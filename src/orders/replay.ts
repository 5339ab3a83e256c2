import { basename } from 'node:path';
import { compareOnHistory, type Comparison } from '../experiment/compare.js';
import { figure } from '../text/figures.js';
import { checkNames } from '../input/option-names.js';
import type { CompareOptions } from '../experiment/settings.js';
import { InputError } from '../input/input-error.js';
import { nameIn } from '../input/row.js';
import { counted, listed, quote } from '../text/wording.js';
import { changeModel, type Changes } from '../model/changes.js';
import { meanDemand } from '../model/demand.js';
import { shown } from '../model/flaw.js';
import { trusted } from '../model/origin.js';
import type { Model } from '../model/records.js';
import { checkCosts, COST_OPTIONS, demandOf, entryOf } from './estimate.js';
import { costNotices, definitionOf, FIT_OPTIONS, modelOf, type FitOptions } from './fit.js';
import { LOG_OPTIONS, readHistory, type History, type ItemHistory } from './history.js';
import { refuseWarnings } from './strict.js';

/** How to replay a log. `servers` is needed, unless `model` is given. */
export interface ReplayOptions
  extends Omit<FitOptions, 'explain'>, Pick<CompareOptions, 'rules' | 'seed' | 'timeline' | 'onProgress' | 'signal'> {
  /** The share of the slots, from the first, on which demand is fitted. The rest are replayed. Default 0.5. */
  readonly train?: number;
  /** Your own model, in place of a fitted one. Its buffers are matched to the log's items by name. */
  readonly model?: Model;
  /** Values of the model to override, by path. */
  readonly set?: Changes;
  /** The column of the date on which each line was shipped, by name or by number from 1. An empty cell is never. */
  readonly shipped?: string | number;
}

const names = (all: readonly { name: string }[]): string =>
  listed(
    all.map(({ name }) => quote(name)),
    { most: 5 },
  );

/**
 * Runs the real demand of a log's later slots under several rules, which know only the earlier ones.
 * @throws InputError with the line, the value and the remedy.
 */
export async function replay(log: string, options: ReplayOptions = {}): Promise<Comparison> {
  checkOptions(options);
  const { train = 0.5, rules, seed, timeline, onProgress, signal } = options;
  const history = await readHistory(log, options, signal);
  const { calendar } = history;
  // Rounded first, because 0.29 × 100 is just under 29.
  const training = Math.floor(Number((train * calendar.slots).toPrecision(12)));
  if (training === calendar.slots || (training === 0 && !options.model)) {
    throw new InputError(
      `has ${counted(calendar.slots, calendar.slot)}, so --train ${train} leaves none to ${training ? 'replay' : 'fit on'}. ` +
        'Change --train, or choose a shorter --slot.',
      { file: log },
    );
  }

  const notices = [...history.notices];
  const stretch = (from: number, to: number): string =>
    `${counted(to - from, calendar.slot)} (${calendar.label(from)} to ${calendar.label(to - 1)})`;
  const replayed = `the ${training > 0 ? 'last' : 'whole'} ${stretch(training, calendar.slots)}`;
  notices.push(
    options.model
      ? `Replayed ${replayed} with your model. If that was fitted on the same ${calendar.slot}s, the rules have seen their future.`
      : `Fitted demand on the first ${stretch(0, training)}, and replayed ${replayed}.`,
  );
  const base = options.model ? ownModel(options.model, options) : trainedModel(history, training, options, notices);
  const model = startingEmpty(changeModel(base, options.set ?? {}), notices);
  if (model.servers.size > 1)
    notices.push(`The shifts start with the first replayed slot, ${calendar.label(training)}.`);

  const items = itemsFor(model, history, notices);
  const recorded = items.map((item) => {
    const first = item ? demandOf(item, training).activeSlots : 0;
    return {
      slots: item?.slots.slice(first).map((slot) => slot - training + 1) ?? [],
      units: item?.units.slice(first) ?? [],
    };
  });
  if (options.model) notices.push(...scaleNotices(model, items, calendar));
  const reading = Object.fromEntries([...LOG_OPTIONS, 'shipped' as const].map((name) => [name, options[name]]));
  const result = await compareOnHistory(
    model,
    {
      history: recorded,
      slots: calendar.slots - training,
      notices,
      files: [log],
      record: { log: basename(log), train, reading },
    },
    { rules, seed, timeline, onProgress, signal },
  );
  refuseWarnings(result.notices, options);
  return result;
}

function checkOptions(options: ReplayOptions): void {
  checkNames(options, [
    ...FIT_OPTIONS,
    'train',
    'model',
    'set',
    'shipped',
    'rules',
    'seed',
    'timeline',
    'onProgress',
    'signal',
  ]);
  checkCosts(options);
  const { train = 0.5, model, servers } = options;
  if (typeof train !== 'number' || !(train >= 0 && train < 1)) {
    throw new InputError(`--train is ${shown(train)}, but must be a share of the slots below 1, such as 0.5.`);
  }
  if (model === undefined && servers === undefined) {
    throw new InputError(
      'A log does not say how many items can be cleared in a slot. Add --servers, as in --servers 6.',
    );
  }
  if (model === undefined) return;
  trusted(model);
  if (COST_OPTIONS.some((name) => options[name] !== undefined)) {
    throw new InputError(
      '--holding-rate, --capacity and --loss-cost shape a fitted model, so they do not go with --model. Use --set.',
    );
  }
}

function trainedModel(history: History, training: number, options: ReplayOptions, notices: string[]): Model {
  const { items } = history;
  const demands = items.map((item) => demandOf(item, training));
  const seen = [...items.keys()]
    .filter((at) => demands[at].units > 0)
    .sort((a, b) => demands[a].units - demands[b].units);
  const median = seen[(seen.length - 1) >> 1];
  // With no demand of its own, an item would have an index of 0, and never be visited.
  const unseen = items.filter((_, at) => demands[at].units === 0);
  if (unseen.length > 0) {
    notices.push(
      `${counted(unseen.length, 'item')} had no demand in the fitted ${history.calendar.slot}s: ${names(unseen)}. ` +
        `So that visits still come, the rules assume the demand of the median item, ${quote(items[median].name)}.`,
    );
  }
  const buffers = items.map((item, at) => entryOf(item, demands[demands[at].units > 0 ? at : median], options));
  notices.push(...costNotices(history, buffers, options));
  return modelOf(history, definitionOf(history, buffers, options));
}

function ownModel(model: Model, { servers, visibility }: ReplayOptions): Model {
  const changes = Object.entries({ servers, visibility }).filter(([, value]) => value !== undefined);
  return changeModel(model, Object.fromEntries(changes));
}

function startingEmpty(model: Model, notices: string[]): Model {
  if (model.buffers.every(({ initialBacklog }) => initialBacklog === 0)) return model;
  notices.push("A replay starts from empty, so the model's initialBacklog is not used.");
  return changeModel(model, { 'buffers[*].initialBacklog': 0 });
}

/** Each buffer's item, in the model's order. */
function itemsFor({ buffers }: Model, { file, items }: History, notices: string[]): (ItemHistory | undefined)[] {
  const unused = new Map(items.map((item) => [item.name, item]));
  const absent: { name: string }[] = [];
  const found = buffers.toArray().map((buffer) => {
    const item = unused.get(nameIn(buffer.name));
    if (item) unused.delete(item.name);
    else absent.push(buffer);
    return item;
  });
  if (unused.size === items.length) {
    const message = `none of its items (${names(items)}) is a buffer of the model (${names(absent)}). Check --item and --model.`;
    throw new InputError(message, { file });
  }
  if (unused.size > 0) {
    notices.push(
      `Left out ${counted(unused.size, 'item')} that the model does not have: ${names([...unused.values()])}.`,
    );
  }
  if (absent.length > 0)
    notices.push(`The log has no demand for ${counted(absent.length, 'buffer')}: ${names(absent)}.`);
  return found;
}

/** A model does not say how long its slot is, but its demand gives away one made for weeks and replayed by day. */
function scaleNotices(
  { buffers }: Model,
  items: readonly (ItemHistory | undefined)[],
  { slot, slots }: History['calendar'],
): string[] {
  const expected = buffers.reduce((sum, buffer, at) => sum + (items[at] ? meanDemand(buffer) : 0), 0);
  const found = items.reduce((sum, item) => sum + (item ? demandOf(item, slots).units : 0), 0) / slots;
  if (expected < 3 * found && found < 3 * expected) return [];
  return [
    `The model expects ${figure(expected)} units a slot, but the log has ${figure(found)} per ${slot}. Check --slot.`,
  ];
}
