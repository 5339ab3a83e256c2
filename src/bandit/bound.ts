import { banditOf } from './bandit.js';
import { floorBoundOf, needsProgrammes, type FloorBound } from './programme/floor-bound.js';
import { mappingOf } from './mapping.js';
import { relaxationOf } from './relaxation.js';
import { TooLargeError } from './too-large.js';
import type { Model } from '../model/records.js';

/** The relaxation of the paper's Section IV-C, in which the servers limit only the average number of visits. */
export interface LowerBound {
  /** The long-run cost per slot that no rule can beat. */
  readonly cost: number;
  /** λ*: what one more server would take off the bound per slot, at the margin. */
  readonly serverWorth: number;
  /** Each buffer's visits per slot in the relaxed optimum, in the model's order. Slots of setting up or standing by count. */
  readonly visitRates: readonly number[];
  /** A sentence on why it may lie well below the best possible cost, if it leaves something out. */
  readonly loose?: string;
}

/** The bound, or a sentence on why there is none. */
export function boundOrReason(model: Model): LowerBound | string {
  const { noBound, looseBound } = mappingOf(model);
  if (noBound) return `There is no lower bound, because ${noBound}.`;
  try {
    const bandit = banditOf(model);
    const found: FloorBound | string = needsProgrammes(model) ? floorBoundOf(bandit) : relaxationOf(bandit);
    if (typeof found === 'string') return `There is no lower bound, because ${found}.`;
    const { bound, price, shares } = found;
    if (bound === Infinity)
      return 'There is no lower bound: with no servers, the cost of an unlimited buffer grows for ever.';
    const reason = looseBound ?? found.loose;
    return {
      cost: bound,
      serverWorth: price,
      visitRates: Array.from(bandit.armOf, (arm) => shares[arm].rate),
      ...(reason && { loose: `The lower bound holds, but is loose, because ${reason}.` }),
    };
  } catch (error) {
    if (error instanceof TooLargeError) return `There is no lower bound: ${error.message}`;
    throw error;
  }
}
