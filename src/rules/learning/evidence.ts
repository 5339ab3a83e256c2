import type { Routes } from '../../model/network.js';

/** What has been seen of one buffer's demand from outside, over some slots. */
export interface Finding {
  /** The units that came, and the slots since the finding before. */
  readonly units: number;
  readonly gap: number;
  /** The slots of mean demand that would be expected to show as many. A capacity or a quiet weekday makes them fewer. */
  readonly exposure: number;
  /** Whether `units` is a count, and not in part a guess. */
  readonly isSure: boolean;
}

/** Where findings come from. One `Finding` is used again and again, so read it at once. */
export interface Evidence {
  /** @param rate The buffer's demand, as now believed. */
  atVisit(buffer: number, slot: number, cleared: number, left: number, rate: number): Finding;
}

/** The units that visits are expected to have sent to each buffer. They are no news of its demand. */
export class Sent {
  private readonly units: Float64Array;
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
