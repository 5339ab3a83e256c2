import { Heap, HeapKeys } from '../rules/heap.js';
import type { VisitList } from '../rules/rule.js';

/** The farthest that deadlines are looked ahead for, in slots. */
const FARTHEST = 2 ** 16;

/**
 * Keeps `revisitWithin`. A visit is forced only when the deadlines up to some slot, each promise's repeats included,
 * outnumber the servers on duty from the next slot until then. It goes to the earliest deadline that lessens them.
 */
export class Promises {
  private readonly promised: number[];
  private readonly due: Float64Array;
  private readonly byDeadline: Heap;
  private readonly passedOver: number[] = [];
  private readonly lookAhead: number;
  /** The deadlines in each slot from `start` on, if every visit came at the last moment. */
  private readonly load: Int32Array;
  private start = -Infinity;

  /** `intervals` holds each buffer's promise, or Infinity. The start of the run counts as a visit in slot 0. */
  constructor(
    private readonly intervals: Float64Array,
    private readonly shifts: Int32Array,
  ) {
    this.promised = [...intervals.keys()].filter((buffer) => intervals[buffer] < Infinity);
    this.due = intervals.slice();
    this.byDeadline = new Heap(this.promised.length, new HeapKeys(intervals.length));
    for (const buffer of this.promised) this.byDeadline.set(buffer, -this.due[buffer], buffer);

    const onDuty = shifts.reduce((sum, servers) => sum + servers, 0);
    const spare = this.promised.reduce((left, buffer) => left - 1 / intervals[buffer], onDuty / shifts.length);
    const longest = this.promised.reduce((most, buffer) => Math.max(most, intervals[buffer]), 0);
    // Beyond this, spare servers have made up for any crowd of deadlines and any closed shift.
    const caughtUp = spare > 0 ? (this.promised.length + onDuty) / spare : Infinity;
    this.lookAhead = Math.ceil(Math.min(caughtUp, 2 * longest + shifts.length, FARTHEST));
    this.load = new Int32Array(2 * this.lookAhead + 1);
  }

  /** Starts the slot's list with the visits that cannot wait. */
  force(slot: number, servers: number, visits: VisitList): void {
    const { load, shifts, lookAhead } = this;
    if (slot - this.start > lookAhead) this.recount(slot);
    // A deadline that was missed is due now.
    else load[slot - this.start] += load[slot - this.start - 1];

    let shortfall = 0;
    for (let end = slot, shift = slot % shifts.length; end <= slot + lookAhead && visits.count < servers; end++) {
      shortfall += load[end - this.start];
      if (shortfall > 0) shortfall -= this.relieve(slot, end, Math.min(shortfall, servers - visits.count), visits);
      shortfall -= shifts[shift];
      if (++shift === shifts.length) shift = 0;
    }
  }

  /** Notes any visit, and says whether it came late. */
  noteVisit(buffer: number, slot: number, visits: VisitList): boolean {
    if (this.intervals[buffer] === Infinity) return false;
    const isLate = slot > this.due[buffer];
    if (!visits.forced[buffer]) this.renew(buffer, slot);
    visits.forced[buffer] = 0;
    this.due[buffer] = slot + this.intervals[buffer];
    this.byDeadline.set(buffer, -this.due[buffer], buffer);
    return isLate;
  }

  /** Forces up to `wanted` visits that each leave one deadline fewer up to the slot `end`, and says how many. */
  private relieve(slot: number, end: number, wanted: number, visits: VisitList): number {
    const { byDeadline, due, intervals, passedOver } = this;
    let forced = 0;
    while (forced < wanted && byDeadline.size > 0 && due[byDeadline.top] <= end) {
      const buffer = byDeadline.top;
      byDeadline.remove(buffer);
      if (Math.floor((end - due[buffer]) / intervals[buffer]) < Math.floor((end - slot) / intervals[buffer])) {
        passedOver.push(buffer);
        continue;
      }
      this.renew(buffer, slot);
      visits.forced[buffer] = 1;
      visits.add(buffer);
      forced++;
    }
    for (let buffer; (buffer = passedOver.pop()) !== undefined;) byDeadline.set(buffer, -due[buffer], buffer);
    return forced;
  }

  private renew(buffer: number, slot: number): void {
    this.count(buffer, this.due[buffer], slot, -1);
    this.count(buffer, slot + this.intervals[buffer], slot, 1);
  }

  private recount(slot: number): void {
    this.start = slot;
    this.load.fill(0);
    for (const buffer of this.promised) this.count(buffer, this.due[buffer], slot, 1);
  }

  private count(buffer: number, due: number, slot: number, change: number): void {
    const { load, start } = this;
    for (; due - start < load.length; due += this.intervals[buffer]) load[Math.max(due, slot) - start] += change;
  }
}
