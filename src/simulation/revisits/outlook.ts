// What can be told of a model's promises before any run, by trying the look-ahead against several ways of using free servers.
import { VisitList } from '../../ranking/dispatcher.js';
import { LookAhead } from './look-ahead.js';
import { findPinwheel, type Pinwheel } from './pinwheel.js';

/** Promises that need no more than this share of the servers are not tried. */
const LIGHT_LOAD = 0.5;
/** A trial lasts for so many slots, or several of the longest interval, as far as its limit on work allows. */
const FEWEST_SLOTS = 1500;
const INTERVALS = 6;
const MOST_WORK = 4e6;

/** In place of a rule: how often a free server makes a promised visit, and to which buffer. */
interface Habit {
  readonly chance: number;
  readonly prefers: 'any' | 'oldest' | 'soonest';
}

const HABITS: readonly Habit[] = [
  { chance: 0, prefers: 'any' },
  { chance: 1, prefers: 'oldest' },
  { chance: 1, prefers: 'soonest' },
  { chance: 0.5, prefers: 'oldest' },
  ...[0.1, 0.3, 0.6, 1].map((chance): Habit => ({ chance, prefers: 'any' })),
];

/** Each part is worked out when it is first asked for. */
export class Outlook {
  private readonly promised: readonly number[];
  private readonly isLight: boolean;
  private readonly trials = new Map<Habit, boolean>();
  private search?: { readonly found?: Pinwheel };

  constructor(
    private readonly intervals: Float64Array,
    private readonly shifts: Int32Array,
  ) {
    const promised = (this.promised = [...intervals.keys()].filter((buffer) => intervals[buffer] < Infinity));
    // At worst, a visit must come early by all the closed slots in a row.
    let closed = 0;
    const longestClosed = [...shifts, ...shifts].reduce(
      (most, on) => Math.max(most, (closed = on ? 0 : closed + 1)),
      0,
    );
    const needed = promised.reduce((sum, buffer) => sum + 1 / Math.max(0, intervals[buffer] - longestClosed), 0);
    this.isLight = needed <= (LIGHT_LOAD * shifts.reduce((sum, servers) => sum + servers)) / shifts.length;
  }

  get mayFail(): boolean {
    return !this.isLight && HABITS.some((habit) => this.fails(habit));
  }

  get alwaysFails(): boolean {
    return !this.isLight && HABITS.every((habit) => this.fails(habit));
  }

  get pinwheel(): Pinwheel | undefined {
    return (this.search ??= { found: findPinwheel(this.promised, this.intervals, this.shifts) }).found;
  }

  private fails(habit: Habit): boolean {
    if (!this.trials.has(habit)) this.trials.set(habit, this.isLateWith(habit));
    return this.trials.get(habit)!;
  }

  private isLateWith({ chance, prefers }: Habit): boolean {
    const { intervals, shifts, promised } = this;
    const [lookAhead, visits] = [new LookAhead(intervals, shifts), new VisitList(intervals.length)];
    const longest = promised.reduce((most, buffer) => Math.max(most, intervals[buffer]), 0);
    const slots = Math.min(Math.max(FEWEST_SLOTS, INTERVALS * longest), MOST_WORK / (longest + 16 * promised.length));
    let seed = 1;
    const uniform = (): number => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
    const rank = (buffer: number): number =>
      prefers === 'any' ? uniform() : lookAhead.due(buffer) - (prefers === 'oldest' ? intervals[buffer] : 0);
    for (let slot = 1; slot <= slots; slot++) {
      const servers = Math.min(shifts[(slot - 1) % shifts.length], promised.length);
      visits.reset();
      lookAhead.force(slot, servers, visits);
      let willing = 0;
      for (let free = servers - visits.count; free > 0; free--) willing += Number(uniform() < chance);
      const others = willing > 0 ? promised.filter((buffer) => !visits.forced[buffer]) : [];
      const ranked = others.map((buffer) => [rank(buffer), buffer]).sort((a, b) => a[0] - b[0]);
      for (const [, buffer] of ranked.slice(0, willing)) visits.add(buffer);
      for (let at = 0; at < visits.count; at++) if (lookAhead.noteVisit(visits.buffers[at], slot)) return true;
    }
    return false;
  }
}

const known = new WeakMap<Float64Array, Outlook>();

/** All the replications of a model share its `intervals`, and so this. */
export function outlookOf(intervals: Float64Array, shifts: Int32Array): Outlook {
  if (!known.has(intervals)) known.set(intervals, new Outlook(intervals, shifts));
  return known.get(intervals)!;
}
