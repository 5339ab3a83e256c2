import type { BufferTraits } from '../model/records.js';
import { FARTHEST, type Plan, type Planner } from './plan.js';
import { excessOver, rounded } from './rounding.js';
import { firstPassing } from './search.js';

/** What to expect of a buffer some slots after it was empty. All but the first are mean units. */
export interface Moment {
  /** The chance that it is full. */
  readonly full: number;
  readonly content: number;
  /** The contents of all ages up to this one, added up. */
  readonly held: number;
  /** Turned away in this slot if it is left alone. */
  readonly loss: number;
  /** Turned away in this slot if it is visited. */
  readonly lossOnVisit: number;
  /** Turned away at all earlier ages. */
  readonly lostBefore: number;
}

/** A buffer as the paper's reset arm: all that a blind dispatcher knows of it is its age. */
export abstract class Arm implements Planner {
  /** From this age on, its chance of being full, its index and its saving stay level. */
  abstract readonly settledAge: number;
  /** Whether `saving` never falls with age. */
  abstract readonly savingRises: boolean;

  constructor(readonly buffer: BufferTraits) {}

  abstract at(age: number): Moment;

  /** The cost per slot of never visiting, in the long run. */
  protected abstract neglect(): number;

  /** The index at an age from 1 to `settledAge`, before the cost of a visit. */
  protected abstract worth(age: number): number;

  /** Whether the index at this age is a slope of the hull that it shares with its neighbours. */
  abstract isPooled(age: number): boolean;

  full(age: number): number {
    return this.at(Math.min(age, this.settledAge)).full;
  }

  /** The expected cost of the slot if it is left alone. */
  idle(age: number): number {
    const { content, loss } = this.at(age);
    return this.buffer.holdingCost * content + this.buffer.lossCost * loss;
  }

  /** The expected cost of the slot if it is visited. */
  visit(age: number): number {
    const { content, lossOnVisit } = this.at(age);
    return this.buffer.holdingCost * content + this.buffer.lossCost * lossOnVisit + this.buffer.visitCost;
  }

  /** The Whittle index. It never falls from age 1 on. */
  index(age: number): number {
    return rounded(excessOver(age === 0 ? 0 : this.worth(Math.min(age, this.settledAge)), this.buffer.visitCost));
  }

  /** What a visit saves in this slot and the next. */
  saving(age: number): number {
    const now = Math.min(age, this.settledAge);
    const { full, loss, lossOnVisit } = this.at(now);
    const { lossCost, visitCost } = this.buffer;
    const afterVisit = full * this.idle(0) + (1 - full) * this.idle(1);
    return rounded(excessOver(lossCost * loss + this.idle(now + 1), lossCost * lossOnVisit + visitCost + afterVisit));
  }

  /** Its value if left alone, less its value if visited for nothing, when later visits cost `price` and follow `plan`. */
  gain(age: number, price: number, { cost, rate, threshold }: Plan): number {
    const { visitCost } = this.buffer;
    if (age === 0) return -visitCost;
    const excessAt = (visitAge: number): number => {
      const cycle = this.cycle(this.at(visitAge), visitAge);
      return cycle.cost - (cost + price * rate) * cycle.length;
    };
    const now = Math.min(age, this.settledAge);
    // Before its time, a visit is weighed against the plan's own cycle, whose excess just pays for its visit.
    if (now < threshold) return excessOver(-excessAt(now), visitCost);
    return price + excessAt(now + 1) - excessAt(now);
  }

  /** The mean length and cost of the cycle that visits at this age, without the cost of the visit itself. */
  protected cycle({ full, held, lostBefore, lossOnVisit }: Moment, age: number): { length: number; cost: number } {
    const { holdingCost, lossCost } = this.buffer;
    // Only a buffer that was found full spends a slot at age 0.
    const lost = lossCost === 0 ? 0 : lostBefore + lossOnVisit - (1 - full) * this.at(0).loss;
    return { length: age + full, cost: holdingCost * held + lossCost * lost };
  }

  plan(price: number, cheaper?: Plan, dearer?: Plan): Plan {
    const last = Math.min(dearer?.threshold ?? Infinity, this.settledAge, FARTHEST);
    const found = firstPassing(cheaper?.threshold ?? 1, last, (age) => this.index(age) > price);
    const threshold = found === Infinity && this.neglect() < Infinity ? Infinity : Math.min(found, FARTHEST);
    if (threshold === cheaper?.threshold) return cheaper;
    if (threshold === dearer?.threshold) return dearer;
    if (threshold === Infinity) return this.never();
    const { length, cost } = this.cycle(this.at(threshold), threshold);
    return { rate: 1 / length, cost: (cost + this.buffer.visitCost) / length, threshold };
  }

  never(): Plan {
    return { rate: 0, cost: this.neglect(), threshold: Infinity };
  }
}
