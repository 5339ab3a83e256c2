import type { FlatModel } from './flat-model.js';
import { CACHED_BUFFERS, FETCHED_ROWS, type Stock } from './stock.js';
import { TALLY } from './tally.js';

// A buffer's row. What one visit touches lies side by side, which counts with many buffers.
const CAPACITY = 0;
const CONTENT = 1;
/** The slot in which the oldest waiting unit arrived, and how many slots after it the others did, in all. */
const OLDEST = 2;
const LAG = 3;
/** It admits nothing up to this slot: that of its last visit, if that found it full. */
const SHUT_UNTIL = 4;
// From here on, since measuring began.
const DEMANDED = 5;
const LOST = 6;
const CLEARED = 7;
const WAITED = 8;
const MAX_WAIT = 9;
const VISITS = 10;
const EMPTY_VISITS = 11;
const LATE_VISITS = 12;
const AT_START = 13;
const WAITED_AT_START = 14;
const ROW = 15;

/** Exact for whole numbers. Here and below, arithmetic stands in for branches that the processor could not predict. */
function least(a: number, b: number): number {
  return a + +(b < a) * (b - a);
}

function enqueue(rows: Float64Array, row: number, slot: number, units: number, admitted: number): void {
  const content = rows[row + CONTENT];
  const lag = +(content > 0) * (slot - rows[row + OLDEST]);
  rows[row + OLDEST] = slot - lag;
  rows[row + LAG] += admitted * lag;
  rows[row + CONTENT] = content + admitted;
  rows[row + DEMANDED] += units;
}

/** The stock of the paper's model. A visit takes all, so a few sums stand for the waiting units. */
export class Ledger implements Stock {
  /** Kept only so that the compiler cannot drop the reads. */
  protected prefetched = 0;
  private readonly rows: Float64Array;
  private readonly hasCapacities: boolean;

  /** A starting backlog arrived in slot 0. */
  constructor({ size, capacities, initialBacklogs }: FlatModel) {
    const rows = (this.rows = new Float64Array(size * ROW));
    this.hasCapacities = capacities.some((capacity) => capacity < Infinity);
    for (let buffer = 0; buffer < size; buffer++) {
      rows[buffer * ROW + CAPACITY] = Math.min(capacities[buffer], Number.MAX_SAFE_INTEGER);
      rows[buffer * ROW + CONTENT] = initialBacklogs[buffer];
    }
  }

  /** Reads their rows in a loop of its own, where the processor can wait for many at once. */
  prefetch(buffers: Int32Array, start: number, end: number): void {
    const { rows } = this;
    let sum = 0;
    for (let at = start; at < end; at++) {
      const row = buffers[at] * ROW;
      sum += rows[row + CAPACITY] + rows[row + LOST] + rows[row + EMPTY_VISITS];
    }
    this.prefetched = sum;
  }

  content(buffer: number): number {
    return this.rows[buffer * ROW + CONTENT];
  }

  oldest(buffer: number): number {
    return this.rows[buffer * ROW + OLDEST];
  }

  isFull(buffer: number): boolean {
    return this.rows[buffer * ROW + CONTENT] >= this.rows[buffer * ROW + CAPACITY];
  }

  admit(buffer: number, slot: number, units: number): number {
    const { rows } = this;
    const row = buffer * ROW;
    const content = rows[row + CONTENT];
    const admitted = +(slot > rows[row + SHUT_UNTIL]) * least(units, rows[row + CAPACITY] - content);
    enqueue(rows, row, slot, units, admitted);
    rows[row + LOST] += units - admitted;
    return units - admitted;
  }

  admitAll(slot: number, buffers: Int32Array, units: Float64Array, start: number, end: number): void {
    const { rows } = this;
    if (rows.length > CACHED_BUFFERS * ROW) this.admitFetched(slot, buffers, units, start, end);
    else if (this.hasCapacities) for (let at = start; at < end; at++) this.admit(buffers[at], slot, units[at]);
    else for (let at = start; at < end; at++) enqueue(rows, buffers[at] * ROW, slot, units[at], units[at]);
  }

  clear(buffer: number, slot: number): number {
    const { rows } = this;
    const row = buffer * ROW;
    const content = rows[row + CONTENT];
    const isEmpty = +(content < 1);
    const wait = (1 - isEmpty) * (slot - rows[row + OLDEST]);
    rows[row + SHUT_UNTIL] = slot - +(content < rows[row + CAPACITY]);
    rows[row + VISITS]++;
    rows[row + EMPTY_VISITS] += isEmpty;
    rows[row + CLEARED] += content;
    rows[row + WAITED] += this.waiting(row, slot);
    if (wait > rows[row + MAX_WAIT]) rows[row + MAX_WAIT] = wait;
    rows[row + CONTENT] = rows[row + LAG] = 0;
    return content;
  }

  noteLateVisit(buffer: number): void {
    this.rows[buffer * ROW + LATE_VISITS]++;
  }

  beginMeasuring(slot: number): void {
    const { rows } = this;
    for (let row = 0; row < rows.length; row += ROW) {
      rows.fill(0, row + DEMANDED, row + ROW);
      rows[row + AT_START] = rows[row + CONTENT];
      rows[row + WAITED_AT_START] = this.waiting(row, slot);
    }
  }

  tally(buffer: number, slot: number, tally: Float64Array): void {
    const { rows } = this;
    const row = buffer * ROW;
    tally[TALLY.held] = this.held(row, slot);
    tally[TALLY.visits] = rows[row + VISITS];
    tally[TALLY.emptyVisits] = rows[row + EMPTY_VISITS];
    tally[TALLY.lateVisits] = rows[row + LATE_VISITS];
    tally[TALLY.atStart] = rows[row + AT_START];
    tally[TALLY.demanded] = rows[row + DEMANDED];
    tally[TALLY.cleared] = rows[row + CLEARED];
    tally[TALLY.lost] = rows[row + LOST];
    tally[TALLY.left] = rows[row + CONTENT];
    tally[TALLY.waited] = rows[row + WAITED];
    tally[TALLY.maxWait] = Math.max(rows[row + MAX_WAIT], rows[row + CONTENT] > 0 ? slot - rows[row + OLDEST] : 0);
  }

  /** Of all buffers, up to the end of this slot, at each one's cost of a unit held, a unit lost and a visit. */
  cost(slot: number, holdingCosts: Float64Array, lossCosts: Float64Array, visitCosts: Float64Array): number {
    const { rows } = this;
    let cost = 0;
    for (let buffer = 0, row = 0; row < rows.length; buffer++, row += ROW) {
      cost +=
        holdingCosts[buffer] * this.held(row, slot) +
        lossCosts[buffer] * rows[row + LOST] +
        visitCosts[buffer] * rows[row + VISITS];
    }
    return cost;
  }

  private admitFetched(slot: number, buffers: Int32Array, units: Float64Array, start: number, end: number): void {
    for (let at = start; at < end; at++) {
      if ((at - start) % FETCHED_ROWS === 0) this.prefetch(buffers, at, Math.min(at + FETCHED_ROWS, end));
      this.admit(buffers[at], slot, units[at]);
    }
  }

  private held(row: number, slot: number): number {
    return this.rows[row + WAITED] + this.waiting(row, slot) - this.rows[row + WAITED_AT_START];
  }

  /** The slots for which the units now waiting have been charged, this one included. */
  private waiting(row: number, slot: number): number {
    const { rows } = this;
    return rows[row + CONTENT] * (slot - rows[row + OLDEST]) - rows[row + LAG];
  }
}
