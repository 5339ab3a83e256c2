import type { History } from '../../model/history.js';
import type { ArrivalProcess } from '../../random/arrivals.js';
import { geometric } from '../../random/draws.js';
import type { Streams } from '../../random/streams.js';

/** Arrivals in the order in which they are found. */
export class ArrivalList {
  count = 0;
  slots: Int32Array;
  units: Float64Array;

  constructor(room: number) {
    this.slots = new Int32Array(room);
    this.units = new Float64Array(room);
  }

  add(slot: number, units: number): void {
    if (this.count === this.slots.length) this.grow();
    this.slots[this.count] = slot;
    this.units[this.count++] = units;
  }

  private grow(): void {
    const { slots, units } = this;
    const room = Math.ceil(1.25 * slots.length) + 8;
    (this.slots = new Int32Array(room)).set(slots);
    (this.units = new Float64Array(room)).set(units);
  }
}

/** The demand of one replication that no rule can affect. */
export interface Demand {
  readonly buffers: number;
  /** About how many buffers have demand in a busy slot. */
  readonly arrivalsPerSlot: number;
  /** Lists the buffer's demand from where it last stopped to the end of `lastSlot`. */
  take(buffer: number, lastSlot: number, list: ArrivalList): void;
}

/** The buffers' processes, which all replications share. */
export interface Sources {
  readonly processes: readonly ArrivalProcess[];
  /** Each process's `plain`, or zeros, since with many buffers it is slow to reach an object for each. */
  readonly plainScales: Float64Array;
  readonly plainUnits: Float64Array;
  /** The buffers whose process starts afresh at a visit. */
  readonly restarting: Int32Array;
  readonly arrivalsPerSlot: number;
}

export function sourcesOf(processes: readonly ArrivalProcess[]): Sources {
  return {
    processes,
    plainScales: Float64Array.from(processes, ({ plain }) => plain?.scale ?? 0),
    plainUnits: Float64Array.from(processes, ({ plain }) => plain?.units ?? 0),
    restarting: Int32Array.from([...processes.keys()].filter((buffer) => processes[buffer].restarts)),
    arrivalsPerSlot: processes.reduce((sum, { peakChance }) => sum + peakChance, 0),
  };
}

/** It leaves out the processes that a visit restarts: those are `FillCurves`. */
export class RandomDemand implements Demand {
  readonly buffers: number;
  readonly arrivalsPerSlot: number;
  /** Each buffer's next slot with demand, or Infinity. */
  private readonly next: Float64Array;

  constructor(
    private readonly sources: Sources,
    private readonly streams: Streams,
  ) {
    const { processes } = sources;
    this.buffers = processes.length;
    this.arrivalsPerSlot = sources.arrivalsPerSlot;
    this.next = new Float64Array(processes.length);
    for (let buffer = 0; buffer < processes.length; buffer++)
      this.next[buffer] = processes[buffer].restarts ? Infinity : processes[buffer].first(streams, buffer);
  }

  take(buffer: number, lastSlot: number, list: ArrivalList): void {
    if (this.next[buffer] > lastSlot) return;
    if (this.sources.plainUnits[buffer] > 0) this.takePlain(buffer, lastSlot, list);
    else this.takeAny(buffer, lastSlot, list);
  }

  private takePlain(buffer: number, lastSlot: number, list: ArrivalList): void {
    const { streams, sources } = this;
    const scale = sources.plainScales[buffer];
    const units = sources.plainUnits[buffer];
    let slot = this.next[buffer];
    for (; slot <= lastSlot; slot += geometric(streams, buffer, scale)) list.add(slot, units);
    this.next[buffer] = slot;
  }

  private takeAny(buffer: number, lastSlot: number, list: ArrivalList): void {
    const { streams } = this;
    const process = this.sources.processes[buffer];
    let slot = this.next[buffer];
    while (slot <= lastSlot) {
      const gap = process.gap(streams, buffer, slot | 0);
      list.add(slot, process.units(streams, buffer, slot | 0));
      slot += gap;
    }
    this.next[buffer] = slot;
  }
}

export class RecordedDemand implements Demand {
  readonly buffers: number;
  readonly arrivalsPerSlot: number;
  private readonly taken: Int32Array;

  constructor(private readonly history: History) {
    this.buffers = history.length;
    this.taken = new Int32Array(history.length);
    const lastSlot = history.reduce((last, { slots }) => Math.max(last, slots[slots.length - 1] ?? 0), 1);
    this.arrivalsPerSlot = history.reduce((sum, { slots }) => sum + slots.length, 0) / lastSlot;
  }

  take(buffer: number, lastSlot: number, list: ArrivalList): void {
    const { slots, units } = this.history[buffer];
    let at = this.taken[buffer];
    for (; at < slots.length && slots[at] <= lastSlot; at++) list.add(slots[at], units[at]);
    this.taken[buffer] = at;
  }
}
