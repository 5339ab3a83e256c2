import { demandChance, meanBatch, meanDemand, sizeChances } from '../model/demand.js';
import { Batch, type BufferTraits } from '../model/records.js';
import { commonDivisor } from '../model/weekdays.js';
import { convolve } from './numerics/convolve.js';
import { excessOver } from './rounding.js';
import { batchSpread, poissonSpread } from './numerics/spread.js';
import { MOST_CELLS, TooLargeError } from './too-large.js';

/** A chance that is taken for 0. */
export const NEGLIGIBLE = 1e-30;
const RARITY = -Math.log(NEGLIGIBLE);

/** Bernstein's inequality: what a sum exceeds with negligible chance, where `scale` is the size of its largest term. */
export function reachOf(mean: number, squares: number, scale: number): number {
  return mean + Math.sqrt(2 * RARITY * squares) + RARITY * scale;
}

/**
 * One slot's demand, as if slots were independent. All demand is a multiple of `step` units, which is one cell of the
 * tables. A slot with any demand is a busy slot.
 */
export class SlotDemand {
  /** Of a busy slot. */
  readonly chance: number;
  /** Units per slot. */
  readonly mean: number;
  readonly step: number;
  /** The cells of content that are not full. */
  readonly cells: number;
  /** A busy slot's mean and mean square, in cells. */
  readonly busyMean: number;
  readonly busySquare: number;
  /** The most cells that a slot demands, bar a negligible chance. */
  readonly largest: number;
  private readonly scale: number;
  private readonly batch: Batch;
  private tail?: Tail;
  private twoSlotTail?: Tail;

  constructor(readonly buffer: BufferTraits) {
    const { arrivals, capacity } = buffer;
    const batch = arrivals.kind === 'fillCurve' ? Batch.sizes().setIn(['sizes', 0], capacity) : buffer.batch;
    this.batch = batch;
    this.chance = demandChance(arrivals);
    this.mean = meanDemand(buffer);
    this.step = batch.kind === 'geometric' ? 1 : batch.sizes.reduce(commonDivisor, 0);
    this.cells = Math.ceil(capacity / this.step);
    this.scale = batch.kind === 'geometric' ? batch.mean : batch.sizes.last(1) / this.step;

    const [size, square] = [meanBatch(batch) / this.step, meanSquare(batch) / this.step ** 2];
    const rate = arrivals.kind === 'rate' ? arrivals.rate : 0;
    const batches = rate > 0 ? rate / this.chance : 1;
    this.busyMean = batches * size;
    this.busySquare = batches * (square + rate * size ** 2);
    if (rate > 0) this.largest = Math.ceil(reachOf(rate * size, rate * square, this.scale));
    else this.largest = batch.kind === 'geometric' ? Math.ceil(RARITY * batch.mean) : this.scale;
  }

  /** The most cells that `count` busy slots demand, bar a negligible chance. */
  reach(count: number): number {
    return Math.min(count * this.largest, reachOf(count * this.busyMean, count * this.busySquare, this.scale));
  }

  /** The chance that a busy slot demands each number of cells below `cells`. */
  spread(cells: number): Float64Array {
    const { arrivals } = this.buffer;
    const length = Math.min(cells, this.largest + 1);
    if (length > MOST_CELLS) throw new TooLargeError(this.buffer);
    const spread =
      arrivals.kind === 'rate' && arrivals.rate > 0
        ? poissonSpread(arrivals.rate, this.batch, this.step, length)
        : batchSpread(this.batch, this.step, length);
    return spread.subarray(0, spread.findLastIndex((chance) => chance > NEGLIGIBLE) + 1);
  }

  /** The chance that a busy slot's demand fills `room` units. */
  fills(room: number): number {
    return room > this.largest * this.step ? 0 : this.ownTail().atLeast(room / this.step);
  }

  /** The mean units of a busy slot that do not fit into `room` units. */
  overflow(room: number): number {
    return room > this.largest * this.step ? 0 : this.step * this.ownTail().excess(room / this.step);
  }

  /** The same for two busy slots together. */
  twoSlotOverflow(room: number): number {
    if (room > 2 * this.largest * this.step) return 0;
    if (!this.twoSlotTail) {
      const spread = this.spread(this.cells);
      this.twoSlotTail = new Tail(convolve(spread, spread, this.cells), 2 * this.busyMean, this.cells);
    }
    return this.step * this.twoSlotTail.excess(room / this.step);
  }

  private ownTail(): Tail {
    return (this.tail ??= new Tail(this.spread(this.cells), this.busyMean, this.cells));
  }
}

/** The upper tail of a distribution of which the mean, and the chances below `cells`, are known. */
class Tail {
  private readonly chances: Float64Array;
  private readonly excesses: Float64Array;

  constructor(spread: Float64Array, mean: number, cells: number) {
    const end = spread.length;
    const beyond = excessOver(
      1,
      spread.reduce((sum, chance) => sum + chance, 0),
    );
    const counted = spread.reduce((sum, chance, cell) => sum + chance * cell, 0) + beyond * cells;
    this.chances = new Float64Array(end + 1).fill(Math.max(0, beyond));
    this.excesses = new Float64Array(end + 1);
    // Summed from the top, so that a small tail keeps its digits.
    this.excesses[end] = beyond > 0 ? Math.max(0, mean - counted) + beyond * (cells - end) : 0;
    for (let cell = end - 1; cell >= 0; cell--) {
      this.chances[cell] = this.chances[cell + 1] + spread[cell];
      this.excesses[cell] = this.excesses[cell + 1] + this.chances[cell + 1];
    }
  }

  atLeast(level: number): number {
    return this.chances[Math.min(Math.ceil(level), this.chances.length - 1)];
  }

  excess(level: number): number {
    const cell = Math.min(Math.ceil(level), this.chances.length - 1);
    return Math.max(0, this.excesses[cell] + (cell - level) * this.chances[cell]);
  }
}

function meanSquare(batch: Batch): number {
  if (batch.kind === 'geometric') return batch.mean * (2 * batch.mean - 1);
  return sizeChances(batch).reduce((sum, [size, chance]) => sum + size * size * chance, 0);
}
