// What a chain remembers of a lone server among buffers with change-overs.
import type { BufferTraits } from '../../model/records.js';
import { NONE, Setups } from '../setups.js';
import type { Choice, Entries, Memory } from './memory.js';

// Its entries follow the rule's own.
const STATE = 0;
/** 1 while the server must stay, as its last visit left units behind. */
const STAYS = 1;
/** 1 more than the buffer that it was last sent to, if the rule reads that. */
const LAST_CHOSEN = 2;
const WIDTH = 3;

export interface Habits {
  /** Whether it may leave a buffer with a change-over before a visit has left that empty. */
  readonly leavesFreely: boolean;
  readonly takesTurns: boolean;
}

/** The memory that `remember` makes, where the rule is asked only while the server is free to go. */
export function setupMemory(
  buffers: readonly BufferTraits[],
  choose: Choice,
  { leavesFreely, takesTurns }: Habits,
  remember: (visit: Choice) => Memory,
): Memory {
  const setups = new Setups(buffers);
  let own: Entries;
  let fee = 0;
  const inner = remember((sight, slot, servers, visited) => {
    let chosen = (sight.setUpAt = setups.places[own[STATE]]);
    if (servers > 0 && setups.isFree(own[STATE]) && !own[STAYS]) {
      sight.lastChosen = own[LAST_CHOSEN] - 1;
      choose(sight, slot, servers, visited);
      chosen = visited.indexOf(1);
      if (takesTurns) own[LAST_CHOSEN] = chosen + 1;
    }
    visited.fill(0);
    if (servers === 0) return;
    const turn = setups.turn(own[STATE], chosen);
    [own[STATE], fee] = [turn.next, turn.cost];
    if (turn.visited === NONE) return;
    visited[turn.visited] = 1;
    const leavesSome = sight.contents[turn.visited] > buffers[turn.visited].clearLimit;
    own[STAYS] = Number(leavesSome && !leavesFreely && setups.places[turn.next] !== NONE);
  });
  return {
    width: inner.width + WIDTH,
    largest: Math.max(inner.largest, setups.places.length, buffers.length),
    isDoubtful: (levels, remembered) => inner.isDoubtful(levels, remembered),
    decide(levels, remembered, slot, servers, visited) {
      own = remembered.subarray(inner.width);
      fee = 0;
      inner.decide(levels, remembered, slot, servers, visited);
      return fee;
    },
  };
}
