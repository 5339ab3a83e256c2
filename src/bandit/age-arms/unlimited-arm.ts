import { meanDemand } from '../../model/demand.js';
import type { BufferTraits } from '../../model/records.js';
import { Arm, type Moment } from '../arm.js';

/** A buffer that never fills. Only its mean demand matters. */
export class UnlimitedArm extends Arm {
  readonly settledAge: number;
  readonly savingRises = true;
  private readonly demand: number;
  private readonly growth: number;

  constructor(buffer: BufferTraits) {
    super(buffer);
    this.demand = meanDemand(buffer);
    this.growth = buffer.holdingCost * this.demand;
    this.settledAge = this.growth > 0 ? Infinity : 1;
  }

  at(age: number): Moment {
    return unfilled(this.demand, age);
  }

  protected neglect(): number {
    return this.growth > 0 ? Infinity : 0;
  }

  protected worth(age: number): number {
    return (this.growth * age * (age + 1)) / 2;
  }

  isPooled(): boolean {
    return false;
  }
}

/** The moment of a buffer that has had room for all its demand. */
export function unfilled(demand: number, age: number): Moment {
  const content = demand * age;
  return { full: 0, content, held: (content * (age + 1)) / 2, loss: 0, lossOnVisit: 0, lostBefore: 0 };
}
