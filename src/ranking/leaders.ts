import { TopK } from './top-k.js';
import type { VisitList } from './dispatcher.js';

/** How the margin under the last cutoff follows the cutoff's falls: wide at once, and narrower by degrees. */
const SAFETY = 1.25;
const NARROWING = 0.97;

/**
 * Picks the highest of an array of priorities, slot after slot. The cutoff moves little between slots, so only those
 * above a bar a little under the last one compete. If too few are, the bar is lowered, so the choice is always exact.
 */
export class Leaders {
  private readonly topK: TopK;
  private cutoff = -Infinity;
  private margin = 0;

  constructor(
    lastEmpty: Int32Array,
    private readonly floor: number,
  ) {
    this.topK = new TopK(lastEmpty);
  }

  /** Adds the best `places` to `visits`, of those at or above the floor. */
  choose(priorities: Float64Array, places: number, visits: VisitList): void {
    const { topK, floor, cutoff: last, margin } = this;
    const bar = Math.max(last - margin, floor);
    topK.enterFrom(priorities, bar);
    if (topK.size < places && bar > floor) topK.enterFrom(priorities, Math.max(last - 3 * margin, floor));
    if (topK.size < places && bar > floor) topK.enterFrom(priorities, floor);
    const cutoff = (this.cutoff = topK.select(places, visits));
    const fall = last - cutoff;
    this.margin = Math.max(NARROWING * margin, Number.isFinite(SAFETY * fall) ? SAFETY * fall : 0);
  }
}
