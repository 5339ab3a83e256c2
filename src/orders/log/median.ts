const MOST_BINS = 512;

/**
 * The exact median of values that can be read again, in bounded memory. Up to 512 different values take one pass. More
 * are counted in bins, and each further pass looks only inside the bins that hold the middle.
 */
export class Median {
  private counts = new Map<number, number>();
  /** A power of two, so that bins have exact ends; 0 while each value has its own. */
  private width = 0;
  private low = -Infinity;
  private high = Infinity;
  private below = 0;
  private total = 0;

  add(value: number): void {
    this.total++;
    if (value < this.low) this.below++;
    if (value < this.low || value >= this.high) return;
    this.count(value, 1);
    if (this.counts.size > MOST_BINS) this.widen();
  }

  /** Ends a pass. Null if there were no values; undefined if they must all be added again. */
  finish(): number | null | undefined {
    if (this.total === 0) return null;
    const bins = [...this.counts].sort(([a], [b]) => a - b);
    const [lower, upper] = [(this.total - 1) >> 1, this.total >> 1].map((rank) => {
      let seen = this.below;
      return bins.find(([, count]) => (seen += count) > rank)![0];
    });
    if (this.width === 0) return (lower + upper) / 2;
    [this.low, this.high] = [lower, upper + this.width];
    [this.width, this.below, this.total] = [0, 0, 0];
    this.counts.clear();
    return undefined;
  }

  private count(value: number, times: number): void {
    const bin = this.width === 0 ? value : value - (value % this.width);
    this.counts.set(bin, (this.counts.get(bin) ?? 0) + times);
  }

  private widen(): void {
    const bins = [...this.counts].sort(([a], [b]) => a - b);
    const gaps = bins.slice(1).map(([bin], i) => bin - bins[i][0]);
    // No narrower than the last digits of the largest value, to which a width must still add.
    const least = Math.max(gaps.sort((a, b) => a - b)[gaps.length >> 1], bins.at(-1)![0] * 2 ** -50);
    this.width = 2 ** Math.ceil(Math.log2(least));
    do {
      this.width *= 2;
      this.counts = new Map();
      for (const [bin, times] of bins) this.count(bin, times);
    } while (this.counts.size > MOST_BINS / 2);
  }
}
