// One step of the chain that a rule makes of a model.
import { CHARGES, COST, DOUBT, GROWTH, TIME } from './chain.js';
import type { Entries, Memory } from './memory.js';
import { Symmetry } from './symmetry.js';
import type { Timetable } from '../timetable-cost.js';
import { isDoubtful, type Track } from '../track.js';

// A state is these two, then each buffer's level, then what the rule remembers.
const STAGE = 0;
const CLOCK = 1;
const LEVELS = 2;

/** Past this many outcomes, the other buffers are left to a later stage. */
const FEW_OUTCOMES = 8;

export interface RunSpec {
  readonly tracks: readonly Track[];
  readonly memory: Memory;
  readonly shifts: readonly number[];
  /** The clock repeats after this many slots. */
  readonly period: number;
  /** Whether equal buffers may swap places: the rule must never choose between two that differ by their file order. */
  readonly isSymmetric: boolean;
  /** For tracks of ages: the rule at work from slot 1 on these ages, which is far quicker than asking state by state. */
  readonly dispatch?: (lastEmpty: Int32Array) => Timetable;
}

export class Stepper {
  /** The state, packed. It starts as that of slot 1. */
  readonly words: Int32Array;
  /** Those of the slot that was last begun. */
  readonly charges = new Float64Array(CHARGES);
  private readonly state: Entries;
  private readonly levels: Entries;
  private readonly remembered: Entries;
  private readonly visited: Uint8Array;
  private readonly pending: Int32Array;
  private readonly byBuffer: Entries;
  private readonly symmetry: Symmetry;
  private readonly unsorted: Int32Array;

  constructor(private readonly spec: RunSpec) {
    const { tracks, memory, period } = spec;
    const [size, length] = [tracks.length, LEVELS + tracks.length + memory.width];
    const largest = tracks.reduce(
      (most, { outcomes }) => Math.max(most, outcomes.length),
      Math.max(period, memory.largest),
    );
    // Most states fit a byte to an entry, which makes them several times quicker to look up.
    const Entry = largest < 256 ? Uint8Array : Int32Array;
    const bytes = new ArrayBuffer(4 * Math.ceil((length * Entry.BYTES_PER_ELEMENT) / 4));
    this.words = new Int32Array(bytes);
    this.state = new Entry(bytes, 0, length);
    this.levels = this.state.subarray(LEVELS, LEVELS + size);
    this.remembered = this.state.subarray(LEVELS + size);
    this.visited = new Uint8Array(size);
    this.pending = new Int32Array(size);
    this.byBuffer = this.state.subarray(LEVELS);
    this.symmetry = new Symmetry(spec.isSymmetric ? tracks : []);
    this.unsorted = this.words.slice();
    this.levels.set(tracks.map(({ start }) => start));
  }

  /** 0 where a slot begins. Otherwise the first buffer whose outcome is still to be drawn. */
  get stage(): number {
    return this.state[STAGE];
  }

  /** Makes the slot's visits, after which each buffer's entry is the place of its outcomes. */
  beginSlot(): void {
    const { state, levels, remembered, visited, charges } = this;
    const { tracks, memory, shifts, period } = this.spec;
    const clock = state[CLOCK];
    charges[TIME] = 1;
    charges[GROWTH] = 0;
    charges[DOUBT] = Number(memory.isDoubtful(levels, remembered));
    charges[COST] = memory.decide(levels, remembered, clock + 1, shifts[clock % shifts.length], visited) ?? 0;
    for (let buffer = 0; buffer < tracks.length; buffer++) {
      const track = tracks[buffer];
      const level = track.levels[levels[buffer]];
      const move = visited[buffer] ? level.visit : level.idle;
      charges[COST] += move.cost;
      if (isDoubtful(track, level, visited[buffer] === 1)) charges[DOUBT] = 1;
      if (level.isLast && track.isBoundless) charges[GROWTH] = 1;
      levels[buffer] = move.leadsTo;
    }
    state[CLOCK] = (clock + 1) % period;
  }

  /** Ends the slot with one outcome for each buffer, and says whether there was any choice. */
  pick(among: (count: number) => number): boolean {
    const { levels } = this;
    let hadChoice = false;
    for (const [buffer, { outcomes }] of this.spec.tracks.entries()) {
      const next = outcomes[levels[buffer]].levels;
      levels[buffer] = next[among(next.length)];
      hadChoice ||= next.length > 1;
    }
    this.symmetry.sort(this.byBuffer);
    return hadChoice;
  }

  /** Calls `reach` in each state that may come next. */
  branch(reach: (chance: number) => void, first = this.stage, chance = 1, branches = 1): void {
    const { levels, pending } = this;
    const { tracks } = this.spec;
    let buffer = first;
    for (; buffer < tracks.length; buffer++) {
      const next = tracks[buffer].outcomes[(pending[buffer] = levels[buffer])].levels;
      if (next.length > 1) break;
      levels[buffer] = next[0];
    }
    const outcomes = buffer < tracks.length ? tracks[buffer].outcomes[levels[buffer]] : undefined;
    if (outcomes && (branches === 1 || branches * outcomes.levels.length <= FEW_OUTCOMES)) {
      for (let at = 0; at < outcomes.levels.length; at++) {
        levels[buffer] = outcomes.levels[at];
        this.branch(reach, buffer + 1, chance * outcomes.chances[at], branches * outcomes.levels.length);
      }
      levels[buffer] = pending[buffer];
    } else {
      this.state[STAGE] = outcomes ? buffer : 0;
      if (outcomes || this.symmetry.twins.length === 0) reach(chance);
      else this.reachSorted(reach, chance);
    }
    while (buffer-- > first) levels[buffer] = pending[buffer];
  }

  private reachSorted(reach: (chance: number) => void, chance: number): void {
    this.unsorted.set(this.words);
    this.symmetry.sort(this.byBuffer);
    reach(chance);
    this.words.set(this.unsorted);
  }
}
