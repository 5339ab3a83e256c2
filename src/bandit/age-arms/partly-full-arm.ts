import type { BufferTraits } from '../../model/records.js';
import { Arm, type Moment } from '../arm.js';
import { extendHull, type Segment, type Step } from '../numerics/hull.js';
import { excessOver } from '../rounding.js';
import { MOST_AGES } from '../too-large.js';

/** How a finite buffer fills with age. */
export interface Fill {
  at(age: number): Moment;
  /** Mean units demanded per slot. */
  readonly demand: number;
  /** Up to this age it surely has room. */
  readonly safeAge: number;
  /** From this age on it is surely full. */
  readonly settledAge: number;
  /** Whether the index may dip, so that ages must be pooled. */
  readonly mayDip: boolean;
}

interface Pool extends Segment {
  /** The first age after it. */
  readonly end: number;
}

/** A buffer that fills by degrees: the case that the paper's Section VII leaves open. */
export class PartlyFullArm extends Arm {
  readonly settledAge: number;
  readonly savingRises: boolean;
  /** The stretches of ages that share a segment of the hull, as far as `checkedAge`. It grows on demand. */
  private readonly pools: Pool[] = [];
  private readonly firstAge: number;
  private checkedAge: number;
  private start?: Moment;

  constructor(
    buffer: BufferTraits,
    private readonly fill: Fill,
  ) {
    super(buffer);
    this.settledAge = fill.settledAge;
    this.savingRises = buffer.lossCost === 0 && buffer.arrivals.kind !== 'markov';
    // Filling lengthens a cycle by one slot at most, which can pool ages only about √(2·age) back.
    const reach = Math.ceil(Math.sqrt(2 * fill.safeAge)) + 3;
    this.firstAge = this.checkedAge = fill.mayDip ? Math.max(1, fill.safeAge - reach) : Infinity;
  }

  at(age: number): Moment {
    return age === 0 ? (this.start ??= this.fill.at(0)) : this.fill.at(age);
  }

  protected neglect(): number {
    return this.buffer.holdingCost * this.buffer.capacity + this.buffer.lossCost * this.fill.demand;
  }

  protected worth(age: number): number {
    if (this.neglect() === 0) return 0;
    const pool = this.poolAt(age);
    const moment = this.at(pool?.first ?? age);
    const { slope } = pool ?? this.step(moment, this.at(age + 1));
    const { length, cost } = this.cycle(moment, pool?.first ?? age);
    return excessOver(slope * length, cost);
  }

  isPooled(age: number): boolean {
    return age < this.settledAge && this.poolAt(age) !== undefined;
  }

  private step(now: Moment, next: Moment): Step {
    const fills = next.full - now.full;
    const lost = now.loss + next.lossOnVisit - now.lossOnVisit + fills * this.at(0).loss;
    const cost = this.buffer.holdingCost * next.content + this.buffer.lossCost * lost;
    return { length: 1 + fills, slope: cost / (1 + fills) };
  }

  private poolAt(age: number): Pool | undefined {
    if (age >= this.checkedAge) this.findPools(age + Math.ceil((age - this.firstAge) / 2) + 8);
    return this.pools.find(({ first, end }) => first <= age && age < end);
  }

  /** Builds the hull on until it is final up to `wanted`, and keeps only its pools. */
  private findPools(wanted: number): void {
    // A buffer that takes longer than MOST_AGES to fill does it too gently for a dip to matter.
    const lastAge = Math.min(this.settledAge, this.firstAge + MOST_AGES);
    const segments: Segment[] = [];
    let age = this.checkedAge;
    let final: number;
    let checkedAge: number;
    for (let now = this.at(age); ;) {
      const next = this.at(age + 1);
      extendHull(segments, age++, this.step(now, next));
      now = next;
      if (age > lastAge || now.full === 1) {
        [final, checkedAge] = [segments.length, Infinity];
        break;
      }
      if (age <= wanted || age % 4 !== 0) continue;
      final = this.finalSegments(segments, now);
      checkedAge = segments[final]?.first ?? age;
      if (checkedAge > wanted) break;
    }
    this.checkedAge = checkedAge;
    for (let at = 0; at < final; at++) {
      const end = segments[at + 1]?.first ?? age;
      if (end - segments[at].first > 1) this.pools.push({ ...segments[at], end });
    }
  }

  /** How many segments no later age can fall below: each costs at least what `last` does, and fills at most the rest. */
  private finalSegments(segments: readonly Segment[], last: Moment): number {
    const leastCost = this.buffer.holdingCost * last.content + this.buffer.lossCost * last.loss;
    let [laterLength, laterCost] = [0, 0];
    for (let count = segments.length; count > 0; count--) {
      const { slope, length } = segments[count - 1];
      if (leastCost >= slope && laterCost + leastCost >= slope * (laterLength + 2 - last.full)) return count;
      laterLength += length;
      laterCost += slope * length;
    }
    return 0;
  }
}
