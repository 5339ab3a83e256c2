import { meanDemand } from '../../model/demand.js';
import { onceFor, type BufferTraits } from '../../model/records.js';
import type { Bandit } from '../bandit.js';
import { ContentArm } from '../content-arm.js';
import { abandonedCost, hasDeadline } from '../age-arms/deadline-arm.js';
import type { Plan, Planner } from '../plan.js';
import { isHindered, programmeOf, resolutionOf, type ByContent, type Resolution } from '../programme/programme-arm.js';
import { standInsOf } from './stand-in.js';

/** How much of an imminent deadline's cost is spread over the wait. It did best on a seeded set of models. */
const DEADLINE_SHARE = 0.6;
/** A buffer that cannot keep up is solved with the limit that gives it this load. */
const BEARABLE_LOAD = 0.9;

/** A floor's buffer in plain sight, by its content alone. Deadlines are spread over the wait as more holding cost. */
export class VisibleArm implements Planner {
  /** The buffer that is solved. */
  readonly solved: BufferTraits;
  /** The most that a visit can ever be worth, since a unit that is left gives up in the end. */
  private readonly ceiling: number;
  private readonly arm: Planner & { index: ByContent };

  /** The buffer must have some demand: see `withSomeDemand`. */
  constructor(
    readonly buffer: BufferTraits,
    private readonly resolution: Resolution,
  ) {
    const { holdingCost, lateCost, lossCost, visitCost, dueWithin, patience, capacity, clearLimit } = buffer;
    const { round } = resolution;
    let solved = buffer;
    if (hasDeadline(buffer)) {
      const lateShare = (DEADLINE_SHARE * round) / (round + 4 * dueWithin);
      const lossShare = Math.min(1, round / patience) / patience;
      solved = { ...solved, holdingCost: holdingCost + lateCost * lateShare + DEADLINE_SHARE * lossCost * lossShare };
    }
    if (capacity === Infinity && meanDemand(buffer) >= clearLimit * (patience < Infinity ? BEARABLE_LOAD : 1 - 1e-9))
      solved = { ...solved, clearLimit: Math.ceil(meanDemand(buffer) / BEARABLE_LOAD) };
    this.solved = solved;
    this.arm = isHindered(solved) ? programmeOf(solved, resolution) : new ContentArm(solved);
    const most = Math.min(clearLimit, capacity, Math.max(1, meanDemand(buffer) * patience));
    this.ceiling = patience < Infinity ? most * abandonedCost(buffer) - visitCost : Infinity;
  }

  /** Whittle's index. */
  index(content: number, isSetUp = false): number {
    return this.arm.index(content, isSetUp);
  }

  gainsAt(price: number): ByContent {
    return programmeOf(this.solved, this.resolution).gainsAt(Math.max(0, Math.min(price, this.ceiling)));
  }

  plan(price: number): Plan {
    return price > this.ceiling ? this.never() : this.arm.plan(price);
  }

  never(): Plan {
    if (this.ceiling === Infinity) return this.arm.never();
    return { rate: 0, cost: meanDemand(this.buffer) * abandonedCost(this.buffer), threshold: Infinity };
  }
}

export const visibleArmsOf = onceFor((bandit: Bandit): readonly VisibleArm[] => {
  const resolution = resolutionOf(bandit.model, bandit.kinds.length);
  return standInsOf(bandit).map((buffer) => new VisibleArm(buffer, resolution));
});
