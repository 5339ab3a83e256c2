// The model that a replay's rules plan by: fitted on the log's first slots, or the user's own.
import { InputError } from '../input/input-error.js';
import { nameIn } from '../input/row.js';
import { changeModel, type Changes } from '../model/changes.js';
import { meanDemand } from '../model/demand.js';
import { weekdayPatterns } from '../model/checks/floor-checks.js';
import { floorOf } from '../model/floor.js';
import { originOf } from '../model/origin.js';
import type { Model } from '../model/records.js';
import { byWeekday, weekdayOf, WEEKDAYS } from '../model/weekdays.js';
import { figure } from '../text/figures.js';
import { counted, listed, quote } from '../text/wording.js';
import { demandOf, entryOf } from './estimate.js';
import { costNotices, definitionOf, modelOf, type FitOptions } from './fit.js';
import type { History, ItemHistory } from './history.js';
import { weekFitter } from './week.js';

export interface ReplayModelOptions extends Omit<FitOptions, 'explain'> {
  /** Your own model, in place of a fitted one. Its buffers are matched to the log's items by name. */
  readonly model?: Model;
  /** Values of the model to override, by path. */
  readonly set?: Changes;
}

const names = (all: readonly { name: string }[]): string =>
  listed(
    all.map(({ name }) => quote(name)),
    { most: 5 },
  );

/** The model, and each of its buffers' items. What a reader should know is added to `notices`. */
export function replayModel(
  history: History,
  training: number,
  options: ReplayModelOptions,
  notices: string[],
): { model: Model; items: (ItemHistory | undefined)[] } {
  const base = options.model ? ownModel(options.model, options) : trainedModel(history, training, options, notices);
  const model = onCalendar(startingEmpty(changeModel(base, options.set ?? {}), notices), history, training, notices);
  const items = itemsFor(model, history, notices);
  if (options.model) notices.push(...scaleNotices(model, items, history.calendar));
  return { model, items };
}

/** Slot 1 is the first replayed date. Weekdays move with that, and lists count from it whatever day it is. */
function onCalendar(model: Model, { calendar, file }: History, training: number, notices: string[]): Model {
  const first = calendar.label(training);
  const { definition } = originOf(model);
  const named = [...weekdayPatterns(definition)].map(([path]) => path);
  if (calendar.slot !== 'day' && named.length > 0)
    throw new InputError(
      `has slots of one ${calendar.slot}, so ${named[0].at(-1)} cannot be given by weekday. Use --slot day, or a list by slot.`,
      { file },
    );
  const day = calendar.slot === 'day' ? `, a ${WEEKDAYS[weekdayOf(first)]}` : '';
  const lists = [definition.servers, ...(definition.teams ?? []).map(({ servers }) => servers)].filter(
    (servers): servers is number[] => Array.isArray(servers) && servers.length > 1,
  );
  if (lists.length > 0) {
    const week = day && lists[0].length === 7 ? Object.entries(byWeekday(lists[0], undefined)) : [];
    const form =
      week.length > 0
        ? ` To count from Monday, name the days: --servers ${week.map((pair) => pair.join(':')).join(',')}.`
        : '';
    notices.push(`The shifts start with the first replayed slot, ${first}${day}.${form}`);
  }
  if (floorOf(model).hasCycles && !named.some((path) => path.includes('arrivals')))
    notices.push(`The cycles of demand start with the first replayed slot, ${first}${day}.`);
  return named.length > 0 && model.start !== first ? changeModel(model, { start: first }) : model;
}

function trainedModel(history: History, training: number, options: ReplayModelOptions, notices: string[]): Model {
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
  const weekOf = options.weekdays ? weekFitter(history, training) : undefined;
  const buffers = items.map((item, at) => {
    const like = demands[at].units > 0 ? at : median;
    return entryOf(item, demands[like], options, weekOf?.(items[like]));
  });
  notices.push(...costNotices(history, buffers, options));
  return modelOf(history, definitionOf(history, buffers, options, training));
}

function ownModel(model: Model, { servers, visibility }: ReplayModelOptions): Model {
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

/** A model need not say how long its slot is, but its demand gives away one made for weeks and replayed by day. */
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
