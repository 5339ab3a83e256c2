/** The farthest that deadlines are looked ahead for, in slots. */
const FARTHEST = 2 ** 16;

/** Up to the slot `end`, deadlines outnumber the servers still to come by `visits`. */
export interface Shortfall {
  readonly end: number;
  visits: number;
}

/** The visits that promises will need, slot by slot, if each comes at the last moment and is promised again. */
export class Deadlines {
  /** For each buffer. The start of the run counts as a visit in slot 0. */
  readonly lastVisits: Int32Array;
  /** For each shift, the slots since servers were last on duty. */
  private readonly closedFor: Int32Array;
  private readonly lookAhead: number;
  /** The deadlines in each slot from `start` on. */
  private readonly load: Int32Array;
  private start = -Infinity;

  constructor(
    private readonly promised: readonly number[],
    private readonly intervals: Float64Array,
    private readonly shifts: Int32Array,
  ) {
    this.lastVisits = new Int32Array(intervals.length);
    let closed = shifts.length - 1 - shifts.findLastIndex((servers) => servers > 0);
    this.closedFor = shifts.map((servers) => (closed = servers > 0 ? 0 : closed + 1));

    const onDuty = shifts.reduce((sum, servers) => sum + servers, 0);
    const longestClosed = Math.max(...this.closedFor);
    const needed = promised.reduce((sum, buffer) => sum + 1 / Math.max(1, intervals[buffer] - longestClosed), 0);
    const spare = onDuty / shifts.length - needed;
    const longest = promised.reduce((most, buffer) => Math.max(most, intervals[buffer]), 0);
    // Beyond this, spare servers have made up for any crowd of deadlines and any closed shift.
    const caughtUp = spare > 0 ? (promised.length + onDuty) / spare : Infinity;
    this.lookAhead = Math.ceil(Math.min(caughtUp, 2 * longest + shifts.length, FARTHEST));
    this.load = new Int32Array(2 * this.lookAhead + 1);
  }

  /** The last open slot up to this one. */
  lastOpen(slot: number): number {
    return slot - this.closedFor[(slot - 1) % this.shifts.length];
  }

  /** The last chance for the visit that follows one in `slot`, or the first chance if a closed shift leaves none. */
  after(buffer: number, slot: number): number {
    let next = this.lastOpen(slot + this.intervals[buffer]);
    if (next > slot) return next;
    for (next = slot + 1; this.lastOpen(next) < next;) next++;
    return next;
  }

  /** What would fall short if no promise were served in this slot. Called once for each slot, in order. */
  shortfalls(slot: number): Shortfall[] {
    const { load, shifts, lookAhead } = this;
    if (slot - this.start > lookAhead) this.recount(slot);
    // A deadline that was missed is due now.
    else load[slot - this.start] += load[slot - this.start - 1];

    const shortfalls: Shortfall[] = [];
    for (let end = slot, shift = slot % shifts.length, visits = 0; end <= slot + lookAhead; end++) {
      visits += load[end - this.start];
      if (visits > 0 && load[end - this.start] > 0) shortfalls.push({ end, visits });
      visits -= shifts[shift];
      if (++shift === shifts.length) shift = 0;
    }
    return shortfalls;
  }

  /** For each shortfall, whether a visit now would leave one deadline fewer up to its end. */
  relief(buffer: number, slot: number, shortfalls: readonly Shortfall[]): boolean[] {
    let planned = this.after(buffer, this.lastVisits[buffer]);
    let renewed = this.after(buffer, slot);
    let fewer = 0;
    return shortfalls.map(({ end }) => {
      for (; planned <= end; planned = this.after(buffer, planned)) fewer++;
      for (; renewed <= end; renewed = this.after(buffer, renewed)) fewer--;
      return fewer > 0;
    });
  }

  noteVisit(buffer: number, slot: number): void {
    this.count(buffer, slot, -1);
    this.lastVisits[buffer] = slot;
    this.count(buffer, slot, 1);
  }

  private recount(slot: number): void {
    this.start = slot;
    this.load.fill(0);
    for (const buffer of this.promised) this.count(buffer, slot, 1);
  }

  private count(buffer: number, slot: number, change: number): void {
    const { load, start } = this;
    for (
      let due = this.after(buffer, this.lastVisits[buffer]);
      due - start < load.length;
      due = this.after(buffer, due)
    ) {
      load[Math.max(due, slot) - start] += change;
    }
  }
}
