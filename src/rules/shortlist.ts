import { firstPassing } from '../bandit/search.js';
import type { AgeRanking } from './age-ranking.js';
import { Contest } from './contest.js';
import type { Dispatcher, VisitList } from './rule.js';

const WHEEL_SLOTS = 1024;
const NONE = -1;
/** Moving the bar costs about as much as this many looks at each buffer. */
const MOVE_COST = 8;

/**
 * For many distinct buffers whose priority rises with age. Such a priority reaches a bar at a known slot, so a buffer
 * sleeps in a timing wheel until then, and only those awake compete. The choice is the plain scan's whenever the last
 * one chosen is at or above the bar; otherwise the bar is lowered first. It is raised when too many are awake.
 */
export class Shortlist implements Dispatcher {
  private bar = Infinity;
  /** How many buffers the bar is set to admit. */
  private depth = 0;
  /** Looks at awake buffers since the bar was moved: those within `depth`, and those beyond twice that. */
  private work = 0;
  private waste = 0;
  /** For each kind, the age at which it reaches the bar, or is worth another look. */
  private readonly wakeAges: Int32Array;
  /** The sleepers of each slot of the wheel, as linked lists. */
  private readonly firstSleeper = new Int32Array(WHEEL_SLOTS).fill(NONE);
  private readonly nextSleeper: Int32Array;
  private readonly awake: Int32Array;
  private awakeCount = 0;
  private readonly contest: Contest;

  constructor(
    private readonly ranking: AgeRanking,
    private readonly born: Int32Array,
  ) {
    this.wakeAges = new Int32Array(ranking.settledAges.length);
    this.nextSleeper = new Int32Array(born.length);
    this.awake = new Int32Array(born.length);
    this.contest = new Contest(born);
  }

  choose(slot: number, servers: number, visits: VisitList): void {
    const { contest } = this;
    const places = servers - visits.count;
    this.wake(slot);
    if (places <= 0) return;
    let cutoff = this.compete(slot, places, visits.forced);
    const isTooHigh = cutoff < this.bar && this.bar > this.ranking.floor;
    const moveCost = MOVE_COST * this.born.length;
    if (isTooHigh || this.waste > moveCost) {
      // A bar that fails before it has repaid its cost was too close.
      if (isTooHigh && this.work < 8 * moveCost) this.depth *= 1.5;
      this.depth = Math.ceil(Math.min(Math.max(this.depth, 1.5 * servers + 8), this.born.length));
      this.moveBar(slot, visits.forced);
      cutoff = this.compete(slot, places, visits.forced);
    }
    this.work += this.depth;
    this.waste += Math.max(0, contest.size - 2 * this.depth);
    contest.award(places, cutoff, visits);
  }

  private wake(slot: number): void {
    const { firstSleeper, nextSleeper, awake } = this;
    for (let buffer = firstSleeper[slot % WHEEL_SLOTS]; buffer !== NONE; buffer = nextSleeper[buffer]) {
      awake[this.awakeCount++] = buffer;
    }
    firstSleeper[slot % WHEEL_SLOTS] = NONE;
  }

  /** Enters those awake, sends to sleep any that are too young, and gives the priority that the last place takes. */
  private compete(slot: number, places: number, forced: Uint8Array): number {
    const { ranking, born, awake, wakeAges, firstSleeper, nextSleeper, contest, awakeCount } = this;
    const { kindOf, floor } = ranking;
    let kept = 0;
    contest.size = 0;
    for (let at = 0; at < awakeCount; at++) {
      const buffer = awake[at];
      const kind = kindOf[buffer];
      const age = slot - born[buffer];
      const wait = wakeAges[kind] - age;
      if (wait > 0) {
        // One that must wait longer than a turn of the wheel is woken early, and sent back.
        const spoke = (slot + Math.min(wait, WHEEL_SLOTS)) % WHEEL_SLOTS;
        nextSleeper[buffer] = firstSleeper[spoke];
        firstSleeper[spoke] = buffer;
        continue;
      }
      awake[kept++] = buffer;
      const priority = ranking.ofKind(kind, age);
      if (priority >= floor && !forced[buffer]) contest.enter(buffer, priority);
    }
    this.awakeCount = kept;
    return contest.size >= places ? contest.priorityAt(places) : -Infinity;
  }

  private moveBar(slot: number, forced: Uint8Array): void {
    const { ranking, born, contest, wakeAges } = this;
    contest.size = 0;
    for (let buffer = 0; buffer < born.length; buffer++) {
      this.awake[buffer] = buffer;
      if (!forced[buffer]) contest.enter(buffer, ranking.priority(buffer, slot - born[buffer]));
    }
    this.bar = this.depth < contest.size ? Math.max(contest.priorityAt(this.depth), ranking.floor) : ranking.floor;
    this.awakeCount = born.length;
    this.firstSleeper.fill(NONE);
    this.work = this.waste = 0;

    // A little below the bar, in case rounding makes a level priority waver in its last digit.
    const nearBar = this.bar - 1e-9 * Math.abs(this.bar);
    // No search goes far past today's ages, which would grow tables for nothing.
    const farthest = Math.min(2 * slot + WHEEL_SLOTS, 2 ** 31 - 2);
    for (let kind = 0; kind < wakeAges.length; kind++) {
      const last = Math.min(ranking.settledAges[kind], farthest);
      const age = firstPassing(0, last, (age) => ranking.ofKind(kind, age) >= nearBar, wakeAges[kind]);
      wakeAges[kind] = Math.min(age, last < farthest ? 2 ** 31 - 1 : farthest + 1);
    }
  }
}
