import type { BufferTraits } from '../model/records.js';
import { Arm, type Moment } from './arm.js';
import { extendHull, type Segment, type Step } from './hull.js';
import { excessOver } from './rounding.js';
import { firstPassing } from './search.js';
import { MOST_AGES } from './too-large.js';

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

/** A buffer that fills by degrees: the case that the paper's Section VII leaves open. */
export class PartlyFullArm extends Arm {
  readonly settledAge: number;
  readonly savingRises: boolean;
  /** The hull covers the ages from `firstAge` up to `nextAge`, and grows on demand. */
  private readonly segments: Segment[] = [];
  private readonly firstAge: number;
  private nextAge: number;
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
    this.firstAge = this.nextAge = fill.mayDip ? Math.max(1, fill.safeAge - reach) : Infinity;
  }

  at(age: number): Moment {
    return age === 0 ? (this.start ??= this.fill.at(0)) : this.fill.at(age);
  }

  protected neglect(): number {
    return this.buffer.holdingCost * this.buffer.capacity + this.buffer.lossCost * this.fill.demand;
  }

  protected worth(age: number): number {
    if (this.neglect() === 0) return 0;
    const { first, slope } = this.segmentAt(age)?.segment ?? { first: age, ...this.stepAt(age) };
    const { length, cost } = this.cycle(this.at(first), first);
    return excessOver(slope * length, cost);
  }

  isPooled(age: number): boolean {
    const found = age < this.settledAge ? this.segmentAt(age) : undefined;
    return found !== undefined && found.end - found.segment.first > 1;
  }

  private stepAt(age: number): Step {
    const [now, next] = [this.at(age), this.at(age + 1)];
    const fills = next.full - now.full;
    const lost = now.loss + next.lossOnVisit - now.lossOnVisit + fills * this.at(0).loss;
    const cost = this.buffer.holdingCost * next.content + this.buffer.lossCost * lost;
    return { length: 1 + fills, slope: cost / (1 + fills) };
  }

  private segmentAt(age: number): { segment: Segment; end: number } | undefined {
    const { segments } = this;
    // A buffer that takes longer than MOST_AGES to fill does it too gently for a dip to matter.
    const lastAge = Math.min(this.settledAge, this.firstAge + MOST_AGES);
    if (age < this.firstAge || age > lastAge) return undefined;
    for (;;) {
      const position =
        Math.min(
          firstPassing(0, segments.length - 1, (at) => segments[at].first > age, age - this.firstAge),
          segments.length,
        ) - 1;
      if (this.nextAge > lastAge || (this.nextAge > age && this.isFinal(position))) {
        return { segment: segments[position], end: segments[position + 1]?.first ?? this.nextAge };
      }
      for (const end = Math.min(Math.max(age, this.nextAge) + 4, lastAge); this.nextAge <= end; this.nextAge++) {
        extendHull(segments, this.nextAge, this.stepAt(this.nextAge));
      }
    }
  }

  /** Whether no later age can fall below this segment's line: each costs at least the last, and fills at most the rest. */
  private isFinal(position: number): boolean {
    const { segments, nextAge } = this;
    const { slope } = segments[position];
    const leastCost = this.idle(nextAge);
    let headroom = leastCost - slope * (2 - this.at(nextAge).full);
    for (let later = position + 1; later < segments.length && headroom < 0; later++) {
      headroom += (segments[later].slope - slope) * segments[later].length;
    }
    return leastCost >= slope && headroom >= 0;
  }
}
