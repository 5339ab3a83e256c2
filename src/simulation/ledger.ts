import type { BufferTraits } from '../model/records.js';
import type { Stock } from './stock.js';
import { TALLY } from './tally.js';

// A buffer's row. What one visit touches lies side by side, which counts with many buffers.
const CAPACITY = 0;
const CONTENT = 1;
/** The slot in which the oldest waiting unit arrived, and how many slots after it the others did, in all. */
const OLDEST = 2;
const LAG = 3;
// From here on, since measuring began.
const DEMANDED = 4;
const LOST = 5;
const CLEARED = 6;
const WAITED = 7;
const MAX_WAIT = 8;
const VISITS = 9;
const EMPTY_VISITS = 10;
const LATE_VISITS = 11;
const AT_START = 12;
const WAITED_AT_START = 13;
const ROW = 14;

/** The rows with which every replication opens. A starting backlog arrived in slot 0, and no capacity is Infinity. */
export function openingRows(buffers: readonly BufferTraits[]): Float64Array {
  const rows = new Float64Array(buffers.length * ROW);
  for (const [buffer, { capacity, initialBacklog }] of buffers.entries()) {
    rows[buffer * ROW + CAPACITY] = Math.min(capacity, Number.MAX_SAFE_INTEGER);
    rows[buffer * ROW + CONTENT] = initialBacklog;
  }
  return rows;
}

/** Exact for whole numbers. Here and below, arithmetic stands in for branches that the processor could not predict. */
function least(a: number, b: number): number {
  return a + +(b < a) * (b - a);
}

/** The stock of the paper's model. A visit takes all, so a few sums stand for the waiting units. */
export class Ledger implements Stock {
  private readonly rows: Float64Array;

  constructor(opening: Float64Array) {
    this.rows = opening.slice();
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

  admit(buffer: number, slot: number, units: number, isOpen: boolean): number {
    const { rows } = this;
    const row = buffer * ROW;
    const content = rows[row + CONTENT];
    const admitted = +isOpen * least(units, rows[row + CAPACITY] - content);
    const lag = +(content > 0) * (slot - rows[row + OLDEST]);
    rows[row + OLDEST] = slot - lag;
    rows[row + LAG] += admitted * lag;
    rows[row + CONTENT] = content + admitted;
    rows[row + DEMANDED] += units;
    rows[row + LOST] += units - admitted;
    return units - admitted;
  }

  clear(buffer: number, slot: number): number {
    const { rows } = this;
    const row = buffer * ROW;
    const content = rows[row + CONTENT];
    const isEmpty = +(content < 1);
    const wait = (1 - isEmpty) * (slot - rows[row + OLDEST]);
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

  private held(row: number, slot: number): number {
    return this.rows[row + WAITED] + this.waiting(row, slot) - this.rows[row + WAITED_AT_START];
  }

  /** The slots for which the units now waiting have been charged, this one included. */
  private waiting(row: number, slot: number): number {
    const { rows } = this;
    return rows[row + CONTENT] * (slot - rows[row + OLDEST]) - rows[row + LAG];
  }
}
