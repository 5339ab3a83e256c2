import { firstPassing } from '../bandit/search.js';
import type { AgeRanking } from './age-ranking.js';
import { TopK } from './top-k.js';
import { CACHED_BUFFERS, type Dispatcher, type VisitList } from './dispatcher.js';

const WHEEL_SLOTS = 1024;
const NEAR_AGES = 8;
const NONE = -1;
/** Moving the bar costs about as much as this many looks at each buffer. */
const MOVE_COST = 8;

/**
 * For many distinct buffers whose priority rises with age. Such a priority reaches a bar at a known slot, so a buffer
 * sleeps in a timing wheel until then, and only those awake compete. The choice is the plain scan's whenever the last
 * one chosen is at or above the bar; otherwise the bar is lowered first. It is raised when too many are awake.
 */
export class TimingWheel implements Dispatcher {
  private bar = Infinity;
  /** How many buffers the bar is set to admit. */
  private depth = 0;
  /** Looks at awake buffers since the bar was moved: those within `depth`, and those well beyond. */
  private work = 0;
  private waste = 0;
  /** For each kind, the age at which it reaches the bar, or is worth another look. */
  private readonly wakeAges: Int32Array;
  /** The same for each buffer, which saves a look-up. */
  private readonly ownWakeAges: Int32Array;
  /** For each buffer, its priorities at the first ages awake, or NaN. Unlike the whole table, this fits the cache. */
  private readonly nearWaking: Float64Array;
  /** The sleepers of each slot of the wheel, as linked lists. */
  private readonly firstSleeper = new Int32Array(WHEEL_SLOTS).fill(NONE);
  private readonly nextSleeper: Int32Array;
  /** Between slots its entries are those awake. */
  private readonly topK: TopK;
  /** Kept only so that the compiler cannot drop the reads. */
  protected prefetched = 0;

  constructor(
    private readonly ranking: AgeRanking,
    private readonly lastEmpty: Int32Array,
  ) {
    this.wakeAges = new Int32Array(ranking.settledAges.length);
    this.nextSleeper = new Int32Array(lastEmpty.length);
    this.ownWakeAges = new Int32Array(lastEmpty.length);
    this.nearWaking = new Float64Array(lastEmpty.length * NEAR_AGES);
    this.topK = new TopK(lastEmpty);
  }

  choose(slot: number, servers: number, visits: VisitList): void {
    const { topK } = this;
    const places = servers - visits.count;
    this.wake(slot);
    if (places <= 0) return;
    let cutoff = this.compete(slot, places, visits.forced);
    const isTooHigh = cutoff < this.bar && this.bar > this.ranking.floor;
    const moveCost = MOVE_COST * this.lastEmpty.length;
    if (isTooHigh || this.waste > moveCost) {
      // A bar that fails before it has repaid its cost was too close.
      if (isTooHigh && this.work < 8 * moveCost) this.depth *= 1.2;
      this.depth = Math.ceil(Math.min(Math.max(this.depth, 1.5 * servers + 8), this.lastEmpty.length));
      this.moveBar(slot, visits.forced);
      cutoff = this.compete(slot, places, visits.forced);
    }
    this.work += this.depth;
    this.waste += Math.max(0, topK.size - Math.ceil(1.25 * this.depth));
    topK.award(places, cutoff, visits);
  }

  private wake(slot: number): void {
    const { firstSleeper, nextSleeper, topK } = this;
    const { buffers: awake } = topK;
    let { size } = topK;
    for (let buffer = firstSleeper[slot % WHEEL_SLOTS]; buffer !== NONE; buffer = nextSleeper[buffer]) {
      awake[size++] = buffer;
    }
    if (nextSleeper.length > CACHED_BUFFERS) this.prefetch(topK.size, size);
    topK.size = size;
    firstSleeper[slot % WHEEL_SLOTS] = NONE;
  }

  /** Reads what the newly woken will need in a loop of its own, where the processor can wait for many at once. */
  private prefetch(from: number, to: number): void {
    const { lastEmpty, ownWakeAges, nearWaking } = this;
    const { buffers } = this.topK;
    let sum = 0;
    for (let at = from; at < to; at++) {
      const buffer = buffers[at];
      sum +=
        nearWaking[buffer * NEAR_AGES] +
        nearWaking[(buffer + 1) * NEAR_AGES - 1] +
        lastEmpty[buffer] +
        ownWakeAges[buffer];
    }
    this.prefetched = sum;
  }

  private sleep(buffer: number, slot: number, slots: number): void {
    // One that must wait longer than a turn of the wheel is woken early, and sent back.
    const spoke = (slot + Math.min(slots, WHEEL_SLOTS)) & (WHEEL_SLOTS - 1);
    this.nextSleeper[buffer] = this.firstSleeper[spoke];
    this.firstSleeper[spoke] = buffer;
  }

  /** Enters those awake afresh, or sends them to sleep, and gives the priority that the last place takes. */
  private compete(slot: number, places: number, forced: Uint8Array): number {
    const { ranking, lastEmpty, ownWakeAges, nearWaking, topK } = this;
    const floor = +ranking.floor;
    const { buffers: awake, size } = topK;
    topK.size = 0;
    for (let at = 0; at < size; at++) {
      const buffer = awake[at];
      const age = slot - lastEmpty[buffer];
      const slotsAwake = age - ownWakeAges[buffer];
      if (slotsAwake < 0) {
        this.sleep(buffer, slot, -slotsAwake);
        continue;
      }
      let priority = slotsAwake < NEAR_AGES ? nearWaking[buffer * NEAR_AGES + slotsAwake] : NaN;
      if (Number.isNaN(priority)) {
        priority = +ranking.priority(buffer, age);
        if (slotsAwake < NEAR_AGES) nearWaking[buffer * NEAR_AGES + slotsAwake] = priority;
      }
      if (priority >= floor && !forced[buffer]) topK.enter(buffer, priority);
      else this.sleep(buffer, slot, 1);
    }
    return topK.size >= places ? topK.priorityAt(places) : -Infinity;
  }

  private moveBar(slot: number, forced: Uint8Array): void {
    const { ranking, lastEmpty, topK, wakeAges } = this;
    topK.size = 0;
    for (let buffer = 0; buffer < lastEmpty.length; buffer++)
      topK.enter(buffer, forced[buffer] ? -Infinity : ranking.priority(buffer, slot - lastEmpty[buffer]));
    this.bar = this.depth < topK.size ? Math.max(topK.priorityAt(this.depth), ranking.floor) : ranking.floor;
    this.firstSleeper.fill(NONE);
    this.nearWaking.fill(NaN);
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
    for (let buffer = 0; buffer < lastEmpty.length; buffer++)
      this.ownWakeAges[buffer] = wakeAges[ranking.kindOf[buffer]];
  }
}
