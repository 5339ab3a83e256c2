import type { Routes } from '../model/network.js';

/** The units that a dispatcher can expect its own visits to have sent to each buffer. */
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

  /** Leaves in `units` what each buffer has been sent since its last visit. */
  noteVisit(buffer: number, slot: number, cleared: number): void {
    this.take(buffer, slot);
    this.noteSent(buffer, slot, cleared);
  }

  noteSent(buffer: number, slot: number, cleared: number): void {
    const { units, lastSlots, lastUnits } = this;
    for (const { to, share } of this.routes[buffer]) {
      units[to] += share * cleared;
      lastUnits[to] = (lastSlots[to] === slot ? lastUnits[to] : 0) + share * cleared;
      lastSlots[to] = slot;
    }
  }

  /** What arrived before this slot, and since it was last asked. */
  take(buffer: number, slot: number): number {
    const underWay = this.lastSlots[buffer] === slot ? this.lastUnits[buffer] : 0;
    const arrived = this.units[buffer] - underWay;
    this.units[buffer] = underWay;
    return arrived;
  }
}
