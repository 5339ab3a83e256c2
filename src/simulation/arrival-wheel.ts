import type { Demand } from './demand.js';

const SPOKES = 1024;
const NONE = -1;

/** A timing wheel of each buffer's next slot with demand, so that a slot's arrivals can share one calendar event. */
export class ArrivalWheel {
  /** The buffers that `turn` found. */
  readonly due: Int32Array;
  /** The buffers of each spoke, as linked lists. */
  private readonly first = new Int32Array(SPOKES).fill(NONE);
  private readonly next: Int32Array;

  constructor(
    private readonly demand: Demand,
    buffers: number,
  ) {
    this.due = new Int32Array(buffers);
    this.next = new Int32Array(buffers);
    for (let buffer = 0; buffer < buffers; buffer++) this.schedule(buffer, 0);
  }

  /** Takes out the buffers that may have demand in this slot, and gives their number. Each must be scheduled again. */
  turn(slot: number): number {
    const { first, next, due } = this;
    let count = 0;
    for (let buffer = first[slot % SPOKES]; buffer !== NONE; buffer = next[buffer]) due[count++] = buffer;
    first[slot % SPOKES] = NONE;
    return count;
  }

  schedule(buffer: number, slot: number): void {
    // Demand that a visit restarts is looked at in every slot, and far-off demand once in each turn of the wheel.
    const wait = this.demand.restarts(buffer) ? 1 : Math.min(this.demand.next(buffer) - slot, SPOKES);
    const spoke = (slot + wait) & (SPOKES - 1);
    this.next[buffer] = this.first[spoke];
    this.first[spoke] = buffer;
  }
}
