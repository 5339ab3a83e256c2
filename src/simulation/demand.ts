import type { ArrivalProcess } from './arrivals.js';
import type { Streams } from './streams.js';

/** The demand still to come in one replication. */
export interface Demand {
  /** For each buffer, its next slot with demand, or Infinity. */
  readonly next: Float64Array;
  /** The units of that slot. Moves `next` on. */
  take(buffer: number): number;
  /** Whether a visit changes this buffer's `next`. */
  restarts(buffer: number): boolean;
  /** Starts the buffer's demand afresh, with its age 0 in the slot `born`. */
  restart(buffer: number, born: number): void;
}

/** Demand that really occurred: for each buffer, in the model's order, its slots with demand, ascending from 1, and their units. */
export type History = readonly { readonly slots: ArrayLike<number>; readonly units: ArrayLike<number> }[];

export class RandomDemand implements Demand {
  readonly next: Float64Array;

  constructor(
    private readonly processes: readonly ArrivalProcess[],
    private readonly streams: Streams,
  ) {
    this.next = new Float64Array(processes.length);
    for (let buffer = 0; buffer < processes.length; buffer++) this.restart(buffer, 1);
  }

  take(buffer: number): number {
    const process = this.processes[buffer];
    this.next[buffer] += process.gap(this.streams, buffer);
    return process.units(this.streams, buffer);
  }

  restarts(buffer: number): boolean {
    return this.processes[buffer].restarts;
  }

  restart(buffer: number, born: number): void {
    this.next[buffer] = born - 1 + this.processes[buffer].first(this.streams, buffer);
  }
}

export class RecordedDemand implements Demand {
  readonly next: Float64Array;
  private readonly taken: Int32Array;

  constructor(private readonly history: History) {
    this.next = Float64Array.from(history, ({ slots }) => slots[0] ?? Infinity);
    this.taken = new Int32Array(history.length);
  }

  take(buffer: number): number {
    const { slots, units } = this.history[buffer];
    const at = this.taken[buffer]++;
    this.next[buffer] = slots[at + 1] ?? Infinity;
    return units[at];
  }

  restarts(): boolean {
    return false;
  }

  restart(): void {}
}
