import type { AgeRanking } from './age-ranking.js';
import type { Dispatcher, VisitList } from './dispatcher.js';
import { Scan } from './scan.js';

const BUFFER_BITS = 5;
export const LADDER_BUFFERS = 2 ** BUFFER_BITS;
export const LADDER_PLACES = 4;
const AGES = 1024;
/** A rung's lowest bits are its buffer. This one is set if it stands for all ages beyond those that were met. */
const BEYOND = 1 << BUFFER_BITS;
const BELOW_FLOOR = 1 << 29;
const FEWEST_DOUBTS = 256;

/**
 * For a few buffers and servers. Priority, age and file order put all pairs of a buffer and an age in one fixed order,
 * so the choice is that of the lowest few whole numbers, which takes no branch. It holds the ages met so far, and all
 * replications share it.
 */
export class Ladder {
  /** Its choice is too often in doubt, and more rungs cannot mend that. */
  private isOutgrown = false;
  /** By buffer and then by age. The best is lowest. */
  private readonly rungs: Int32Array;
  /** For each buffer, how many of its ages have been met. */
  private readonly heights: Int32Array;
  private rungCount = 0;
  /** The slots that it could not decide since the rungs were set. */
  private doubts = 0;

  constructor(private readonly ranking: AgeRanking) {
    this.rungs = new Int32Array(ranking.kindOf.length * AGES).fill(BEYOND);
    this.heights = new Int32Array(ranking.kindOf.length);
  }

  /** Where the ladder cannot tell, a scan chooses. */
  start(lastEmpty: Int32Array): Dispatcher {
    return new Climber(this, lastEmpty, new Scan(this.ranking, lastEmpty));
  }

  /** Fills the empty list of visits, and says whether it could. */
  choose(slot: number, places: number, lastEmpty: Int32Array, visits: VisitList): boolean {
    if (this.isOutgrown) return false;
    const { rungs } = this;
    const size = lastEmpty.length | 0;
    let [first, second, third, fourth] = [BELOW_FLOOR, BELOW_FLOOR, BELOW_FLOOR, BELOW_FLOOR];
    for (let buffer = 0; buffer < size; buffer++) {
      const rung = rungs[(buffer * AGES) | lesser((slot - lastEmpty[buffer]) | 0, AGES - 1)];
      if (places > 2) {
        fourth = lesser(fourth, greater(third, rung));
        third = lesser(third, greater(second, rung));
      }
      second = lesser(second, greater(first, rung));
      first = lesser(first, rung);
    }
    let marks = 0;
    let count = 0;
    for (; count < places && first < BELOW_FLOOR; count++) {
      visits.buffers[count] = first & (LADDER_BUFFERS - 1);
      marks |= first;
      first = second;
      second = third;
      third = fourth;
    }
    if (marks & BEYOND) return this.doubt(slot, lastEmpty);
    visits.count = count;
    return true;
  }

  private doubt(slot: number, lastEmpty: Int32Array): false {
    const { heights } = this;
    for (let buffer = 0; buffer < heights.length; buffer++)
      heights[buffer] = Math.max(heights[buffer], Math.min(slot - lastEmpty[buffer] + 1, AGES - 1));
    // By then the doubts have cost about as much as new rungs.
    if (++this.doubts > FEWEST_DOUBTS + this.rungCount) this.setRungs();
    return false;
  }

  private setRungs(): void {
    const { ranking, rungs, heights } = this;
    const steps = [...heights].flatMap((height, buffer) => {
      // Later ages are given the best place that they could have.
      const isSettled = height > ranking.settledAges[ranking.kindOf[buffer]];
      const ceiling = isSettled ? ranking.priority(buffer, height) : Infinity;
      const met = Array.from({ length: height }, (_, age) => ({
        buffer,
        age,
        priority: ranking.priority(buffer, age),
      }));
      return [...met, { buffer, age: AGES, priority: ceiling }];
    });
    steps.sort((a, b) => b.priority - a.priority || b.age - a.age || a.buffer - b.buffer);
    for (const [place, { buffer, age, priority }] of steps.entries()) {
      const rung = priority < ranking.floor ? BELOW_FLOOR : place * 2 * BEYOND + buffer;
      if (age < AGES) rungs[buffer * AGES + age] = rung;
      else rungs.fill(rung | BEYOND, buffer * AGES + heights[buffer], (buffer + 1) * AGES);
    }
    this.isOutgrown = steps.length === this.rungCount;
    this.rungCount = steps.length;
    this.doubts = 0;
  }
}

class Climber implements Dispatcher {
  constructor(
    private readonly ladder: Ladder,
    private readonly lastEmpty: Int32Array,
    private readonly scan: Scan,
  ) {}

  choose(slot: number, servers: number, visits: VisitList): void {
    const fits = servers <= LADDER_PLACES && visits.count === 0;
    if (!(fits && this.ladder.choose(slot, servers, this.lastEmpty, visits))) this.scan.choose(slot, servers, visits);
  }
}

// Math.min and Math.max would branch, and the processor cannot predict which way.
function lesser(a: number, b: number): number {
  const excess = (a - b) | 0;
  return (b + (excess & (excess >> 31))) | 0;
}

function greater(a: number, b: number): number {
  const excess = (a - b) | 0;
  return (a - (excess & (excess >> 31))) | 0;
}
