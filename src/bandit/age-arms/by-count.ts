import { convolve } from '../numerics/convolve.js';
import { FARTHEST } from '../plan.js';
import { firstPassing } from '../search.js';
import { NEGLIGIBLE, type SlotDemand } from '../slot-demand.js';
import { MOST_CELLS, TooLargeError } from '../too-large.js';

/** Cells worked through for one arm: a few seconds. */
const MOST_WORK = 5e7;

/** What a finite buffer holds after some number of busy slots. All but the first are mean units. */
export interface Filling {
  readonly full: number;
  readonly content: number;
  /** The contents after each smaller number of busy slots, added up. */
  readonly contentBefore: number;
  readonly lost: number;
  /** What the next busy slot will lose. */
  readonly nextLoss: number;
}

const NOTHING: Filling = { full: 0, content: 0, contentBefore: 0, lost: 0, nextLoss: 0 };

// A row of the table holds a Filling's numbers in that order.
const ROW = 5;

/** The chances of contents that are not full, from the cell `first` on. */
interface Window {
  readonly first: number;
  readonly chances: Float64Array;
}

/**
 * A buffer's filling by its number of busy slots. Quiet slots change nothing, so one table serves every age, however
 * rare demand is. It starts where filling first becomes possible, and grows on demand until that is certain.
 */
export class ByCount {
  /** So many busy slots, and the next, surely fit. */
  readonly safeCount: number;
  /** The mean units of a busy slot. */
  readonly busyUnits: number;
  private readonly rows: number[] = [];
  private window?: Window;
  private oneSlot?: Window;
  private work = 0;

  constructor(private readonly demand: SlotDemand) {
    this.busyUnits = demand.busyMean * demand.step;
    this.safeCount =
      Math.min(
        firstPassing(0, FARTHEST, (count) => demand.reach(count + 1) >= demand.cells),
        FARTHEST,
      ) - 1;
  }

  after(count: number): Filling {
    return this.mixed(count, 1);
  }

  /** The mean filling after this many slots, each of them busy with this chance. */
  mixed(slots: number, chance: number): Filling {
    const { rows, safeCount, busyUnits } = this;
    // The binomial weights are found outwards from the likeliest count, so that none overflows.
    const odds = chance / (1 - chance);
    let count = Math.min(slots, Math.floor((slots + 1) * chance));
    let weight = 1;
    while (count > 0 && weight > NEGLIGIBLE && chance < 1) weight *= count / (odds * (slots - --count));

    let total = 0;
    let full = 0;
    let content = 0;
    let contentBefore = 0;
    let lost = 0;
    let nextLoss = 0;
    for (; ; count++) {
      total += weight;
      if (count <= safeCount) {
        content += weight * count * busyUnits;
        contentBefore += (weight * count * (count - 1) * busyUnits) / 2;
      } else {
        const wanted = ROW * (count - safeCount - 1);
        while (wanted >= rows.length && this.window?.chances.length !== 0) this.extend();
        // Past the last row the buffer is full, and loses all that comes.
        const row = Math.min(wanted, rows.length - ROW);
        const more = (wanted - row) / ROW;
        full += weight * rows[row];
        content += weight * rows[row + 1];
        contentBefore += weight * (rows[row + 2] + more * rows[row + 1]);
        lost += weight * (rows[row + 3] + more * busyUnits);
        nextLoss += weight * rows[row + 4];
      }
      const ratio = (odds * (slots - count)) / (count + 1);
      // However rare demand is, the first few counts are all that there is to know.
      if (count === slots || (ratio < 1 && weight < NEGLIGIBLE && count >= 2)) break;
      weight *= ratio;
    }
    return {
      full: full / total,
      content: content / total,
      contentBefore: contentBefore / total,
      lost: lost / total,
      nextLoss: nextLoss / total,
    };
  }

  private extend(): void {
    const { demand, rows, busyUnits } = this;
    const { capacity } = demand.buffer;
    const oneSlot = (this.oneSlot ??= trimmed(0, demand.spread(demand.cells)));
    const count = this.safeCount + rows.length / ROW;
    const previous = count < 0 ? NOTHING : this.after(count);
    let full = previous.full + this.meanOf((content) => demand.fills(capacity - content));
    this.window = this.window ? this.sum(this.window, oneSlot) : this.power(oneSlot, this.safeCount + 1);

    const notFull = this.meanOf(() => 1);
    if (notFull < 1e-20) this.window = { first: 0, chances: new Float64Array() };
    // Whichever of the two is the smaller has the more digits.
    if (notFull < 0.5) full = 1 - notFull;
    rows.push(
      full,
      full * capacity + this.meanOf((content) => content),
      previous.contentBefore + previous.content,
      previous.lost + previous.nextLoss,
      full * busyUnits + this.meanOf((content) => demand.overflow(capacity - content)),
    );
  }

  private meanOf(value: (content: number) => number): number {
    if (!this.window) return 0;
    const { first, chances } = this.window;
    let sum = 0;
    for (let at = 0; at < chances.length; at++)
      if (chances[at] > 0) sum += chances[at] * value((first + at) * this.demand.step);
    return sum;
  }

  private sum(a: Window, b: Window): Window {
    const length = a.chances.length + b.chances.length;
    this.work += length + 20;
    if (this.work > MOST_WORK || length > MOST_CELLS) throw new TooLargeError(this.demand.buffer);
    return trimmed(a.first + b.first, convolve(a.chances, b.chances, this.demand.cells - a.first - b.first));
  }

  private power(base: Window, count: number): Window {
    if (count === 0) return { first: 0, chances: Float64Array.of(1) };
    const half = this.power(base, Math.floor(count / 2));
    const even = this.sum(half, half);
    return count % 2 === 0 ? even : this.sum(even, base);
  }
}

function trimmed(first: number, chances: Float64Array): Window {
  const matters = (chance: number): boolean => chance > NEGLIGIBLE;
  const from = Math.max(0, chances.findIndex(matters));
  return { first: first + from, chances: chances.subarray(from, chances.findLastIndex(matters) + 1) };
}
