import type { Rule } from './rule.js';

export const roundRobin: Rule = {
  summary: 'the next in file order',
  prepare: ({ size }) => ({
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
