import type { History } from '../../model/history.js';
import { onceFor } from '../../model/records.js';
import type { ArrivalProcess } from '../../random/arrivals.js';
import { geometric } from '../../random/draws.js';
import type { Streams } from '../../random/streams.js';
import type { ArrivalBins } from './arrival-bins.js';

/** The demand of one replication that no rule can affect. */
export interface Demand {
  readonly buffers: number;
  /** How many buffers have demand in the busiest slot, or are likely to. */
  readonly peakArrivals: number;
  /** Adds the buffer's demand from where it last stopped to the end of `lastSlot`. */
  take(buffer: number, lastSlot: number, bins: ArrivalBins): void;
}

/** The buffers' processes, which all replications share. */
export interface Sources {
  readonly processes: readonly ArrivalProcess[];
  /** Each process's `plain`, or zeros, since with many buffers it is slow to reach an object for each. */
  readonly plainScales: Float64Array;
  readonly plainUnits: Float64Array;
  /** The buffers whose process starts afresh at a visit. */
  readonly restarting: Int32Array;
  readonly peakArrivals: number;
}

export function sourcesOf(processes: readonly ArrivalProcess[]): Sources {
  const busy = processes.reduce((sum, { peakChance }) => sum + peakChance, 0);
  return {
    processes,
    plainScales: Float64Array.from(processes, ({ plain }) => plain?.scale ?? 0),
    plainUnits: Float64Array.from(processes, ({ plain }) => plain?.units ?? 0),
    restarting: Int32Array.from([...processes.keys()].filter((buffer) => processes[buffer].restarts)),
    // The count's variance is at most its mean.
    peakArrivals: Math.min(processes.length, Math.ceil(busy + 4 * Math.sqrt(busy)) + 1),
  };
}

/** It leaves out the processes that a visit restarts: those are `FillCurves`. */
export class RandomDemand implements Demand {
  readonly buffers: number;
  readonly peakArrivals: number;
  /** Each buffer's next slot with demand, or Infinity. */
  private readonly next: Float64Array;

  constructor(
    private readonly sources: Sources,
    private readonly streams: Streams,
  ) {
    const { processes } = sources;
    this.buffers = processes.length;
    this.peakArrivals = sources.peakArrivals;
    this.next = new Float64Array(processes.length);
    for (let buffer = 0; buffer < processes.length; buffer++)
      this.next[buffer] = processes[buffer].restarts ? Infinity : processes[buffer].first(streams, buffer);
  }

  take(buffer: number, lastSlot: number, bins: ArrivalBins): void {
    if (this.next[buffer] > lastSlot) return;
    this.streams.turnTo(buffer);
    if (this.sources.plainUnits[buffer] > 0) this.takePlain(buffer, lastSlot, bins);
    else this.takeAny(buffer, lastSlot, bins);
  }

  private takePlain(buffer: number, lastSlot: number, bins: ArrivalBins): void {
    const { streams, sources } = this;
    const scale = sources.plainScales[buffer];
    const units = sources.plainUnits[buffer];
    let slot = this.next[buffer];
    for (; slot <= lastSlot; slot += geometric(streams, buffer, scale)) bins.add(slot | 0, buffer, units);
    this.next[buffer] = slot;
  }

  private takeAny(buffer: number, lastSlot: number, bins: ArrivalBins): void {
    const { streams } = this;
    const process = this.sources.processes[buffer];
    let slot = this.next[buffer];
    while (slot <= lastSlot) {
      const gap = process.gap(streams, buffer, slot | 0);
      bins.add(slot | 0, buffer, process.units(streams, buffer, slot | 0));
      slot += gap;
    }
    this.next[buffer] = slot;
  }
}

const peakArrivalsOf = onceFor((history: History): number => {
  const lastSlot = history.reduce((last, { slots }) => Math.max(last, slots[slots.length - 1] ?? 0), 1);
  const counts = new Int32Array(lastSlot + 1);
  for (const { slots } of history) for (let at = 0; at < slots.length; at++) counts[slots[at]]++;
  return counts.reduce((most, count) => Math.max(most, count), 1);
});

export class RecordedDemand implements Demand {
  readonly buffers: number;
  readonly peakArrivals: number;
  private readonly taken: Int32Array;

  constructor(private readonly history: History) {
    this.buffers = history.length;
    this.taken = new Int32Array(history.length);
    this.peakArrivals = peakArrivalsOf(history);
  }

  take(buffer: number, lastSlot: number, bins: ArrivalBins): void {
    const { slots, units } = this.history[buffer];
    let at = this.taken[buffer];
    for (; at < slots.length && slots[at] <= lastSlot; at++) bins.add(slots[at], buffer, units[at]);
    this.taken[buffer] = at;
  }
}
