// A grid for each state of a lone server's set-up, one after another in the same array.
import { NONE, type Setups, type Turn } from '../setups.js';
import type { Track } from '../track.js';
import { keepLeast, type Grid, type StateSpace } from './grid.js';

/** A turn that the server may take in a state, and the choice that stands for it. */
interface Option extends Turn {
  readonly state: number;
  readonly choice: number;
}

/** A choice is the bit of the buffer that a free server is sent to, whether to visit it or to set up. */
export class SetupGrid implements StateSpace {
  readonly tracks: readonly Track[];
  readonly strides: readonly number[];
  readonly size: number;
  readonly start: number;
  /** Off duty, and on. Options that make the same visit and end in the same state are together, to share their work. */
  private readonly options: readonly (readonly Option[])[][];
  private spare?: Float64Array;

  constructor(
    private readonly grid: Grid,
    readonly setups: Setups,
  ) {
    ({ tracks: this.tracks, strides: this.strides, start: this.start } = grid);
    const states = [...setups.places.keys()];
    this.size = grid.size * states.length;
    const option = (state: number, chosen: number): Option => ({
      ...setups.turn(state, chosen),
      state,
      choice: bitOf(chosen),
    });
    // Those that stay as they are come first, so that a move which gains nothing is not made.
    const onDuty = [
      ...states.map((state) => option(state, NONE)),
      ...states
        .filter((state) => setups.isFree(state))
        .flatMap((state) => this.tracks.map((_, to) => option(state, to))),
    ];
    const alike = new Map<string, Option[]>();
    for (const each of onDuty) {
      const key = `${each.visited} ${each.next}`;
      alike.set(key, [...(alike.get(key) ?? []), each]);
    }
    const offDuty = states.map((state) => [{ state, choice: 0, visited: NONE, cost: 0, next: state }]);
    this.options = [offDuty, [...alike.values()]];
  }

  steps(servers: number): number {
    const { grid } = this;
    return this.options[servers].reduce((sum, alike) => sum + grid.steps(0) + grid.size * alike.length, 0);
  }

  improve(after: Float64Array, servers: number, before: Float64Array, choices: Int32Array): void {
    // Not Infinity, from which no rounding error can be taken.
    before.fill(Number.MAX_VALUE);
    for (const alike of this.options[servers]) {
      const values = this.grid.follow(this.part(after, alike[0].next), bitOf(alike[0].visited));
      for (const { state, choice, cost } of alike)
        keepLeast(values, cost, choice, this.part(before, state), this.part(choices, state));
    }
  }

  advance(mass: Float64Array, choices: Int32Array, servers: number): Float64Array {
    const { size } = this.grid;
    const [next, moving] = [new Float64Array(this.size), (this.spare ??= new Float64Array(size))];
    for (const alike of this.options[servers]) {
      moving.fill(0);
      for (const { state, choice } of alike)
        for (let at = 0, from = state * size; at < size; at++, from++)
          if (choices[from] === choice) moving[at] += mass[from];
      this.grid.carry(moving, bitOf(alike[0].visited), this.part(next, alike[0].next));
    }
    return next;
  }

  private part<Numbers extends Float64Array | Int32Array>(all: Numbers, state: number): Numbers {
    return all.subarray(state * this.grid.size, (state + 1) * this.grid.size) as Numbers;
  }
}

function bitOf(axis: number): number {
  return axis === NONE ? 0 : 1 << axis;
}
