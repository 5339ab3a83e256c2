/** Entries in all, unless that leaves an arm fewer than FEWEST_AGES. */
const ENTRIES = 2 ** 21;
const FEWEST_AGES = 32;
const MOST_AGES = 2 ** 14;

/**
 * Remembers a value for each arm and age, in memory that does not grow with the horizon: each arm has a row of fixed
 * width, in which an age takes the place of any other with the same remainder.
 */
export class AgeTable {
  private readonly mask: number;
  private readonly stride: number;
  /** Pairs of age + 1, or 0 while unused, and value. */
  private readonly entries: Float64Array;

  constructor(
    arms: number,
    private readonly compute: (arm: number, age: number) => number,
  ) {
    const width = Math.min(Math.max(2 ** Math.floor(Math.log2(ENTRIES / arms)), FEWEST_AGES), MOST_AGES);
    this.mask = width - 1;
    // Rows a power of two apart would crowd into a few sets of the processor's cache.
    this.stride = 2 * width + 8;
    this.entries = new Float64Array(arms * this.stride);
  }

  get(arm: number, age: number): number {
    const { entries } = this;
    const at = arm * this.stride + 2 * (age & this.mask);
    if (entries[at] !== age + 1) {
      entries[at + 1] = this.compute(arm, age);
      entries[at] = age + 1;
    }
    return entries[at + 1];
  }
}
