import type { History } from '../../model/history.js';
import type { Model } from '../../model/records.js';
import { Streams } from '../../random/streams.js';
import { ArrivalList, RandomDemand, RecordedDemand, type Demand } from './demand.js';
import { flatModelOf } from '../flat-model.js';

/** A window holds about this many arrivals, which fit the processor's cache, or these for each buffer if that is more. */
const ARRIVALS = 2 ** 13;
const ARRIVALS_PER_BUFFER = 6;
const MOST_SLOTS = 2 ** 16;

/** What fixes a replication's demand. */
export interface DemandOptions {
  readonly seed: number;
  /** From 1. */
  readonly replication: number;
  /** In place of random demand. */
  readonly history?: History;
}

/**
 * A replication's demand, some slots at a time. It is drawn buffer by buffer, which is quickest, and read slot by slot.
 * The engines of several rules can share one, if none passes `lastSlot` before all have reached it.
 */
export class DemandWindow {
  lastSlot = 0;
  /** The arrivals, by slot and then in file order. */
  buffers = new Int32Array(0);
  units = new Float64Array(0);
  private firstSlot = 1;
  private readonly demand: Demand;
  private readonly length: number;
  /** Where each slot's arrivals begin. */
  private readonly starts: Int32Array;
  /** The same arrivals by buffer, and where each buffer's end. */
  private readonly drawn: ArrivalList;
  private readonly ends: Int32Array;

  /** `slots` is the length of the run, if that is known. It only saves work. */
  constructor(model: Model, { seed, replication, history }: DemandOptions, slots = Infinity) {
    const { sources, keys } = flatModelOf(model);
    this.demand = history
      ? new RecordedDemand(history)
      : new RandomDemand(sources, new Streams(keys, seed, replication));
    const { buffers, arrivalsPerSlot } = this.demand;
    const longest = Math.min(Math.max(ARRIVALS, ARRIVALS_PER_BUFFER * buffers) / arrivalsPerSlot, MOST_SLOTS);
    this.length = Math.ceil(slots < Infinity ? slots / Math.ceil(slots / longest) : longest);
    this.starts = new Int32Array(this.length + 2);
    this.drawn = new ArrivalList(Math.ceil(1.05 * this.length * arrivalsPerSlot) + 8);
    this.ends = new Int32Array(buffers);
  }

  /** Moves on if the slot lies ahead. */
  reach(slot: number): void {
    if (slot > this.lastSlot) this.moveOn();
  }

  /** Where the slot's arrivals begin, which is where those of the slot before end. */
  startOf(slot: number): number {
    return this.starts[slot - this.firstSlot];
  }

  private moveOn(): void {
    const { demand, drawn, ends } = this;
    this.firstSlot = this.lastSlot + 1;
    const lastSlot = (this.lastSlot += this.length);
    drawn.count = 0;
    for (let buffer = 0; buffer < ends.length; buffer++) {
      demand.take(buffer, lastSlot, drawn);
      ends[buffer] = drawn.count;
    }
    if (this.buffers.length < drawn.count) {
      this.buffers = new Int32Array(drawn.slots.length);
      this.units = new Float64Array(drawn.slots.length);
    }
    this.sortBySlot();
  }

  /** A counting sort. Each slot's place in `starts` is counted two ahead, and filled one ahead, so it ends up right. */
  private sortBySlot(): void {
    const { starts, ends, buffers, units, firstSlot } = this;
    const { slots: drawnSlots, units: drawnUnits, count } = this.drawn;
    starts.fill(0);
    for (let at = 0; at < count; at++) starts[drawnSlots[at] - firstSlot + 2]++;
    for (let slot = 2; slot < starts.length; slot++) starts[slot] += starts[slot - 1];
    for (let buffer = 0, at = 0; buffer < ends.length; buffer++) {
      for (const end = ends[buffer]; at < end; at++) {
        const place = starts[drawnSlots[at] - firstSlot + 1]++;
        buffers[place] = buffer;
        units[place] = drawnUnits[at];
      }
    }
  }
}
