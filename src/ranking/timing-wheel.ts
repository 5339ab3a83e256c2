import { firstPassing } from '../bandit/search.js';
import type { AgeRanking } from './age-ranking.js';
import { Contest } from './contest.js';
import { Depth } from './depth.js';
import { Grades } from './grades.js';
import { TopK } from './top-k.js';
import type { Dispatcher, VisitList } from './dispatcher.js';

const WHEEL_SLOTS = 1024;
const NONE = -1;

/**
 * For many distinct buffers whose priority rises with age. Such a priority reaches a bar at a known slot, so a buffer
 * sleeps in a timing wheel until then, and only those awake compete. The choice is the plain scan's whenever the last
 * one chosen is at or above the bar; otherwise the bar is lowered first. It is raised when too many are awake.
 */
export class TimingWheel implements Dispatcher {
  /** For each kind, the age at which it reaches the bar, or is worth another look. */
  private readonly wakeAges: Int32Array;
  /** The same for each buffer, which saves a look-up. */
  private readonly ownWakeAges: Int32Array;
  /** The sleepers of each slot of the wheel, as linked lists. */
  private readonly firstSleeper = new Int32Array(WHEEL_SLOTS).fill(NONE);
  private readonly nextSleeper: Int32Array;
  private readonly topK: TopK;
  private readonly contest: Contest;
  private readonly depth: Depth;

  constructor(
    private readonly ranking: AgeRanking,
    private readonly lastEmpty: Int32Array,
  ) {
    this.wakeAges = new Int32Array(ranking.settledAges.length);
    this.ownWakeAges = new Int32Array(lastEmpty.length);
    this.nextSleeper = new Int32Array(lastEmpty.length);
    this.topK = new TopK(lastEmpty);
    this.contest = new Contest(ranking, lastEmpty, this.topK);
    this.depth = new Depth(lastEmpty.length);
  }

  choose(slot: number, servers: number, visits: VisitList): void {
    const { contest, depth } = this;
    const places = servers - visits.count;
    this.turn(slot);
    const isTooHigh = !contest.judge(slot, places, visits) && contest.grades.bar > this.ranking.floor;
    if (places > 0 && (isTooHigh || depth.isWasteful(contest.size, places))) {
      this.moveBar(slot, places, isTooHigh ? depth.lowered(places) : depth.raised(contest.size, places), visits.forced);
      this.turn(slot);
      contest.judge(slot, places, visits);
    }
    contest.award(slot, visits);
  }

  /** Puts to sleep those who left the contest, now that their new ages are known, and wakes those who are due. */
  private turn(slot: number): void {
    const { contest, lastEmpty, ownWakeAges, firstSleeper, nextSleeper } = this;
    const { leavers, leaverCount } = contest;
    for (let at = 0; at < leaverCount; at++) {
      const buffer = leavers[at];
      const slots = ownWakeAges[buffer] - (slot - lastEmpty[buffer]);
      const spoke = (slot + Math.min(Math.max(0, slots), WHEEL_SLOTS - 1)) & (WHEEL_SLOTS - 1);
      nextSleeper[buffer] = firstSleeper[spoke];
      firstSleeper[spoke] = buffer;
    }
    contest.leaverCount = 0;
    for (let buffer = firstSleeper[slot % WHEEL_SLOTS]; buffer !== NONE; buffer = nextSleeper[buffer]) {
      const slotsAwake = slot - lastEmpty[buffer] - ownWakeAges[buffer];
      // Too early, if it must wait longer than a turn of the wheel, or was forced to have a visit meanwhile.
      if (slotsAwake < 0) leavers[contest.leaverCount++] = buffer;
      else contest.enter(buffer, slotsAwake);
    }
    firstSleeper[slot % WHEEL_SLOTS] = NONE;
  }

  /** Sets the bar to admit `depth` buffers in this slot. */
  private moveBar(slot: number, places: number, depth: number, forced: Uint8Array): void {
    const { ranking, lastEmpty, topK, wakeAges } = this;
    topK.size = 0;
    for (let buffer = 0; buffer < lastEmpty.length; buffer++)
      topK.enter(buffer, forced[buffer] ? -Infinity : ranking.priority(buffer, slot - lastEmpty[buffer]));
    const bar = depth < topK.size ? Math.max(topK.priorityAt(depth), ranking.floor) : ranking.floor;
    // The last place seldom takes more than the best quarter of the winners do now.
    const top = topK.priorityAt(Math.min(Math.ceil(places / 4), topK.size));
    this.contest.reset(new Grades(bar, Math.max(top, bar), depth));
    this.firstSleeper.fill(NONE);

    // A little below the bar, in case rounding makes a level priority waver in its last digit.
    const nearBar = bar * (1 - 1e-9 * Math.sign(bar));
    // No search goes far past today's ages, which would grow tables for nothing.
    const farthest = Math.min(2 * slot + WHEEL_SLOTS, 2 ** 31 - 2);
    for (let kind = 0; kind < wakeAges.length; kind++) {
      const last = Math.min(ranking.settledAges[kind], farthest);
      const age = firstPassing(0, last, (age) => ranking.ofKind(kind, age) >= nearBar, wakeAges[kind]);
      wakeAges[kind] = Math.min(age, last < farthest ? 2 ** 31 - 1 : farthest + 1);
    }
    for (let buffer = 0; buffer < lastEmpty.length; buffer++)
      this.ownWakeAges[buffer] = wakeAges[ranking.kindOf[buffer]];
  }
}
