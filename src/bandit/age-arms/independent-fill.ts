import type { Moment } from '../arm.js';
import type { ByCount } from './by-count.js';
import type { Fill } from './partly-full-arm.js';
import { FARTHEST } from '../plan.js';
import { firstPassing } from '../search.js';
import { reachOf, type SlotDemand } from '../slot-demand.js';
import { unfilled } from './unlimited-arm.js';

/** Filling under independent slots: the number of busy slots is binomial. */
export class IndependentFill implements Fill {
  readonly demand: number;
  readonly safeAge: number;
  readonly settledAge: number;
  readonly mayDip: boolean;
  private readonly chance: number;
  private readonly lossIfEmpty: number;

  constructor(
    demand: SlotDemand,
    private readonly byCount: ByCount,
  ) {
    const { chance, cells, busyMean, busySquare } = demand;
    this.demand = demand.mean;
    this.chance = chance;
    this.lossIfEmpty = chance * byCount.after(0).nextLoss;
    const mayFill = (age: number): boolean =>
      Math.min(age, reachOf(age * chance, age * chance, 1)) > this.byCount.safeCount;
    this.safeAge = Math.max(0, Math.min(firstPassing(0, FARTHEST, mayFill), FARTHEST) - 1);
    this.settledAge = Math.ceil(
      Math.min(surelyReached(cells, busyMean, busySquare), surelyReached(cells, 1, 1)) / chance,
    );
    // docs/method.md shows why rare demand cannot dip.
    this.mayDip = chance * demand.buffer.capacity > 1;
  }

  at(age: number): Moment {
    if (age > 0 && age <= this.safeAge) return unfilled(this.demand, age);
    const { chance } = this;
    const { full, content, contentBefore, lost, nextLoss } = this.byCount.mixed(age, chance);
    return {
      full,
      content,
      // The buffer stays at each count that it has passed for 1/chance slots on average.
      held: contentBefore / chance + content,
      loss: chance * nextLoss,
      lossOnVisit: full * this.demand + (1 - full) * this.lossIfEmpty,
      lostBefore: lost,
    };
  }
}

/** The mean number of terms after which a sum of non-negative terms is below `level` with a chance under e^−42. */
function surelyReached(level: number, mean: number, square: number): number {
  const spread = Math.sqrt(84 * square);
  return ((spread + Math.sqrt(spread ** 2 + 4 * mean * level)) / (2 * mean)) ** 2;
}
