/** Sweeps between two attempts at a leap, until one fails. */
const LEAP_SWEEPS = 24;

/** The states' costs to go, relative to one of them, as value iteration improves them. */
export class RelativeValues {
  readonly values: Float64Array;
  sweeps = 0;
  /** The least and the greatest rise of any value in the last sweep. The optimum lies between them (Odoni's bounds). */
  low = 0;
  high = Infinity;
  /** The rounding error in those. */
  noise = 0;
  /** Each value's last move. */
  private readonly moves: Float64Array;
  private leapSweeps = LEAP_SWEEPS;
  private nextLeap = LEAP_SWEEPS;
  private beforeLeap?: { values: Float64Array; gap: number };

  constructor(
    size: number,
    private readonly anchor: number,
    /** How far each sweep moves. */
    private readonly stride: number,
  ) {
    this.values = new Float64Array(size);
    this.moves = new Float64Array(size);
  }

  moveTowards(improved: Float64Array): void {
    const { values, moves, anchor, stride } = this;
    const drift = improved[anchor] - values[anchor];
    let [low, high, largest] = [Infinity, -Infinity, 0];
    let [squares, change, changeSquares] = [0, 0, 0];
    for (let state = 0; state < values.length; state++) {
      const rise = improved[state] - values[state];
      if (rise < low) low = rise;
      if (rise > high) high = rise;
      largest = Math.max(largest, Math.abs(improved[state]));
      const move = stride * (rise - drift);
      squares += move * move;
      change += move * (moves[state] - move);
      changeSquares += (moves[state] - move) ** 2;
      values[state] += moves[state] = move;
    }
    [this.low, this.high, this.noise] = [low, high, 1e-13 * largest];
    if (++this.sweeps < this.nextLeap) return;
    if (this.beforeLeap && high - low > this.beforeLeap.gap) {
      values.set(this.beforeLeap.values);
      this.leapSweeps *= 2;
      this.beforeLeap = undefined;
    } else if (changeSquares < 1e-3 * squares) this.leap(Math.abs(change) / changeSquares || Infinity);
    else this.beforeLeap = undefined;
    this.nextLeap += this.leapSweeps;
  }

  /** Aitken's: moves that shrink by a steady factor are added up at once. It is undone if the bounds end up wider. */
  private leap(sweeps: number): void {
    const { values, moves } = this;
    const length = Math.min(sweeps, this.sweeps ** 2);
    this.beforeLeap = { values: values.slice(), gap: this.high - this.low };
    for (let state = 0; state < values.length; state++) values[state] += length * moves[state];
  }
}
