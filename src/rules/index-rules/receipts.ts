import type { Routes } from '../../model/network.js';

/** What a blind dispatcher can expect each buffer to have been sent since its last visit, from what its own visits cleared. */
export class Receipts {
  readonly units: Float64Array;
  /** The last slot in which each buffer was sent any, and how many. They arrive after all of that slot's visits. */
  private readonly lastSlots: Int32Array;
  private readonly lastUnits: Float64Array;

  constructor(private readonly routes: Routes) {
    this.units = new Float64Array(routes.length);
    this.lastSlots = new Int32Array(routes.length);
    this.lastUnits = new Float64Array(routes.length);
  }

  noteVisit(buffer: number, slot: number, cleared: number): void {
    const { units, lastSlots, lastUnits } = this;
    units[buffer] = lastSlots[buffer] === slot ? lastUnits[buffer] : 0;
    for (const { to, share } of this.routes[buffer]) {
      units[to] += share * cleared;
      lastUnits[to] = (lastSlots[to] === slot ? lastUnits[to] : 0) + share * cleared;
      lastSlots[to] = slot;
    }
  }
}
