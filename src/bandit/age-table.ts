const FIRST_WIDTH = 16;
/** Rows stop widening at this many entries in all. */
const MOST_ENTRIES = 2 ** 22;

/**
 * Remembers a value for each arm and age (or content), in bounded memory. Each arm has a row, in which an age takes the place of any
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
    let at = this.place(arm, age);
    // One read serves both cases. Were a call's result one of two, V8 would allocate a box for the other.
    if (this.entries[at] !== age + 1) at = this.fill(arm, age);
    return this.entries[at + 1];
  }

  private place(arm: number, age: number): number {
    return 2 * (arm * this.width + (age & (this.width - 1)));
  }

  private fill(arm: number, age: number): number {
    if (this.evictions > this.entries.length && this.entries.length <= MOST_ENTRIES) {
      this.width *= 2;
      this.entries = new Float64Array(2 * this.entries.length);
      this.evictions = 0;
    }
    const at = this.place(arm, age);
    if (this.entries[at] !== 0) this.evictions++;
    this.entries[at + 1] = this.compute(arm, age);
    this.entries[at] = age + 1;
    return at;
  }
}
