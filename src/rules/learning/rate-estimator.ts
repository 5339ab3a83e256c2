import type { Past } from '../../model/history.js';
import { meanBatch } from '../../model/demand.js';
import { inflowsOf } from '../../model/network.js';
import { meanServers, traitsOf, type Model } from '../../model/records.js';

/** Each buffer's present demand, from what has been seen of it and of the others. Recent slots count for more. */
export class RateEstimator {
  private readonly units: Float64Array;
  private readonly slots: Float64Array;
  private readonly lastSeen: Float64Array;
  private readonly fading: number;
  private readonly priorUnits: number;
  private totalUnits = 0;
  private totalSlots = 0;

  /** Without a `past` it starts from the model's means. */
  constructor(model: Model, past?: Past) {
    const buffers = traitsOf(model);
    const halfLife = 2 * Math.max(1, buffers.length / meanServers(model));
    this.fading = Math.LN2 / halfLife;
    this.priorUnits = (0.3 * buffers.reduce((sum, { batch }) => sum + meanBatch(batch), 0)) / buffers.length;
    this.lastSeen = new Float64Array(buffers.length);
    this.slots = new Float64Array(buffers.length).fill(1 / this.fading);
    this.units = inflowsOf(model).map((rate) => rate / this.fading);
    for (const [buffer, { slots, units }] of past?.history.entries() ?? []) {
      this.units[buffer] = 0;
      for (let at = 0; at < slots.length; at++)
        this.units[buffer] += units[at] * Math.exp(this.fading * (slots[at] - past!.slots));
      this.slots[buffer] *= slots.length > 0 ? -Math.expm1(-this.fading * past!.slots) : 0;
    }
    for (let buffer = 0; buffer < buffers.length; buffer++) {
      this.totalUnits += this.units[buffer];
      this.totalSlots += this.slots[buffer];
    }
  }

  /** The buffer gained `units` in the `slots` that ended with `slot`. */
  observe(buffer: number, slot: number, units: number, slots: number): void {
    const fade = Math.expm1(this.fading * (this.lastSeen[buffer] - slot));
    const [moreUnits, moreSlots] = [fade * this.units[buffer] + units, fade * this.slots[buffer] + slots];
    this.lastSeen[buffer] = slot;
    this.units[buffer] += moreUnits;
    this.slots[buffer] += moreSlots;
    this.totalUnits += moreUnits;
    this.totalSlots += moreSlots;
  }

  /** Units a slot. */
  rate(buffer: number): number {
    const mean = this.totalUnits > 0 ? this.totalUnits / this.totalSlots : 1;
    return (this.units[buffer] + this.priorUnits) / (this.slots[buffer] + this.priorUnits / mean);
  }
}
