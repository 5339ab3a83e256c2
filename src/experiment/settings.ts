import { mappingOf } from '../bandit/mapping.js';
import { InputError } from '../input/input-error.js';
import { grouped, listed, nearest, quote } from '../input/wording.js';
import { meanDemand } from '../model/demand.js';
import { LIMITS } from '../model/limits.js';
import type { Model } from '../model/records.js';
import { schemaFlaws } from '../model/schema-flaws.js';
import { runSchema } from '../model/schema.js';
import type { RuleChoice } from '../rules/choice.js';

/** How to simulate. The first six override the model's `run` section; the others change no result. */
export interface SimulationOptions {
  /** The measured slots, after the warm-up. Default 10,000. */
  readonly horizon?: number;
  /** The slots run before measuring, or `auto` to find them from the data. Default: a tenth of the horizon. */
  readonly warmup?: number | 'auto';
  /** Default 20. */
  readonly replications?: number;
  /** Fixes every random number. Default 1. */
  readonly seed?: number;
  /** Charge the cost that occurred (the default), or its expectation given the ages, which varies far less. */
  readonly estimator?: 'sampled' | 'conditional';
  /** Keep going until each half-width is at most this fraction of the cost. Horizon and replications are then the least. */
  readonly precision?: number;
  /** Default: all cores. A small job stays on the calling thread, as does a rule given as an object. */
  readonly threads?: number;
  /** A `redis://` address, to run on workers there. Needs the packages bullmq and ioredis. */
  readonly queue?: string;
  /** Whether to record the cumulative cost over time. Default true. */
  readonly timeline?: boolean;
  /** Told the share of the work that is done. It steps back when `precision` finds that more is needed. */
  readonly onProgress?: (share: number) => void;
  /** With `queue`: told of a wait for workers, or of jobs that are reused. That is no part of the result. */
  readonly onNotice?: (message: string) => void;
  /** Stops the work, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

export interface RunOptions extends SimulationOptions {
  /** Default: the first of the model's rules. */
  readonly rule?: RuleChoice;
}

export interface CompareOptions extends SimulationOptions {
  /** The first is the one that the others are set against. Default: the model's rules. */
  readonly rules?: readonly RuleChoice[];
}

/** What a run was made with. */
export interface Settings {
  readonly horizon: number;
  readonly warmup: number;
  readonly replications: number;
  readonly seed: number;
  readonly estimator: 'sampled' | 'conditional';
  readonly precision?: number;
}

/** The settings with their defaults filled in, before any is found from the data. */
export type AskedSettings = Omit<Settings, 'warmup'> & { readonly warmup: number | 'auto' };

export const SETTING_NAMES = ['horizon', 'warmup', 'replications', 'seed', 'estimator', 'precision'] as const;

/** Like `checkNames`, for the options of a simulation and those in `own`. */
export function checkOptionNames(options: object, own: readonly string[]): void {
  checkNames(options, [...SETTING_NAMES, 'threads', 'queue', 'timeline', 'onProgress', 'onNotice', 'signal', ...own]);
}

/** Refuses a misspelt option, which would otherwise be ignored. */
export function checkNames(options: object, known: readonly string[]): void {
  const [unknown] = Object.entries(options).find(([name, value]) => value !== undefined && !known.includes(name)) ?? [];
  if (unknown === undefined) return;
  const meant = nearest(unknown, known);
  const remedy = meant
    ? `Did you mean ${meant}?`
    : `The options are ${listed(known)}. To alter the model, use changeModel.`;
  throw new InputError(`There is no option ${quote(unknown)}. ${remedy}`);
}

export function askedSettings(model: Model, options: SimulationOptions): AskedSettings {
  const given = Object.fromEntries(SETTING_NAMES.map((name) => [name, options[name]]));
  const flaws = schemaFlaws(runSchema, given);
  if (flaws.length > 0) throw new InputError(flaws.map(({ message }) => ({ message })));

  const { run } = model;
  const {
    horizon = run.horizon ?? 10_000,
    replications = run.replications ?? 20,
    seed = run.seed ?? 1,
    precision = run.precision,
  } = options;
  // Asking for a precision hands over the choice of these two, whatever the file says.
  const filed = options.precision === undefined ? run : undefined;
  const { noConditional } = mappingOf(model);
  const warmup = options.warmup ?? filed?.warmup ?? (precision ? 'auto' : Math.floor(horizon / 10));
  const estimator = options.estimator ?? filed?.estimator ?? (precision && !noConditional ? 'conditional' : 'sampled');
  if (estimator === 'conditional' && noConditional) {
    throw new InputError(
      `The conditional estimator does not apply, because ${noConditional}. Use --estimator sampled.`,
    );
  }

  const slots = horizon + (warmup === 'auto' ? 0 : warmup);
  if (slots > mostSlots(model)) {
    const why = slots > LIMITS.slots ? '' : ' for this much demand, so that every unit is counted exactly';
    throw new InputError(
      `horizon and warmup come to ${grouped(slots)} slots, but the most is ${grouped(mostSlots(model))}${why}. Use a shorter horizon and more replications.`,
    );
  }
  return { horizon, warmup, replications, seed, estimator, ...(precision ? { precision } : {}) };
}

/** The longest replication. A double counts exactly up to 2^53, and half of that is left for chance. */
export function mostSlots({ buffers }: Model): number {
  const demand = buffers.reduce((sum, buffer) => sum + meanDemand(buffer), 0);
  return Math.min(LIMITS.slots, Math.floor(2 ** 52 / demand));
}
