import { commonDivisor } from '../model/weekdays.js';
import type { Rule } from './rule.js';

export const roundRobin: Rule = {
  summary: 'the next in file order',
  prepare: ({ size, model }) => ({
    basis: { period: periodOf(size, model.servers.toArray()) },
    start() {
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

/** The slots until a pattern of shifts next begins with the first buffer. */
function periodOf(size: number, shifts: readonly number[]): number {
  const visits = shifts.reduce((sum, servers) => sum + Math.min(servers, size), 0);
  return (shifts.length * size) / commonDivisor(size, visits);
}
