const FIRST_WIDTH = 16;
/** Rows stop widening at this many entries in all. */
const MOST_ENTRIES = 2 ** 22;

/**
 * Remembers a value for each arm and age, in bounded memory. Each arm has a row, in which an age takes the place of any
 * other with the same remainder. Rows start narrow, to stay in the processor's cache, and widen if that happens often.
 */
export class AgeTable {
  private width = FIRST_WIDTH;
  /** Pairs of age + 1, or 0 while unused, and value. */
  private entries: Float64Array;
  private evictions = 0;

  constructor(
    private readonly arms: number,
    private readonly compute: (arm: number, age: number) => number,
  ) {
    this.entries = new Float64Array(2 * arms * FIRST_WIDTH);
  }

  get(arm: number, age: number): number {
    const at = 2 * (arm * this.width + (age & (this.width - 1)));
    return this.entries[at] === age + 1 ? this.entries[at + 1] : this.fill(at, arm, age);
  }

  private fill(at: number, arm: number, age: number): number {
    const { entries } = this;
    const value = this.compute(arm, age);
    if (entries[at] !== 0) this.evictions++;
    entries[at] = age + 1;
    entries[at + 1] = value;
    if (this.evictions > entries.length && entries.length <= MOST_ENTRIES) {
      this.width *= 2;
      this.entries = new Float64Array(2 * entries.length);
      this.evictions = 0;
    }
    return value;
  }
}
