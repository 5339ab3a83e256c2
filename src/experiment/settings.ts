import { mappingOf } from '../bandit/mapping.js';
import { SETTING_NAMES, type Settings, type SimulationOptions } from '../execution/options.js';
import { checkNames } from '../input/option-names.js';
import { InputError } from '../input/input-error.js';
import { grouped } from '../text/wording.js';
import { meanDemand } from '../model/demand.js';
import { wholeCycles } from '../model/floor.js';
import { LIMITS } from '../model/limits.js';
import { traitsOf, type Model } from '../model/records.js';
import { schemaFlaws } from '../model/checks/schema-flaws.js';
import { runSchema } from '../model/schema.js';
import type { RuleChoice } from '../rules/choice.js';

const HORIZON = 10_000;

export interface RunOptions extends SimulationOptions {
  /** Default: the first of the model's rules. */
  readonly rule?: RuleChoice;
}

export interface CompareOptions extends SimulationOptions {
  /** The first is the one that the others are set against. Default: the model's rules. */
  readonly rules?: readonly RuleChoice[];
}

/** The settings with their defaults filled in, before any is found from the data. */
export type AskedSettings = Omit<Settings, 'warmup'> & { readonly warmup: number | 'auto' };

/** Like `checkNames`, for the options of a simulation and those in `own`. */
export function checkOptionNames(options: object, own: readonly string[]): void {
  checkNames(options, [
    ...SETTING_NAMES,
    'threads',
    'queue',
    'timeline',
    'percentiles',
    'onProgress',
    'onNotice',
    'signal',
    ...own,
  ]);
}

export function askedSettings(model: Model, options: SimulationOptions): AskedSettings {
  const given = Object.fromEntries(SETTING_NAMES.map((name) => [name, options[name]]));
  const flaws = schemaFlaws(runSchema, given);
  if (flaws.length > 0) throw new InputError(flaws.map(({ message }) => ({ message })));

  const { run } = model;
  const { replications = run.replications ?? 20, seed = run.seed ?? 1, precision = run.precision } = options;
  // Asking for a precision hands over the choice of these two, whatever the file says.
  const filed = options.precision === undefined ? run : undefined;
  const { noConditional } = mappingOf(model);
  const askedWarmup = options.warmup ?? filed?.warmup ?? (precision ? 'auto' : undefined);
  const horizon = options.horizon ?? run.horizon ?? (askedWarmup === 'auto' ? wholeCycles(model, HORIZON) : HORIZON);
  const warmup = askedWarmup ?? Math.floor(horizon / 10);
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
export function mostSlots(model: Model): number {
  const demand = traitsOf(model).reduce((sum, buffer) => sum + meanDemand(buffer), 0);
  return Math.min(LIMITS.slots, Math.floor(2 ** 52 / demand));
}
