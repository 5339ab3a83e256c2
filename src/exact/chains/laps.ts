import { CHARGES, TIME, type Chain } from './chain.js';

/** Every so many sweeps, one goes only half way, so that a periodic chain settles too. */
const HALF_SWEEPS = 6;

/**
 * Brackets the long-run rate of one charge in a closed class. A lap lasts until the chain next steps to a state with a
 * lower number. The first sweep finds each state's expected time and charge for the rest of its lap, and each further
 * one looks a lap further on. The rate is a weighted mean of their ratios, so it lies between the least and the
 * greatest, and those close in. A cycle without chance takes one sweep, however long it is.
 */
export class Laps {
  low = -Infinity;
  high = Infinity;
  /** The arithmetic of one sweep. */
  readonly steps: number;
  sweeps = 0;
  /** Pairs of time and charge by member, as they were before the sweep. */
  private readonly earlier: Float64Array;

  /** `members` descend. `laps` has room for a pair by state, and is this class's to overwrite. */
  constructor(
    private readonly chain: Chain,
    private readonly members: Int32Array,
    charge: number,
    private readonly laps: Float64Array,
  ) {
    const { firstEdges, charges } = chain;
    this.steps = members.reduce((sum, state) => sum + 4 * (firstEdges[state + 1] - firstEdges[state]) + 12, 0);
    this.earlier = new Float64Array(2 * members.length);
    for (const state of members) laps[2 * state] = laps[2 * state + 1] = 0;
    for (const state of members) this.step(state, charges[state * CHARGES + TIME], charges[state * CHARGES + charge]);
    this.bracket(0);
  }

  sweep(): void {
    const { members } = this;
    for (let at = 0; at < members.length; at++) this.step(members[at], 0, 0);
    this.bracket(++this.sweeps % HALF_SWEEPS === 0 ? 0.5 : 0);
  }

  /** Gauss and Seidel's step: adds the mean over where the state next goes, however long it first stays put. */
  private step(state: number, time: number, charge: number): void {
    const { laps } = this;
    const { firstEdges, targets, chances } = this.chain;
    let leaves = 0;
    for (let edge = firstEdges[state], end = firstEdges[state + 1]; edge < end; edge++) {
      const next = targets[edge];
      if (next === state) continue;
      leaves += chances[edge];
      time += chances[edge] * laps[2 * next];
      charge += chances[edge] * laps[2 * next + 1];
    }
    laps[2 * state] = time / (leaves || 1);
    laps[2 * state + 1] = charge / (leaves || 1);
  }

  private bracket(inertia: number): void {
    const { members, laps, earlier } = this;
    let [low, high] = [Infinity, -Infinity];
    for (let at = 0; at < members.length; at++) {
      const own = 2 * members[at];
      const time = (earlier[2 * at] = laps[own] += inertia * (earlier[2 * at] - laps[own]));
      const charge = (earlier[2 * at + 1] = laps[own + 1] += inertia * (earlier[2 * at + 1] - laps[own + 1]));
      if (time === 0) continue;
      if (charge / time < low) low = charge / time;
      if (charge / time > high) high = charge / time;
    }
    [this.low, this.high] = [low, high];
  }
}
