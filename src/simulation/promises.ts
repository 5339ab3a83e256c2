import type { VisitList } from '../ranking/dispatcher.js';
import { LookAhead } from './revisits/look-ahead.js';
import { outlookOf, type Outlook } from './revisits/outlook.js';
import type { Pinwheel } from './revisits/pinwheel.js';

/**
 * Keeps `revisitWithin`. The look-ahead leaves the rule the most freedom, but is no full search. Where it fails whatever
 * the rule does, or once it has failed in this run, a timetable that is known to work takes over, if one can be found.
 */
export class Promises {
  private readonly lookAhead: LookAhead;
  /** Not with change-overs, which a timetable of visits knows nothing of. */
  private readonly outlook?: Outlook;
  private hasBegun = false;
  private hasFailed = false;
  /** The timetable in use, and its place in slot 0. */
  private following?: { readonly pinwheel: Pinwheel; readonly offset: number };

  /** `intervals` holds the gap to plan for at each buffer, or Infinity. A visit within its margin after that is in time. */
  constructor(
    intervals: Float64Array,
    private readonly shifts: Int32Array,
    margins?: Float64Array,
  ) {
    this.lookAhead = new LookAhead(intervals, shifts, margins);
    this.outlook = margins?.some(Boolean) ? undefined : outlookOf(intervals, shifts);
  }

  /** Starts the slot's list with the visits that cannot wait. */
  force(slot: number, servers: number, visits: VisitList): void {
    const { lookAhead, outlook } = this;
    if (!this.following && !visits.gate && outlook && (this.hasFailed || (!this.hasBegun && outlook.alwaysFails)))
      this.join(outlook.pinwheel, slot);
    this.hasBegun = true;
    if (!this.following) return lookAhead.force(slot, servers, visits);
    const { pinwheel, offset } = this.following;
    for (const { buffer, gap } of pinwheel.slots[(slot + offset) % pinwheel.slots.length]) {
      // The rule's own visits may have made this one needless.
      if (slot + gap > lookAhead.due(buffer) && !visits.forced[buffer] && visits.count < servers) visits.force(buffer);
    }
  }

  /** Notes any visit, and says whether it came late. */
  noteVisit(buffer: number, slot: number): boolean {
    const isLate = this.lookAhead.noteVisit(buffer, slot);
    this.hasFailed ||= isLate && this.hasBegun;
    return isLate;
  }

  /** Enters the timetable where it misses the fewest deadlines. Until the look-ahead has failed, that must be none. */
  private join(pinwheel: Pinwheel | undefined, slot: number): void {
    if (!pinwheel) return;
    const { slots } = pinwheel;
    /** By buffer: its next visit from the place at hand, which goes backwards, twice round the timetable. */
    const nextVisits = new Map<number, number>();
    let best = { missed: Infinity, offset: 0 };
    for (let place = 2 * slots.length - 1; place >= 0; place--) {
      for (const { buffer } of slots[place % slots.length]) nextVisits.set(buffer, place);
      if (place >= slots.length || (place - slot + 1) % this.shifts.length !== 0) continue;
      let missed = 0;
      for (const [buffer, next] of nextVisits) missed += Number(slot + next - place > this.lookAhead.due(buffer));
      if (missed <= best.missed) best = { missed, offset: place + slots.length - (slot % slots.length) };
    }
    if (best.missed === 0 || this.hasFailed) this.following = { pinwheel, offset: best.offset };
  }
}
