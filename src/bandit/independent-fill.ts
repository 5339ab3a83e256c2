import type { Moment } from './arm.js';
import { ByCount } from './by-count.js';
import type { Fill } from './partly-full-arm.js';
import { FARTHEST } from './plan.js';
import { firstPassing } from './search.js';
import { NEGLIGIBLE, reachOf, type SlotDemand } from './slot-demand.js';
import { unfilled } from './unlimited-arm.js';

const RECENT = 4;

/** Filling under independent slots: the number of busy slots is binomial. */
export class IndependentFill implements Fill {
  readonly demand: number;
  readonly safeAge: number;
  readonly settledAge: number;
  readonly mayDip: boolean;
  private readonly chance: number;
  private readonly byCount: ByCount;
  /** Neighbouring ages are asked for again and again. */
  private readonly recent: ({ age: number; moment: Moment } | undefined)[] = [];

  constructor(demand: SlotDemand) {
    const { chance, cells, busyMean, busySquare } = demand;
    this.demand = demand.mean;
    this.chance = chance;
    this.byCount = new ByCount(demand);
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
    const known = this.recent[age % RECENT];
    if (known?.age === age) return known.moment;
    const moment = this.mixed(age);
    this.recent[age % RECENT] = { age, moment };
    return moment;
  }

  private mixed(age: number): Moment {
    const { chance, byCount } = this;
    let [total, full, content, contentBefore, lost, nextLoss] = [0, 0, 0, 0, 0, 0];
    const add = (count: number, weight: number): void => {
      const filling = byCount.after(count);
      total += weight;
      full += weight * filling.full;
      content += weight * filling.content;
      contentBefore += weight * filling.contentBefore;
      lost += weight * filling.lost;
      nextLoss += weight * filling.nextLoss;
    };
    // Outwards from the likeliest count, so that no weight overflows.
    const [mode, odds] = [Math.min(age, Math.floor((age + 1) * chance)), chance / (1 - chance)];
    for (let count = mode, weight = 1; count <= age && (weight > NEGLIGIBLE || count < 3); count++) {
      add(count, weight);
      weight *= (odds * (age - count)) / (count + 1);
    }
    for (let count = mode, weight = 1; count > 0 && weight > NEGLIGIBLE; count--) {
      weight *= count / (odds * (age - count + 1));
      add(count - 1, weight);
    }
    [full, content] = [full / total, content / total];
    return {
      full,
      content,
      // The buffer stays at each count that it has passed for 1/chance slots on average.
      held: contentBefore / total / chance + content,
      loss: (chance * nextLoss) / total,
      lossOnVisit: full * this.demand + (1 - full) * chance * byCount.after(0).nextLoss,
      lostBefore: lost / total,
    };
  }
}

/** The mean number of terms after which a sum of non-negative terms is below `level` with a chance under e^−42. */
function surelyReached(level: number, mean: number, square: number): number {
  const spread = Math.sqrt(84 * square);
  return ((spread + Math.sqrt(spread ** 2 + 4 * mean * level)) / (2 * mean)) ** 2;
}
