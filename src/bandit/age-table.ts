/** The most values that are kept in order, and the most pairs of an age and a value beyond those. */
const MOST_DENSE = 2 ** 21;
const MOST_FAR = 2 ** 20;
const FIRST_AGES = 16;
const FIRST_FAR_AGES = 4;

/**
 * Remembers a value for each arm and age (or content), in bounded memory. The first ages have a place each, and there
 * are more of them as soon as the misses would have paid for that. Of the later ones, an arm's age takes the place of
 * any other with the same remainder.
 */
export class AgeTable {
  private denseAges = 0;
  /** By age and then by arm, so that the ages in most use lie together. NaN while unknown. */
  private dense = new Float64Array(0);
  private farAges = 0;
  /** Pairs of age + 1, or 0 while unused, and value. */
  private far = new Float64Array(0);
  private misses = 0;
  private evictions = 0;

  constructor(
    private readonly arms: number,
    private readonly compute: (arm: number, age: number) => number,
  ) {
    this.widenDense(Math.min(FIRST_AGES, Math.floor(MOST_DENSE / arms)));
  }

  get(arm: number, age: number): number {
    if (age < this.denseAges) {
      const value = this.dense[(age | 0) * this.arms + arm];
      if (!Number.isNaN(value)) return value;
    }
    // The plus tells V8 that this is a number too. Otherwise it would allocate a box for the value above.
    return +this.find(arm, age);
  }

  private find(arm: number, age: number): number {
    const { length } = this.dense;
    if (age < this.denseAges) return (this.dense[age * this.arms + arm] = this.compute(arm, age));
    // A miss costs about as much as making room for some dozens of values.
    if (64 * ++this.misses > length && 2 * length <= MOST_DENSE) {
      this.widenDense(2 * this.denseAges);
      return this.get(arm, age);
    }
    return this.findFar(arm, age);
  }

  private widenDense(ages: number): void {
    const { dense } = this;
    (this.dense = new Float64Array(ages * this.arms).fill(NaN)).set(dense);
    this.denseAges = ages;
    this.misses = 0;
  }

  private findFar(arm: number, age: number): number {
    if (this.farAges === 0 || (this.evictions > this.far.length && this.far.length <= MOST_FAR)) {
      this.farAges = 2 * this.farAges || FIRST_FAR_AGES;
      this.far = new Float64Array(2 * this.arms * this.farAges);
      this.evictions = 0;
    }
    const { far, farAges } = this;
    const at = 2 * (arm * farAges + (age & (farAges - 1)));
    if (far[at] !== age + 1) {
      if (far[at] !== 0) this.evictions++;
      far[at + 1] = this.compute(arm, age);
      far[at] = age + 1;
    }
    return far[at + 1];
  }
}
