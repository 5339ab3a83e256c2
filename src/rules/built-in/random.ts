import type { Rule } from '../rule.js';

export const random: Rule = {
  summary: 'drawn uniformly',
  drawsAtRandom: true,
  isDefault: () => true,
  prepare: ({ size }) => ({
    start(_seen, uniform) {
      const deck = Int32Array.from({ length: size }, (_, buffer) => buffer);
      return {
        // The first steps of a Fisher-Yates shuffle.
        choose(_slot, servers, visits) {
          for (let dealt = 0; visits.count < servers && dealt < size; dealt++) {
            const drawn = dealt + Math.floor(uniform() * (size - dealt));
            const buffer = deck[drawn];
            deck[drawn] = deck[dealt];
            deck[dealt] = buffer;
            visits.offer(buffer);
          }
        },
      };
    },
  }),
};
