// What a rule needs to know beyond the tracks' levels, kept in as few distinct states as give the same choices.
import type { Model } from '../../model/records.js';
import { NONE } from '../setups.js';
import type { Track } from '../track.js';

/** What a rule is shown, by buffer. */
export interface Sight {
  readonly ages: Int32Array;
  readonly contents: Float64Array;
  /** For buffers that are not empty, numbers in the order of their oldest units' waits. */
  readonly waits: Int32Array;
  /** With change-overs: the buffer at which the lone server is set up, and the one that it was last sent to. */
  setUpAt: number;
  lastChosen: number;
}

/** A rule's choice. It sets `visited` to 1 for each buffer that it visits, and to 0 for the others. */
export type Choice = (sight: Sight, slot: number, servers: number, visited: Uint8Array) => void;

/** Part of a state. */
export type Entries = Uint8Array | Int32Array;

export interface Memory {
  /** The entries that it adds to a state, and the most that any entry holds on its account. */
  readonly width: number;
  readonly largest: number;
  /** Whether the choice in this state rests on a cut-off that the tracks do not know of. */
  isDoubtful(levels: Entries, remembered: Entries): boolean;
  /** Has the rule choose, and moves `remembered` on to the next slot. It gives the cost of any change-over begun. */
  decide(levels: Entries, remembered: Entries, slot: number, servers: number, visited: Uint8Array): number | void;
}

/** The age shown for a buffer that has leapt. */
const ANCIENT = 2 ** 30;

function emptySight(size: number): Sight {
  return {
    ages: new Int32Array(size),
    contents: new Float64Array(size),
    waits: new Int32Array(size),
    setUpAt: NONE,
    lastChosen: NONE,
  };
}

/** For unseen buffers: the order of the ages past the cut-off, since ties go to the greater age. */
export function ageMemory(tracks: readonly Track[], choose: Choice, readsEveryAge: boolean): Memory {
  const sight = emptySight(tracks.length);
  return {
    width: tracks.length,
    largest: tracks.length + 1,
    isDoubtful: (levels) => readsEveryAge && tracks.some((track, buffer) => track.levels[levels[buffer]].isLast),
    decide(levels, ranks, slot, servers, visited) {
      let isAnyLast = false;
      for (let buffer = 0; buffer < tracks.length; buffer++) {
        const { value, isLast } = tracks[buffer].levels[levels[buffer]];
        sight.ages[buffer] = ranks[buffer] + (isLast && tracks[buffer].end === 'leaps' ? ANCIENT : value);
        isAnyLast ||= isLast;
      }
      choose(sight, slot, servers, visited);
      if (!isAnyLast) return;
      for (let buffer = 0; buffer < tracks.length; buffer++)
        ranks[buffer] = !visited[buffer] && tracks[buffer].levels[levels[buffer]].isLast ? ranks[buffer] + 1 : 0;
      closeGaps(ranks, 1);
    },
  };
}

export interface Needs {
  /** Ages below this are kept, and of the others only their order. 0 keeps nothing. */
  readonly ages: number;
  readonly waits: boolean;
}

/** For buffers in plain sight: their ages, and then the order of their waits. */
export function contentMemory({ buffers }: Model, tracks: readonly Track[], choose: Choice, needs: Needs): Memory {
  const size = tracks.length;
  const sight = emptySight(size);
  const { ages, contents, waits } = sight;
  const capacities = buffers.toArray().map(({ capacity }) => capacity);
  const firstWait = needs.ages > 0 ? size : 0;
  return {
    width: firstWait + (needs.waits ? size : 0),
    largest: size + needs.ages,
    isDoubtful: (_, remembered) => needs.ages > 1 && remembered.some((age, at) => at < size && age >= needs.ages),
    decide(levels, remembered, slot, servers, visited) {
      for (let buffer = 0; buffer < size; buffer++) {
        contents[buffer] = tracks[buffer].levels[levels[buffer]].value;
        if (needs.ages > 0) ages[buffer] = remembered[buffer];
        if (needs.waits) waits[buffer] = remembered[firstWait + buffer];
      }
      choose(sight, slot, servers, visited);
      for (let buffer = 0; buffer < size; buffer++) {
        ages[buffer] = visited[buffer] ? Number(contents[buffer] < capacities[buffer]) : ages[buffer] + 1;
        waits[buffer] = visited[buffer] || contents[buffer] === 0 ? 0 : waits[buffer] + 1;
      }
      if (needs.ages > 0) remembered.set(closeGaps(ages, needs.ages));
      if (needs.waits) remembered.set(closeGaps(waits, 1), firstWait);
    },
  };
}

/** Renumbers the values from `first` up, in their order, so that none is skipped. */
function closeGaps(values: Entries, first: number): Entries {
  for (let rank = first; ; rank++) {
    let least = Infinity;
    for (const value of values) if (value >= rank && value < least) least = value;
    if (least === Infinity) return values;
    if (least > rank) for (let at = 0; at < values.length; at++) if (values[at] === least) values[at] = rank;
  }
}
