import type { BufferTraits } from '../../model/records.js';
import { Cohorts, NO_COHORT } from './cohorts.js';
import type { Router } from './router.js';
import type { Stock } from '../stock.js';
import { FLOOR_TALLY_SIZE, TALLY } from '../tally.js';
import type { WaitCounts } from '../wait-counts.js';

// A buffer's row.
const CAPACITY = 0;
const CONTENT = 1;
/** The slot in which the oldest waiting unit arrived, and how many slots after it the others did, in all. */
const OLDEST = 2;
const LAG = 3;
const CLEAR_LIMIT = 4;
const DUE_WITHIN = 5;
const PATIENCE = 6;
/** The last slot that it began full, and lost units in. */
const SHUT_IN = 7;
const ROW = 8;

/** The stock of a real floor, where units leave a few at a time and each one's wait counts. */
export class CohortLedger implements Stock {
  readonly cohorts: Cohorts;
  private readonly rows: Float64Array;
  /** A tally for each buffer, without the units that still wait. The late cost is in units times slots. */
  private readonly counts: Float64Array;
  private measuredWaits?: WaitCounts;

  constructor(
    private readonly buffers: readonly BufferTraits[],
    private readonly waits?: WaitCounts,
    private readonly router?: Router,
  ) {
    this.cohorts = new Cohorts(buffers.length);
    this.counts = new Float64Array(buffers.length * FLOOR_TALLY_SIZE);
    const rows = (this.rows = new Float64Array(buffers.length * ROW));
    for (const [buffer, { capacity, clearLimit, dueWithin, patience, initialBacklog }] of buffers.entries()) {
      rows[buffer * ROW + CAPACITY] = capacity;
      rows[buffer * ROW + CLEAR_LIMIT] = clearLimit;
      rows[buffer * ROW + DUE_WITHIN] = dueWithin;
      rows[buffer * ROW + PATIENCE] = patience;
      rows[buffer * ROW + SHUT_IN] = -1;
      this.enqueue(buffer, 0, initialBacklog, 0);
    }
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
    this.counts[buffer * FLOOR_TALLY_SIZE + TALLY.demanded] += units;
    return this.enqueue(buffer, slot, units, slot);
  }

  admitAll(slot: number, buffers: Int32Array, units: Float64Array, start: number, end: number): void {
    for (let at = start; at < end; at++) this.admit(buffers[at], slot, units[at]);
  }

  /** Like `admit`, for units that another buffer has sent. */
  receive(buffer: number, slot: number, units: number, firstArrived: number): number {
    this.counts[buffer * FLOOR_TALLY_SIZE + TALLY.received] += units;
    return this.enqueue(buffer, slot, units, firstArrived);
  }

  clear(buffer: number, slot: number): number {
    const { rows, counts, cohorts, router } = this;
    const at = buffer * FLOOR_TALLY_SIZE;
    const cleared = Math.min(rows[buffer * ROW + CONTENT], rows[buffer * ROW + CLEAR_LIMIT]);
    counts[at + TALLY.visits]++;
    counts[at + TALLY.emptyVisits] += +(cleared === 0);
    counts[at + TALLY.cleared] += cleared;
    for (let wanted = cleared; wanted > 0;) {
      const cohort = cohorts.head(buffer);
      const units = Math.min(wanted, cohorts.size(cohort));
      const wait = slot - cohorts.arrived(cohort);
      const firstArrived = cohorts.firstArrived(cohort);
      counts[at + TALLY.waited] += units * wait;
      if (slot - firstArrived <= rows[buffer * ROW + DUE_WITHIN]) counts[at + TALLY.onTime] += units;
      if (router) counts[at + TALLY.sent] += router.send(buffer, units, firstArrived);
      this.measuredWaits?.add(buffer, wait, units);
      this.dequeue(buffer, slot, units);
      wanted -= units;
    }
    return cleared;
  }

  /** Lets go the units whose patience has run out, and gives their number. */
  abandon(buffer: number, slot: number): number {
    const { rows, cohorts } = this;
    const row = buffer * ROW;
    if (slot - rows[row + OLDEST] < rows[row + PATIENCE]) return 0;
    const content = rows[row + CONTENT];
    while (rows[row + CONTENT] > 0 && slot - rows[row + OLDEST] >= rows[row + PATIENCE])
      this.dequeue(buffer, slot, cohorts.size(cohorts.head(buffer)));
    this.counts[buffer * FLOOR_TALLY_SIZE + TALLY.abandoned] += content - rows[row + CONTENT];
    return content - rows[row + CONTENT];
  }

  noteLateVisit(buffer: number): void {
    this.counts[buffer * FLOOR_TALLY_SIZE + TALLY.lateVisits]++;
  }

  noteChangeover(buffer: number): void {
    this.counts[buffer * FLOOR_TALLY_SIZE + TALLY.changeovers]++;
  }

  noteSettingUp(buffer: number): void {
    this.counts[buffer * FLOOR_TALLY_SIZE + TALLY.settingUp]++;
  }

  beginMeasuring(slot: number): void {
    const { counts } = this;
    counts.fill(0);
    this.measuredWaits = this.waits;
    for (let buffer = 0, at = 0; at < counts.length; buffer++, at += FLOOR_TALLY_SIZE) {
      counts[at + TALLY.atStart] = this.content(buffer);
      counts[at + TALLY.held] -= this.waiting(buffer, slot);
      counts[at + TALLY.lateCost] -= this.overdue(buffer, slot).slots;
    }
  }

  tally(buffer: number, slot: number, tally: Float64Array): void {
    for (let place = 0; place < tally.length; place++) tally[place] = this.counts[buffer * FLOOR_TALLY_SIZE + place];
    const left = this.content(buffer);
    tally[TALLY.left] = left;
    tally[TALLY.held] += this.waiting(buffer, slot);
    tally[TALLY.maxWait] = Math.max(tally[TALLY.maxWait], left > 0 ? slot - this.oldest(buffer) : 0);
    if (tally.length < FLOOR_TALLY_SIZE) return;

    const { dueWithin, lateCost, changeoverCost } = this.buffers[buffer];
    const overdue = this.overdue(buffer, slot);
    tally[TALLY.lateCost] = lateCost * (tally[TALLY.lateCost] + overdue.slots);
    tally[TALLY.changeoverCost] = changeoverCost * tally[TALLY.changeovers];
    if (dueWithin === Infinity) tally[TALLY.onTime] = 0;
    else tally[TALLY.judged] = tally[TALLY.cleared] + tally[TALLY.lost] + tally[TALLY.abandoned] + overdue.units;
  }

  /** Gives the units turned away. */
  private enqueue(buffer: number, slot: number, units: number, firstArrived: number): number {
    const { rows } = this;
    const row = buffer * ROW;
    const content = rows[row + CONTENT];
    const admitted = rows[row + SHUT_IN] !== slot ? Math.min(units, rows[row + CAPACITY] - content) : 0;
    this.counts[buffer * FLOOR_TALLY_SIZE + TALLY.lost] += units - admitted;
    if (admitted === 0) return units;
    if (content === 0) rows[row + OLDEST] = slot;
    rows[row + LAG] += admitted * (slot - rows[row + OLDEST]);
    rows[row + CONTENT] = content + admitted;
    this.cohorts.push(buffer, admitted, slot, firstArrived);
    return units - admitted;
  }

  /** Takes out units of the oldest cohort, and charges their stay. */
  private dequeue(buffer: number, slot: number, units: number): void {
    const { rows, counts, cohorts } = this;
    const row = buffer * ROW;
    const at = buffer * FLOOR_TALLY_SIZE;
    const wait = slot - rows[row + OLDEST];
    counts[at + TALLY.held] += units * wait;
    counts[at + TALLY.lateCost] += units * this.slotsLate(buffer, cohorts.head(buffer), slot);
    if (wait > counts[at + TALLY.maxWait]) counts[at + TALLY.maxWait] = wait;
    if (this.isFull(buffer)) rows[row + SHUT_IN] = slot;
    cohorts.take(buffer, units);
    const content = (rows[row + CONTENT] -= units);
    if (content === 0) rows[row + LAG] = 0;
    else {
      const oldest = cohorts.arrived(cohorts.head(buffer));
      rows[row + LAG] -= content * (oldest - rows[row + OLDEST]);
      rows[row + OLDEST] = oldest;
    }
  }

  /** The slots in this buffer, up to this one, in which the cohort was past its due date. */
  private slotsLate(buffer: number, cohort: number, slot: number): number {
    const due = this.cohorts.firstArrived(cohort) + this.rows[buffer * ROW + DUE_WITHIN];
    return due >= slot ? 0 : slot - Math.max(due, this.cohorts.arrived(cohort));
  }

  /** The slots for which the units now waiting have been charged, this one included. */
  private waiting(buffer: number, slot: number): number {
    return this.content(buffer) * (slot - this.oldest(buffer)) - this.rows[buffer * ROW + LAG];
  }

  /** Of the units now waiting: those that can no longer be on time, and the slots for which they have been late. */
  private overdue(buffer: number, slot: number): { units: number; slots: number } {
    const { cohorts } = this;
    const dueWithin = this.rows[buffer * ROW + DUE_WITHIN];
    const overdue = { units: 0, slots: 0 };
    if (dueWithin === Infinity) return overdue;
    for (let cohort = cohorts.head(buffer); cohort !== NO_COHORT; cohort = cohorts.after(cohort)) {
      if (slot - cohorts.firstArrived(cohort) < dueWithin) continue;
      overdue.units += cohorts.size(cohort);
      overdue.slots += cohorts.size(cohort) * this.slotsLate(buffer, cohort, slot);
    }
    return overdue;
  }
}
