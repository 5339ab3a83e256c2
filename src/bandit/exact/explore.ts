// Follows a rule from the start through every state that it can reach.
import { pause } from '../../input/pause.js';
import type { Model } from '../../model/records.js';
import { Chain, CHARGES, COST, DOUBT, GROWTH, TIME } from './chain.js';
import type { Memory } from './memory.js';
import { StateTable } from './state-table.js';
import { isDoubtful, type Track } from './track.js';

// A state is these two, then each buffer's level, then what the rule remembers.
const STAGE = 0;
const CLOCK = 1;
const LEVELS = 2;

/** Past this many outcomes, the other buffers are left to a later stage. */
const FEW_OUTCOMES = 8;

export interface Course {
  readonly tracks: readonly Track[];
  readonly memory: Memory;
  /** The clock repeats after this many slots. */
  readonly period: number;
  /** States that the first so many slots cannot reach are left out. */
  readonly horizon: number;
}

export async function explore({ servers }: Model, { tracks, memory, period, horizon }: Course): Promise<Chain> {
  const [size, shifts] = [tracks.length, servers.toArray()];
  const state = new Int32Array(LEVELS + size + memory.width);
  const [levels, remembered] = [state.subarray(LEVELS, LEVELS + size), state.subarray(LEVELS + size)];
  const [table, chain] = [new StateTable(state.length), new Chain()];
  const [visited, charges] = [new Uint8Array(size), new Float64Array(CHARGES)];
  /** For each state, the first slot in which it occurs. */
  const firstSlots = [1];
  let slot = 1;

  /** Makes the slot's visits, after which each buffer's entry is the place of its outcomes. */
  const beginSlot = (): void => {
    const clock = state[CLOCK];
    charges[TIME] = 1;
    charges[DOUBT] = Number(memory.isDoubtful(levels, remembered));
    memory.decide(levels, remembered, clock + 1, shifts[clock % shifts.length], visited);
    for (let buffer = 0; buffer < size; buffer++) {
      const track = tracks[buffer];
      const level = track.levels[levels[buffer]];
      const move = visited[buffer] ? level.visit : level.idle;
      charges[COST] += move.cost;
      if (isDoubtful(track, level, visited[buffer] === 1)) charges[DOUBT] = 1;
      if (level.isLast && track.isBoundless) charges[GROWTH] = 1;
      levels[buffer] = move.leadsTo;
    }
    state[CLOCK] = (clock + 1) % period;
  };

  /** Draws the outcomes of the buffers from `first` on, and leaves the state as it found it. */
  const branch = (first: number, chance: number, branches: number): void => {
    let buffer = first;
    for (; buffer < size; buffer++) {
      const next = tracks[buffer].outcomes[(pending[buffer] = levels[buffer])].levels;
      if (next.length > 1) break;
      levels[buffer] = next[0];
    }
    const outcomes = buffer < size ? tracks[buffer].outcomes[levels[buffer]] : undefined;
    if (outcomes && (branches === 1 || branches * outcomes.levels.length <= FEW_OUTCOMES)) {
      for (let at = 0; at < outcomes.levels.length; at++) {
        levels[buffer] = outcomes.levels[at];
        branch(buffer + 1, chance * outcomes.chances[at], branches * outcomes.levels.length);
      }
      levels[buffer] = pending[buffer];
    } else {
      state[STAGE] = outcomes ? buffer : 0;
      const target = table.numberOf(state);
      firstSlots[target] = Math.min(firstSlots[target] ?? Infinity, outcomes ? slot : slot + 1);
      chain.addEdge(target, chance);
    }
    while (buffer-- > first) levels[buffer] = pending[buffer];
  };
  const pending = new Int32Array(size);

  levels.set(tracks.map(({ start }) => start));
  table.numberOf(state);
  for (let number = 0; number < table.size; number++) {
    if (number % Math.ceil(4096 / size) === 0) await pause();
    table.read(number, state);
    const stage = state[STAGE];
    slot = firstSlots[number];
    charges.fill(0);
    if (stage === 0) beginSlot();
    if (slot < horizon) branch(stage, 1, 1);
    chain.addState(stage, charges);
  }
  return chain;
}
