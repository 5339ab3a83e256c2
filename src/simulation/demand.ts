import type { History } from '../model/history.js';
import type { ArrivalProcess } from '../random/arrivals.js';
import { geometric } from '../random/draws.js';
import type { Streams } from '../random/streams.js';

/** The demand still to come in one replication. */
export interface Demand {
  /** The buffer's next slot with demand, or Infinity. */
  next(buffer: number): number;
  /** The units of that slot. Moves `next` on. */
  take(buffer: number): number;
  /** Whether a visit changes this buffer's `next`. */
  restarts(buffer: number): boolean;
  /** Starts the buffer's demand afresh, with its age 0 in the slot `lastEmpty`. */
  restart(buffer: number, lastEmpty: number): void;
}

// A buffer's row. A plain process is run from here, since with many buffers it is slow to reach an object for each.
const NEXT = 0;
const PLAIN_SCALE = 1;
const PLAIN_UNITS = 2;
const ROW = 4;

/** The buffers' processes, and the rows with which every replication opens. */
export interface Sources {
  readonly processes: readonly ArrivalProcess[];
  readonly rows: Float64Array;
}

export function sourcesOf(processes: readonly ArrivalProcess[]): Sources {
  const rows = new Float64Array(processes.length * ROW);
  for (const [buffer, { plain }] of processes.entries()) {
    rows[buffer * ROW + PLAIN_SCALE] = plain?.scale ?? 0;
    rows[buffer * ROW + PLAIN_UNITS] = plain?.units ?? 0;
  }
  return { processes, rows };
}

export class RandomDemand implements Demand {
  private readonly processes: readonly ArrivalProcess[];
  private readonly rows: Float64Array;

  constructor(
    { processes, rows }: Sources,
    private readonly streams: Streams,
  ) {
    this.processes = processes;
    this.rows = rows.slice();
    for (let buffer = 0; buffer < processes.length; buffer++) this.restart(buffer, 1);
  }

  next(buffer: number): number {
    return this.rows[buffer * ROW + NEXT];
  }

  take(buffer: number): number {
    const { rows, streams } = this;
    const row = buffer * ROW;
    if (rows[row + PLAIN_UNITS] > 0) {
      rows[row + NEXT] += geometric(streams, buffer, rows[row + PLAIN_SCALE]);
      return rows[row + PLAIN_UNITS];
    }
    const slot = rows[row + NEXT];
    rows[row + NEXT] += this.processes[buffer].gap(streams, buffer, slot);
    return this.processes[buffer].units(streams, buffer, slot);
  }

  restarts(buffer: number): boolean {
    return this.processes[buffer].restarts;
  }

  restart(buffer: number, lastEmpty: number): void {
    this.rows[buffer * ROW + NEXT] = lastEmpty - 1 + this.processes[buffer].first(this.streams, buffer);
  }
}

export class RecordedDemand implements Demand {
  private readonly taken: Int32Array;

  constructor(private readonly history: History) {
    this.taken = new Int32Array(history.length);
  }

  next(buffer: number): number {
    return this.history[buffer].slots[this.taken[buffer]] ?? Infinity;
  }

  take(buffer: number): number {
    return this.history[buffer].units[this.taken[buffer]++];
  }

  restarts(): boolean {
    return false;
  }

  restart(): void {}
}
