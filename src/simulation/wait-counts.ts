/** Waits up to this are counted exactly. Longer ones share bins, each 1% wider than the last. */
const EXACT_WAITS = 256;
const LOG_GROWTH = Math.log(1.01);
/** Enough for the longest run. */
const BINS = 2048;
const NONE = new Float64Array(0);

function binOf(wait: number): number {
  return wait <= EXACT_WAITS ? wait : EXACT_WAITS + Math.ceil(Math.log(wait / EXACT_WAITS) / LOG_GROWTH);
}

/** The wait in the middle of a bin. */
export function waitOfBin(bin: number): number {
  return bin <= EXACT_WAITS ? bin : Math.round(EXACT_WAITS * Math.exp((bin - EXACT_WAITS - 0.5) * LOG_GROWTH));
}

/** The ⌈percent/100 · n⌉-th shortest of the n waits in a histogram. Null if there are none. */
export function waitPercentile(histogram: Float64Array, percent: number): number | null {
  let rank = Math.ceil((percent * histogram.reduce((sum, units) => sum + units, 0)) / 100);
  return rank === 0 ? null : waitOfBin(histogram.findIndex((units) => (rank -= units) <= 0));
}

/** How many cleared units waited how long: a histogram for each buffer, as long as its longest wait needs. */
export class WaitCounts {
  private readonly histograms: Float64Array[];

  constructor(buffers: number) {
    this.histograms = new Array<Float64Array>(buffers).fill(NONE);
  }

  add(buffer: number, wait: number, units: number): void {
    this.addToBin(buffer, binOf(wait), units);
  }

  /** Units by bin. */
  of(buffer: number): Float64Array {
    return this.histograms[buffer];
  }

  total(): Float64Array {
    const total = new Float64Array(this.histograms.reduce((most, { length }) => Math.max(most, length), 0));
    for (const histogram of this.histograms)
      for (let bin = 0; bin < histogram.length; bin++) total[bin] += histogram[bin];
    return total;
  }

  /** The bins that are in use, as pairs of numbers that `merge` reads. */
  pack(): number[] {
    const pairs: number[] = [];
    for (const [buffer, histogram] of this.histograms.entries())
      for (let bin = 0; bin < histogram.length; bin++)
        if (histogram[bin] > 0) pairs.push(buffer * BINS + bin, histogram[bin]);
    return pairs;
  }

  merge(pairs: Float64Array): void {
    for (let at = 0; at < pairs.length; at += 2)
      this.addToBin(Math.floor(pairs[at] / BINS), pairs[at] % BINS, pairs[at + 1]);
  }

  private addToBin(buffer: number, bin: number, units: number): void {
    let histogram = this.histograms[buffer];
    if (bin >= histogram.length) {
      const longer = new Float64Array(Math.min(2 * bin + 4, BINS));
      longer.set(histogram);
      histogram = this.histograms[buffer] = longer;
    }
    histogram[bin] += units;
  }
}
