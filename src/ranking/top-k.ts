import { seniority } from './ranking.js';
import type { VisitList } from './dispatcher.js';

/** Up to this many entries, comparing every pair is quicker than a selection. */
const FEW_ENTRIES = 12;

/** Picks the best few of the buffers entered, without sorting them. */
export class TopK {
  size = 0;
  /** Those entered. */
  readonly buffers: Int32Array;
  private readonly priorities: Float64Array;
  private readonly scratch: Float64Array;
  private readonly spare: Float64Array;
  private readonly tied: Int32Array;
  /** The last cutoff, which is a good first guess at the next. */
  private guess = 0;

  constructor(private readonly lastEmpty: Int32Array) {
    this.buffers = new Int32Array(lastEmpty.length);
    this.priorities = new Float64Array(lastEmpty.length);
    this.scratch = new Float64Array(lastEmpty.length);
    this.tied = new Int32Array(lastEmpty.length);
    this.spare = new Float64Array(lastEmpty.length);
  }

  enter(buffer: number, priority: number): void {
    this.buffers[this.size] = buffer;
    this.priorities[this.size++] = priority;
  }

  /** Starts afresh with the buffers whose priority is at least `bar`. */
  enterFrom(all: Float64Array, bar: number): void {
    const { buffers, priorities } = this;
    let size = 0;
    for (let buffer = 0; buffer < all.length; buffer++) {
      // Written in any case and kept only if it counts, because the processor cannot predict that.
      buffers[size] = buffer;
      size += +(all[buffer] >= bar);
    }
    for (let at = 0; at < size; at++) priorities[at] = all[buffers[at]];
    this.size = size;
  }

  /** Adds the best `places` entries to `visits`. Gives the priority of the last place, or -Infinity if that stays free. */
  select(places: number, visits: VisitList): number {
    if (this.size <= FEW_ENTRIES) return this.selectOfFew(places, visits);
    const cutoff = this.size >= places ? this.priorityAt(places) : -Infinity;
    this.award(places, cutoff, visits);
    return cutoff;
  }

  /** An entry's place is the number of those that beat it. */
  private selectOfFew(places: number, visits: VisitList): number {
    const { buffers, priorities, lastEmpty, size, tied: byPlace } = this;
    for (let at = 0; at < size; at++) {
      const priority = priorities[at];
      let higher = 0;
      let level = 0;
      for (let rival = 0; rival < size; rival++) {
        higher += +(priorities[rival] > priority);
        level += +(priorities[rival] >= priority);
      }
      if (level > higher + 1) {
        const own = seniority(buffers[at], lastEmpty[buffers[at]]);
        for (let rival = 0; rival < size; rival++)
          higher += +(priorities[rival] === priority) & +(seniority(buffers[rival], lastEmpty[buffers[rival]]) < own);
      }
      byPlace[higher] = at;
    }
    for (let place = 0; place < size && place < places; place++) visits.add(buffers[byPlace[place]]);
    return size >= places ? priorities[byPlace[places - 1]] : -Infinity;
  }

  /** The priority of the entry in this place, counted from 1. */
  priorityAt(place: number): number {
    return (this.guess = this.nthHighest(this.priorities, this.size, place, this.guess));
  }

  /** Adds the best `places` entries to `visits`. `cutoff` is `priorityAt(places)`, or lower if there are too few. */
  award(places: number, cutoff: number, visits: VisitList): void {
    const { buffers, priorities, tied, size } = this;
    const { buffers: winners, count: first } = visits;
    let count = first;
    let ties = 0;
    for (let at = 0; at < size; at++) {
      const buffer = buffers[at];
      const priority = priorities[at];
      // Written in any case, as in `enterFrom`.
      winners[count] = buffer;
      count += +(priority > cutoff);
      if (priority === cutoff) tied[ties++] = buffer;
    }
    const lastTaken = count + ties > first + places ? this.lastSenior(ties, first + places - count) : Infinity;
    for (let at = 0; at < ties; at++) {
      if (seniority(tied[at], this.lastEmpty[tied[at]]) <= lastTaken) winners[count++] = tied[at];
    }
    visits.count = count;
  }

  /** The seniority that takes the last of the places left to those tied. */
  private lastSenior(ties: number, places: number): number {
    const { tied, scratch, lastEmpty } = this;
    for (let at = 0; at < ties; at++) scratch[at] = seniority(tied[at], lastEmpty[tied[at]]);
    return this.nthHighest(scratch, ties, ties - places + 1, scratch[ties >> 1]);
  }

  /** Quickselect, with no branch on the data in its passes. */
  private nthHighest(values: Float64Array, size: number, place: number, guess: number): number {
    const { scratch: higher, spare: lower } = this;
    for (let round = 1, pivot = +guess; ; round++) {
      let above = 0;
      let below = 0;
      for (let at = 0; at < size; at++) {
        const value = values[at];
        higher[above] = lower[below] = value;
        above += +(value > pivot);
        below += +(value < pivot);
      }
      if (place > above && place <= size - below) return pivot;
      const isAbove = place <= above;
      if (!isAbove) place -= size - below;
      values = isAbove ? higher : lower;
      size = isAbove ? above : below;
      // Scattered, so that no order of the input is slow.
      pivot = values[(Math.imul(round + size, 0x9e3779b1) >>> 9) % size];
    }
  }
}
