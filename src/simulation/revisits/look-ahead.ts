import { Heap, HeapKeys } from '../../ranking/heap.js';
import { seniority } from '../../ranking/ranking.js';
import type { VisitList } from '../../ranking/dispatcher.js';
import { Deadlines, type Shortfall } from './deadlines.js';

/** How many useful visits are weighed, where the earliest deadline would leave a later one to be missed. */
const MOST_WEIGHED = 16;

/**
 * A visit is forced only when the deadlines up to some slot outnumber the servers on duty from
 * the next slot until then. It goes to the earliest deadline, unless that would only bring its own next one forward.
 */
export class LookAhead {
  private readonly deadlines: Deadlines;
  private readonly byDeadline: Heap;

  /** `intervals` holds the gap to plan for at each buffer, or Infinity. A visit within its margin after that is in time. */
  constructor(
    private readonly intervals: Float64Array,
    shifts: Int32Array,
    private readonly margins?: Float64Array,
  ) {
    const promised = [...intervals.keys()].filter((buffer) => intervals[buffer] < Infinity);
    this.deadlines = new Deadlines(promised, intervals, shifts);
    this.byDeadline = new Heap(promised.length, new HeapKeys(intervals.length));
    for (const buffer of promised) this.enqueue(buffer);
  }

  /** Starts the slot's list with the visits that cannot wait. */
  force(slot: number, servers: number, visits: VisitList): void {
    let shortfalls = this.deadlines.shortfalls(slot);
    while (shortfalls.length > 0 && visits.count < servers) {
      const found = this.bestRelief(slot, shortfalls, servers - visits.count, visits);
      if (found && visits.gate?.admit(found.buffer) === false) {
        this.enqueue(found.buffer);
        continue;
      }
      if (found) visits.force(found.buffer);
      // One that no visit can lessen is given up.
      shortfalls = found
        ? shortfalls.filter((shortfall, at) => !found.relief[at] || --shortfall.visits > 0)
        : shortfalls.slice(1);
    }
  }

  /** The last slot in which a visit is in time. */
  due(buffer: number): number {
    return this.deadlines.lastVisits[buffer] + this.intervals[buffer];
  }

  /** Notes any visit, and says whether it came late. */
  noteVisit(buffer: number, slot: number): boolean {
    if (this.intervals[buffer] === Infinity) return false;
    const isLate = slot > this.due(buffer) + (this.margins?.[buffer] ?? 0);
    this.deadlines.noteVisit(buffer, slot);
    this.enqueue(buffer);
    return isLate;
  }

  /** Takes out the buffer that lessens the first shortfall, and most of those that need every server still free. */
  private bestRelief(
    slot: number,
    shortfalls: readonly Shortfall[],
    free: number,
    { forced, gate }: VisitList,
  ): { buffer: number; relief: boolean[] } | undefined {
    const { byDeadline, deadlines } = this;
    const seen: number[] = [];
    let best: { buffer: number; relief: boolean[]; reach: number } | undefined;
    for (let weighed = 0; weighed < MOST_WEIGHED && best?.reach !== Infinity && byDeadline.size > 0;) {
      const buffer = byDeadline.top;
      if (deadlines.lastOpen(this.due(buffer)) > shortfalls[0].end) break;
      byDeadline.remove(buffer);
      seen.push(buffer);
      if (forced[buffer] || gate?.isClosed(buffer)) continue;
      const relief = deadlines.relief(buffer, slot, shortfalls);
      if (!relief[0]) continue;
      const missed = shortfalls.findIndex(({ visits }, at) => visits >= free && !relief[at]);
      // What is due in this very slot goes first whatever follows.
      const reach = missed < 0 || shortfalls[0].end === slot ? Infinity : missed;
      if (!best || reach > best.reach) best = { buffer, relief, reach };
      weighed++;
    }
    for (const buffer of seen) if (buffer !== best?.buffer) this.enqueue(buffer);
    return best;
  }

  /** Of equal deadlines, the one longest unvisited goes first: its next one lies farthest off. */
  private enqueue(buffer: number): void {
    this.byDeadline.set(buffer, -this.due(buffer), seniority(buffer, this.deadlines.lastVisits[buffer]));
  }
}
