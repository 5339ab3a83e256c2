import type { BufferTraits } from '../../model/records.js';
import type { CohortReader, Sight } from './sight.js';

/** What the waits of a visible buffer's units say of putting off its visit. One is used for buffer after buffer. */
export class Urgency {
  /** What a slot's delay costs, for all the units, and for those that a visit would clear. */
  delay = 0;
  delayOfFirst = 0;
  /** What those first units would still cost if no visit came. */
  ifLeft = 0;
  private buffer!: BufferTraits;
  private slot = 0;
  private closed = 0;
  private ahead = 0;
  /** For a deadline so many slots off, the share of its cost that counts now. */
  private readonly weights: Float64Array;

  /** @param foresight The slots over which a deadline's weight falls by e, as in Vepsalainen and Morton's apparent tardiness cost. */
  constructor(foresight: number) {
    const length = foresight === 0 ? 1 : Math.ceil(Math.min(12 * foresight, 4096));
    this.weights = Float64Array.from({ length }, (_, slack) => (slack === 0 ? 1 : Math.exp(-slack / foresight)));
  }

  /** For a visit in `slot`, after which none can come for `closed` slots. */
  assess(sight: Sight, position: number, buffer: BufferTraits, slot: number, closed: number): this {
    this.buffer = buffer;
    this.slot = slot;
    this.closed = closed;
    this.delay = this.delayOfFirst = this.ifLeft = this.ahead = 0;
    sight.eachCohort(position, this.read);
    return this;
  }

  private readonly read: CohortReader = (units, arrived, firstArrived) => {
    const { holdingCost, lateCost, lossCost, dueWithin, patience, clearLimit } = this.buffer;
    const { slot, closed } = this;
    const stay = patience - (slot - arrived);
    // They will have given up by then.
    if (stay < 0) return;
    const slack = dueWithin - (slot - firstArrived);
    const slots = Math.min(1 + closed, stay);
    let each = holdingCost * slots;
    if (lateCost > 0 && slack < stay)
      each += lateCost * (slack < slots ? slots - Math.max(slack, 0) : this.weight(slack - slots + 1));
    if (stay < Infinity) each += lossCost * this.weight(stay - closed);
    const first = Math.max(0, Math.min(units, clearLimit - this.ahead));
    this.delay += units * each;
    this.delayOfFirst += first * each;
    if (stay < Infinity)
      this.ifLeft += first * (holdingCost * stay + lateCost * Math.max(0, stay - Math.max(slack, 0)) + lossCost);
    this.ahead += units;
  };

  private weight(slack: number): number {
    return slack <= 0 ? 1 : slack < this.weights.length - 1 ? this.weights[Math.ceil(slack)] : 0;
  }
}
