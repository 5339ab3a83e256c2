import { seniority } from './ranking.js';
import type { VisitList } from './rule.js';

/** Picks the best few of the buffers entered, without sorting them. */
export class Contest {
  size = 0;
  private readonly buffers: Int32Array;
  private readonly priorities: Float64Array;
  private readonly scratch: Float64Array;

  constructor(private readonly born: Int32Array) {
    this.buffers = new Int32Array(born.length);
    this.priorities = new Float64Array(born.length);
    this.scratch = new Float64Array(born.length);
  }

  enter(buffer: number, priority: number): void {
    this.buffers[this.size] = buffer;
    this.priorities[this.size++] = priority;
  }

  /** The priority of the entry in this place, counted from 1. */
  priorityAt(place: number): number {
    const { scratch, priorities, size } = this;
    for (let at = 0; at < size; at++) scratch[at] = priorities[at];
    return nthHighest(scratch, size, place);
  }

  /** Adds the best `places` entries to `visits`. `cutoff` is `priorityAt(places)`, or lower if there are too few. */
  award(places: number, cutoff: number, visits: VisitList): void {
    const { buffers, priorities, scratch, born, size } = this;
    const end = visits.count + places;
    let count = visits.count;
    let tied = 0;
    for (let at = 0; at < size; at++) {
      // Written whether it wins or not, because the processor cannot predict that.
      const buffer = buffers[at];
      visits.buffers[count] = buffer;
      count += Number(priorities[at] > cutoff);
      if (priorities[at] === cutoff) buffers[tied++] = buffer;
    }
    visits.count = count;
    let lastTaken = Infinity;
    if (count + tied > end) {
      for (let at = 0; at < tied; at++) scratch[at] = seniority(buffers[at], born[buffers[at]]);
      lastTaken = nthHighest(scratch, tied, count + tied - end + 1);
    }
    for (let at = 0; at < tied; at++)
      if (seniority(buffers[at], born[buffers[at]]) <= lastTaken) visits.add(buffers[at]);
  }
}

/** Quickselect, which reorders `values`. Its passes have no branch on the data, which makes them twice as fast. */
function nthHighest(values: Float64Array, size: number, place: number): number {
  for (let from = 0, to = size, round = 1; ; round++) {
    // A scattered pivot, so that no order of the input is slow.
    const pivot = values[from + ((Math.imul(round + size, 0x9e3779b1) >>> 9) % (to - from))];
    let above = from;
    for (let at = from; at < to; at++) {
      const value = values[at];
      values[at] = values[above];
      values[above] = value;
      above += Number(value > pivot);
    }
    if (place <= above) {
      to = above;
      continue;
    }
    let equal = above;
    for (let at = above; at < to; at++) {
      if (values[at] !== pivot) continue;
      values[at] = values[equal];
      values[equal++] = pivot;
    }
    if (place <= equal) return pivot;
    from = equal;
  }
}
