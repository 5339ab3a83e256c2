import type { BufferTraits } from '../../model/records.js';

/** A receiver that is not yet full may be served in the same slot, so only this share of its overflow is counted. */
const OVERFLOW_SHARE = 0.5;

/**
 * What the units of one visit will cost at the next stages, beyond their cost here. Every unit must pass each stage in
 * the end, so only what a later visit would spare counts: queueing where that is dearer than here, and being turned away.
 */
export class NextStage {
  private cleared = 0;
  /** A unit's cost for a slot there, less that here. */
  private dearer = 0;
  private loss = 0;

  begin(sender: BufferTraits, cleared: number): void {
    this.cleared = cleared;
    this.dearer = -sender.holdingCost;
    this.loss = 0;
  }

  add({ clearLimit, capacity, holdingCost, lossCost }: BufferTraits, share: number, content: number): void {
    const units = share * this.cleared;
    // With up to one visit's worth there, they need not queue. With two, they surely do.
    const queueing = clearLimit < capacity ? Math.min(1, Math.max(0, content / clearLimit - 1)) : 0;
    this.dearer += share * holdingCost * queueing;
    const lost = Math.min(units, Math.max(0, content + units - capacity)) - Math.max(0, units - capacity);
    this.loss += (content >= capacity ? 1 : OVERFLOW_SHARE) * lossCost * lost;
  }

  get cost(): number {
    return Math.max(0, this.dearer) * this.cleared + this.loss;
  }
}
