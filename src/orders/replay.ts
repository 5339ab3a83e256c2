import { basename } from 'node:path';
import { compareOnHistory, type Comparison, type Replay } from '../experiment/compare.js';
import type { CompareOptions } from '../experiment/settings.js';
import { noteSource, sourceOf } from '../experiment/source.js';
import { traceOf } from '../experiment/trace.js';
import { InputError } from '../input/input-error.js';
import { checkNames } from '../input/option-names.js';
import { shown } from '../model/flaw.js';
import { floorOf } from '../model/floor.js';
import type { Shipments } from '../model/history.js';
import { trusted } from '../model/origin.js';
import type { Model } from '../model/records.js';
import { counted, printable, quote } from '../text/wording.js';
import { replayDrift } from './drift.js';
import { checkCosts, COST_OPTIONS, demandOf } from './estimate.js';
import { FIT_OPTIONS } from './fit.js';
import { LOG_OPTIONS, readHistory, type History, type ItemHistory } from './history.js';
import { replayModel, type ReplayModelOptions } from './replay-model.js';
import { refuseWarnings } from './strict.js';

type RunOptions = Pick<CompareOptions, 'rules' | 'seed' | 'timeline' | 'onProgress' | 'signal'>;

/** How to replay a log. `servers` is needed, unless `model` is given. */
export interface ReplayOptions extends ReplayModelOptions, RunOptions {
  /** The share of the slots, from the first, on which demand is fitted. The rest are replayed. Default 0.5. */
  readonly train?: number;
  /** The column of the date on which each line was shipped, by name or by number from 1. An empty cell is never. */
  readonly shipped?: string | number;
}

export const REPLAY_OPTIONS = [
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
];

/** A log made ready for any number of replays. */
export interface ReplaySetup {
  readonly model: Model;
  /** The slots before the first that is replayed. */
  readonly training: number;
  readonly replay: Replay;
}

/**
 * Runs the real demand of a log's later slots under several rules, which know only the earlier ones.
 * @throws InputError with the line, the value and the remedy.
 */
export async function replay(log: string, options: ReplayOptions = {}): Promise<Comparison> {
  checkNames(options, REPLAY_OPTIONS);
  checkReplayOptions(options);
  if (options.model === undefined && options.servers === undefined) {
    throw new InputError(
      'A log does not say how many items can be cleared in a slot. Add --servers, as in --servers 6.',
    );
  }
  const setup = setUpReplay(await readHistory(log, options, options.signal), options);
  const result = await runReplay(setup, setup.model, options);
  refuseWarnings(result.notices, options);
  if (floorOf(setup.model).hasLimits) return result;
  const noted = { ...result, notices: [...result.notices, ...(await largestVisitNotices(result))] };
  noteSource(noted, sourceOf(result));
  return noted;
}

/** With no limit, a visit may clear more than any real one could. */
async function largestVisitNotices(result: Comparison): Promise<string[]> {
  let largest = { units: 0, buffer: '', rule: '' };
  for await (const rows of traceOf(result, 0, 1))
    for (const row of rows) if (row.event === 'visit' && row.units > largest.units) largest = row;
  if (largest.units === 0) return [];
  return [
    `A visit here clears any amount: the largest under ${printable(largest.rule)} cleared ${counted(largest.units, 'unit')} of ${quote(largest.buffer)}. If yours clear less, add --clear-limit.`,
  ];
}

export function checkReplayOptions(options: ReplayOptions): void {
  checkCosts(options);
  const { train = 0.5, model } = options;
  if (typeof train !== 'number' || !(train >= 0 && train < 1)) {
    throw new InputError(`--train is ${shown(train)}, but must be a share of the slots below 1, such as 0.5.`);
  }
  if (model === undefined) return;
  trusted(model);
  const given = COST_OPTIONS.find((name) => options[name] !== undefined);
  if (given) {
    const flag = `--${given.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)}`;
    throw new InputError(`${flag} shapes a fitted model, so it does not go with --model. Use --set.`);
  }
}

export function setUpReplay(history: History, options: ReplayOptions): ReplaySetup {
  const { train = 0.5 } = options;
  const { calendar, file } = history;
  // Rounded first, because 0.29 × 100 is just under 29.
  const training = Math.floor(Number((train * calendar.slots).toPrecision(12)));
  if (training === calendar.slots || (training === 0 && !options.model)) {
    throw new InputError(
      `has ${counted(calendar.slots, calendar.slot)}, so --train ${train} leaves none to ${training ? 'replay' : 'fit on'}. ` +
        'Change --train, or choose a shorter --slot.',
      { file },
    );
  }

  const stretch = (from: number, to: number): string =>
    `${counted(to - from, calendar.slot)} (${calendar.label(from)} to ${calendar.label(to - 1)})`;
  const replayed = `the ${training > 0 ? 'last' : 'whole'} ${stretch(training, calendar.slots)}`;
  const notices = [
    ...history.notices,
    options.model
      ? `Replayed ${replayed} with your model. If that was fitted on the same ${calendar.slot}s, the rules have seen their future.`
      : `Fitted demand on the first ${stretch(0, training)}, and replayed ${replayed}.`,
    ...(options.model ? [] : replayDrift(history, training)),
  ];
  if (options.shipped === undefined && history.shipColumn !== undefined)
    notices.push(`To set the rules against what really happened, add --shipped ${quote(history.shipColumn)}.`);
  const { model, items } = replayModel(history, training, options, notices);

  const splits = items.map((item) => (item ? demandOf(item, training).activeSlots : 0));
  const part = (offset: number, cut: (all: readonly number[], split: number) => number[]): Replay['history'] =>
    items.map((item, at) => ({
      slots: cut(item?.slots ?? [], splits[at]).map((slot) => slot - offset + 1),
      units: cut(item?.units ?? [], splits[at]),
    }));
  const reading = Object.fromEntries([...LOG_OPTIONS, 'shipped' as const].map((name) => [name, options[name]]));
  return {
    model,
    training,
    replay: {
      history: part(training, (all, split) => all.slice(split)),
      slots: calendar.slots - training,
      past: training > 0 ? { history: part(0, (all, split) => all.slice(0, split)), slots: training } : undefined,
      shipments: options.shipped === undefined ? undefined : shipmentsOf(items, training),
      notices,
      files: [file],
      record: { log: basename(file), train, reading },
    },
  };
}

/** Replays under `model`, which is the setup's own or a change of it. */
export function runReplay({ replay }: ReplaySetup, model: Model, options: RunOptions): Promise<Comparison> {
  const { rules, seed, timeline, onProgress, signal } = options;
  return compareOnHistory(model, replay, { rules, seed, timeline, onProgress, signal });
}

function shipmentsOf(items: readonly (ItemHistory | undefined)[], training: number): Shipments {
  return items.map((item) =>
    (item?.shipments ?? [])
      .filter(({ ordered }) => ordered >= training)
      .map(({ ordered, shipped, units }) => ({
        ordered: ordered - training + 1,
        shipped: (shipped ?? Infinity) - training + 1,
        units,
      })),
  );
}
