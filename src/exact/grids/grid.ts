// Every combination of the tracks' levels, as one array. Buffers move independently once the visits are chosen, so an
// expectation is taken along one axis at a time, and choices that begin alike share that work.
import type { Setups } from '../setups.js';
import type { Track } from '../track.js';

/** Steps to set up a loop, and to keep a state's books. They count on a small grid. */
const LOOP_STEPS = 20;
const STATE_STEPS = 6;

/** A choice of visits is a bit for each axis. */
export const MOST_AXES = 30;

type Action = 'idle' | 'visit';

/** The states of a dynamic programme, and its step. */
export interface StateSpace {
  readonly tracks: readonly Track[];
  /** By axis: how far apart two states lie that differ by one of its levels. */
  readonly strides: readonly number[];
  readonly size: number;
  /** The state in slot 1. */
  readonly start: number;
  /** Where the server's set-up is part of the state, as the last axis. */
  readonly setups?: Setups;
  /** The arithmetic of one slot with this many servers. */
  steps(servers: number): number;
  /** Bellman's step: from the cost to go after a slot, the least cost to go before it and the choices that give it. */
  improve(after: Float64Array, servers: number, before: Float64Array, choices: Int32Array): void;
  /** From the chance of each state in one slot, that in the next. */
  advance(mass: Float64Array, choices: Int32Array, servers: number): Float64Array;
}

export class Grid implements StateSpace {
  readonly size: number;
  readonly strides: readonly number[];
  readonly start: number;
  /** One for each depth of the tree of choices. Made when first needed. */
  private readonly layers: Float64Array[] = [];

  constructor(readonly tracks: readonly Track[]) {
    let size = 1;
    this.strides = tracks.map(({ levels }) => (size *= levels.length) / levels.length);
    this.size = size;
    this.start = tracks.reduce((state, { start }, axis) => state + start * this.strides[axis], 0);
  }

  steps(servers: number): number {
    // The choices so far, by their number of visits.
    let choices = [1];
    let steps = 0;
    for (const { levels, outcomes } of this.tracks) {
      const spread = levels.reduce((sum, { idle }) => sum + outcomes[idle.leadsTo].levels.length, 0) / levels.length;
      const passes = choices.reduce((sum, count, visits) => sum + count * (spread + (visits < servers ? 2 : 0)), 0);
      steps += passes * (this.size + LOOP_STEPS * levels.length);
      choices = [...choices, 0].slice(0, servers + 1).map((count, visits) => count + (choices[visits - 1] ?? 0));
    }
    return steps + this.size * choices.reduce((sum, count) => sum + count, STATE_STEPS);
  }

  improve(after: Float64Array, servers: number, before: Float64Array, choices: Int32Array): void {
    const descend = (axis: number, values: Float64Array, left: number, choice: number): void => {
      if (axis === this.tracks.length)
        return choice === 0 ? before.set(values) : keepLeast(values, 0, choice, before, choices);
      descend(axis + 1, this.expect(axis, 'idle', values), left, choice);
      if (left > 0) descend(axis + 1, this.expect(axis, 'visit', values), left - 1, choice | (1 << axis));
    };
    choices.fill(0);
    descend(0, after, servers, 0);
  }

  advance(mass: Float64Array, choices: Int32Array): Float64Array {
    const made = new Set<number>();
    for (let state = 0; state < this.size; state++) if (mass[state] > 0) made.add(choices[state]);
    const gather = (axis: number, among: readonly number[], into: Float64Array): Float64Array => {
      if (axis === this.tracks.length) {
        for (let state = 0; state < this.size; state++) into[state] = choices[state] === among[0] ? mass[state] : 0;
        return into;
      }
      into.fill(0);
      for (const [bit, action] of (['idle', 'visit'] as const).entries()) {
        const alike = among.filter((choice) => ((choice >> axis) & 1) === bit);
        if (alike.length > 0) this.spread(axis, action, gather(axis + 1, alike, this.layer(axis)), into);
      }
      return into;
    };
    return gather(0, [...made], new Float64Array(this.size));
  }

  /** The cost to go before a slot with these visits, from that after it. The next call overwrites it. */
  follow(after: Float64Array, visits: number): Float64Array {
    return this.tracks.reduce((values, _, axis) => this.expect(axis, actionOf(visits, axis), values), after);
  }

  /** Adds `mass` to where a slot with these visits takes it. */
  carry(mass: Float64Array, visits: number, into: Float64Array): void {
    for (let axis = this.tracks.length - 1; axis >= 0; axis--) {
      const next = axis === 0 ? into : this.layer(axis).fill(0);
      this.spread(axis, actionOf(visits, axis), mass, next);
      mass = next;
    }
  }

  private layer(axis: number): Float64Array {
    return (this.layers[axis] ??= new Float64Array(this.size));
  }

  /** One buffer's cost in this slot, and the mean of `values` over where it goes. */
  private expect(axis: number, action: Action, values: Float64Array): Float64Array {
    const [{ levels, outcomes }, stride, into] = [this.tracks[axis], this.strides[axis], this.layer(axis)];
    const [size, block] = [this.size, stride * levels.length];
    for (let level = 0; level < levels.length; level++) {
      const { cost, leadsTo } = levels[level][action];
      const below = levels[level - 1]?.[action];
      const first = level * stride;
      if (below?.leadsTo === leadsTo) {
        for (let from = first, more = cost - below.cost; from < size; from += block)
          for (let at = from; at < from + stride; at++) into[at] = into[at - stride] + more;
        continue;
      }
      const { levels: next, chances } = outcomes[leadsTo];
      for (let outcome = 0; outcome < next.length; outcome++) {
        const [shift, chance] = [next[outcome] * stride - first, chances[outcome]];
        for (let from = first; from < size; from += block)
          for (let at = from; at < from + stride; at++)
            into[at] = (outcome === 0 ? cost : into[at]) + chance * values[at + shift];
      }
    }
    return into;
  }

  /** The reverse of `expect`: adds `mass` to where one buffer takes it. */
  private spread(axis: number, action: Action, mass: Float64Array, into: Float64Array): void {
    const [{ levels, outcomes }, stride] = [this.tracks[axis], this.strides[axis]];
    const [size, block] = [this.size, stride * levels.length];
    for (let level = 0; level < levels.length; level++) {
      const { levels: next, chances } = outcomes[levels[level][action].leadsTo];
      for (let outcome = 0; outcome < next.length; outcome++) {
        const [shift, chance] = [(next[outcome] - level) * stride, chances[outcome]];
        for (let from = level * stride; from < size; from += block)
          for (let at = from; at < from + stride; at++) into[at + shift] += chance * mass[at];
      }
    }
  }
}

function actionOf(visits: number, axis: number): Action {
  return (visits >> axis) & 1 ? 'visit' : 'idle';
}

/** Takes `choice`, which costs `fee` more than `values`, wherever that is the least so far. */
export function keepLeast(
  values: Float64Array,
  fee: number,
  choice: number,
  least: Float64Array,
  choices: Int32Array,
): void {
  for (let state = 0; state < values.length; state++) {
    // A visit that gains only by rounding is not made.
    if (values[state] + fee >= least[state] - 1e-14 * Math.abs(least[state])) continue;
    least[state] = values[state] + fee;
    choices[state] = choice;
  }
}
