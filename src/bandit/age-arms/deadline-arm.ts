import { meanDemand } from '../../model/demand.js';
import type { BufferTraits } from '../../model/records.js';
import { Arm, type Moment } from '../arm.js';

/** An unlimited buffer whose units grow late, or give up. Each cost is a sum over units, so only its mean demand matters. */
export class DeadlineArm extends Arm {
  readonly settledAge: number;
  readonly savingRises = true;
  private readonly demand: number;

  constructor(buffer: BufferTraits) {
    super(buffer);
    this.demand = meanDemand(buffer);
    this.settledAge = this.neglect() > 0 ? buffer.patience : 1;
  }

  at(age: number): Moment {
    const { demand } = this;
    const { patience } = this.buffer;
    return {
      full: 0,
      content: demand * Math.min(age, patience),
      held: demand * rampTotal(age, patience),
      loss: age >= patience ? demand : 0,
      lossOnVisit: 0,
      lostBefore: demand * Math.max(0, age - patience),
    };
  }

  override idle(age: number): number {
    return super.idle(age) + this.lateCostAt(age);
  }

  override visit(age: number): number {
    return super.visit(age) + this.lateCostAt(age);
  }

  protected override cycle(moment: Moment, age: number): { length: number; cost: number } {
    const { lateCost, dueWithin, patience } = this.buffer;
    const late = age > dueWithin && patience > dueWithin ? rampTotal(age - dueWithin, patience - dueWithin) : 0;
    return { length: age, cost: super.cycle(moment, age).cost + lateCost * this.demand * late };
  }

  protected neglect(): number {
    return this.demand && this.demand * abandonedCost(this.buffer);
  }

  /** A cycle one slot longer adds the next visit's cost and this slot's loss. That never falls, so nothing is pooled. */
  protected worth(age: number): number {
    const { holdingCost, lateCost, lossCost, dueWithin, patience } = this.buffer;
    const longest = Math.min(age, patience - 1);
    const late = longest >= dueWithin ? triangle(longest) - triangle(dueWithin - 1) : 0;
    const lost = age >= patience ? patience : 0;
    return this.demand * (holdingCost * triangle(longest) + lateCost * late + lossCost * lost);
  }

  isPooled(): boolean {
    return false;
  }

  private lateCostAt(age: number): number {
    const { lateCost, dueWithin, patience } = this.buffer;
    return age > dueWithin ? lateCost * this.demand * Math.max(0, Math.min(age, patience) - dueWithin) : 0;
  }
}

export function hasDeadline({ lateCost, patience }: BufferTraits): boolean {
  return lateCost > 0 || patience < Infinity;
}

/** All that a unit costs if no visit comes for it. */
export function abandonedCost({ holdingCost, lateCost, lossCost, dueWithin, patience }: BufferTraits): number {
  const late = lateCost > 0 && patience > dueWithin ? lateCost * (patience - dueWithin) : 0;
  return (holdingCost && holdingCost * patience) + late + lossCost;
}

function triangle(count: number): number {
  return (count * (count + 1)) / 2;
}

/** min(1, level) + … + min(count, level). */
function rampTotal(count: number, level: number): number {
  return count <= level ? triangle(count) : triangle(level) + (count - level) * level;
}
