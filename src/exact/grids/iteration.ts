// Relative value iteration on one grid, a pattern of shifts at a time, and the tracing of where its policy leads.
import { between, isTight, type Bracket } from '../bracket.js';
import type { Budget } from '../budget.js';
import type { CutGrid } from './cut-grid.js';
import { RelativeValues } from './relative-values.js';

export class Iteration {
  /** By shift and then by state. */
  readonly choices: readonly Int32Array[];
  readonly found: RelativeValues;
  /** The arithmetic of each shift. */
  private readonly steps: readonly number[];
  private readonly spare: readonly Float64Array[];

  /** Each sweep moves only `stride` of the way, so that a periodic policy settles too. */
  constructor(
    readonly cut: CutGrid,
    private readonly shifts: readonly number[],
    private readonly budget: Budget,
    private readonly stride: number,
  ) {
    budget.foresee(cut.leastSteps);
    const { grid } = cut;
    this.choices = shifts.map(() => new Int32Array(grid.size));
    this.found = new RelativeValues(grid.size, grid.start, stride);
    this.steps = shifts.map((servers) => grid.steps(servers));
    this.spare = [0, 1].map(() => new Float64Array(grid.size));
  }

  /** The cost per slot on this grid. */
  get cost(): Bracket {
    const { found, shifts } = this;
    // No cost is below 0, so that is what rounding hides here.
    return found.low > 0 ? between(found.low / shifts.length, found.high / shifts.length) : between(0, 0);
  }

  /** Sweeps until the bracket is within this share of the cost, or the wider one that the budget comes to ask for. */
  async settle(share: number): Promise<void> {
    const { found, shifts, budget, spare } = this;
    while (found.sweeps === 0 || !isTight(found.low + found.noise, found.high, Math.max(share, budget.tolerance))) {
      let ahead = found.values;
      for (let shift = shifts.length - 1; shift >= 0; shift--) {
        await budget.spend(this.steps[shift]);
        this.cut.grid.improve(ahead, shifts[shift], spare[shift % 2], this.choices[shift]);
        ahead = spare[shift % 2];
      }
      found.moveTowards(ahead);
    }
  }

  /** Equal chances of every state. A trace from there misses no trap. */
  everywhere(): Float64Array {
    const { size } = this.cut.grid;
    return new Float64Array(size).fill(1 / size);
  }

  /** Moves the states' chances on by so many patterns of shifts, and notes what rests on the cut-offs in the last. */
  async trace(mass: Float64Array, sweeps: number): Promise<Float64Array> {
    const { cut, stride } = this;
    cut.doubts.fill(0);
    for (let sweep = 1; sweep <= sweeps; sweep++) {
      const earlier = mass;
      for (const [shift, made] of this.choices.entries()) {
        await this.budget.spend(this.steps[shift] / 2);
        if (sweep === sweeps) cut.noteDoubts(mass, made);
        mass = cut.grid.advance(mass, made, this.shifts[shift]);
      }
      for (let state = 0; state < mass.length; state++) mass[state] += (1 - stride) * (earlier[state] - mass[state]);
    }
    return mass;
  }
}
