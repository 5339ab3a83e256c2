/** The grade of a buffer that does not compete. */
export const OUT = 1;
const MOST_GRADES = 2 ** 12;

/**
 * Priorities in coarse steps up from a bar. A higher grade means a higher priority, so counting the buffers of each
 * grade settles all places but those of one grade. No priority has grade 0.
 */
export class Grades {
  /** How many buffers have each grade. */
  readonly counts: Int32Array;
  /** After `lastPlaced`: how many of the places that grade is left with. */
  placesLeft = 0;
  private readonly scale: number;

  /** About `steps` grades reach from the bar to `top`. All higher priorities share the last. */
  constructor(
    readonly bar: number,
    top: number,
    steps: number,
  ) {
    this.counts = new Int32Array(OUT + 2 + Math.min(steps, MOST_GRADES));
    this.scale = Math.min(steps, MOST_GRADES) / (top - bar);
  }

  of(priority: number): number {
    if (priority < this.bar) return OUT;
    const grade = OUT + 1 + (priority - this.bar) * this.scale;
    // Infinities can make it NaN, and then only at the top.
    return grade < this.counts.length ? grade | 0 : this.counts.length - 1;
  }

  /** The grade in which the places run out, or OUT if too few compete. */
  lastPlaced(places: number): number {
    const { counts } = this;
    let grade = counts.length - 1;
    for (; grade > OUT && counts[grade] < places; grade--) places -= counts[grade];
    this.placesLeft = places;
    return grade;
  }
}
