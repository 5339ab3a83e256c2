import { commonDivisor } from '../../model/weekdays.js';
import type { Dispatcher } from '../../ranking/dispatcher.js';
import { ANY_PRIORITY } from '../../ranking/ranking.js';
import { Scan } from '../../ranking/scan.js';
import type { Rule } from '../rule.js';

export const roundRobin: Rule = {
  summary: 'the next in file order',
  usesAges: true,
  remembers: 'turns',
  isDefault: () => true,
  prepare: ({ size, model }) => ({
    basis: { period: periodOf(size, model.servers.toArray()), takesTurns: true },
    ranking: (_, lastVisits) => ({ floor: ANY_PRIORITY, priority: (buffer) => -lastVisits[buffer] }),
    start(seen) {
      if (seen.floor?.hasSpecialists) return longestSinceTurn(size);
      let next = 0;
      return {
        choose(_slot, servers, visits) {
          for (const wanted = Math.min(servers, size); visits.count < wanted; next = next + 1 === size ? 0 : next + 1) {
            if (!visits.forced[next]) visits.add(next);
          }
        },
      };
    },
  }),
};

/** With teams, one pointer would pass over the same buffers for ever. So each keeps its place until it has had its turn. */
function longestSinceTurn(size: number): Dispatcher {
  const turns = Float64Array.from({ length: size }, (_, buffer) => buffer);
  const scan = new Scan({ floor: ANY_PRIORITY, priority: (buffer) => -turns[buffer] }, new Int32Array(size));
  let nextTurn = size;
  return {
    choose(slot, servers, visits) {
      const forced = visits.count;
      scan.choose(slot, servers, visits);
      for (let at = forced; at < visits.count; at++) turns[visits.buffers[at]] = nextTurn++;
    },
  };
}

/** The slots until a pattern of shifts next begins with the first buffer. */
function periodOf(size: number, shifts: readonly number[]): number {
  const visits = shifts.reduce((sum, servers) => sum + Math.min(servers, size), 0);
  return (shifts.length * size) / commonDivisor(size, visits);
}
