import type { History } from '../../model/history.js';
import type { Model } from '../../model/records.js';
import { Streams } from '../../random/streams.js';
import { ArrivalBins } from './arrival-bins.js';
import { RandomDemand, RecordedDemand, type Demand } from './demand.js';
import { flatModelOf } from '../flat-model.js';

/**
 * A window has room for this many arrivals, or these for each buffer if that is more. Each rule then has a long enough
 * turn for its tables to come into the processor's cache. A run that may end at any time gets fewer.
 */
const ARRIVALS = 2 ** 16;
const OPEN_ENDED_ARRIVALS = 2 ** 12;
const ARRIVALS_PER_BUFFER = 8;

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
  /** Each slot's are in file order. */
  readonly arrivals: ArrivalBins;
  private readonly demand: Demand;
  private readonly length: number;

  /** `slots` is the length of the run, if that is known. It only saves work. */
  constructor(model: Model, { seed, replication, history }: DemandOptions, slots = Infinity) {
    const { sources, keys } = flatModelOf(model);
    this.demand = history
      ? new RecordedDemand(history)
      : new RandomDemand(sources, new Streams(keys, seed, replication));
    const { buffers, peakArrivals } = this.demand;
    const room = slots < Infinity ? ARRIVALS : OPEN_ENDED_ARRIVALS;
    const longest = Math.max(room, ARRIVALS_PER_BUFFER * buffers) / peakArrivals;
    this.length = Math.ceil(slots < Infinity ? slots / Math.ceil(slots / longest) : longest);
    this.arrivals = new ArrivalBins(this.length, peakArrivals);
  }

  /** Moves on if the slot lies ahead. */
  reach(slot: number): void {
    if (slot > this.lastSlot) this.moveOn();
  }

  private moveOn(): void {
    const { demand, arrivals } = this;
    arrivals.reset(this.lastSlot + 1);
    const lastSlot = (this.lastSlot += this.length);
    for (let buffer = 0; buffer < demand.buffers; buffer++) demand.take(buffer, lastSlot, arrivals);
  }
}
