import { byAge } from '../by-age.js';
import type { Rule } from '../rule.js';

/** Lemma 3's queue. All priorities are equal, and ties go to the greater age. */
export const oldestFirst: Rule = {
  summary: 'the longest since it was last empty',
  usesAges: true,
  prepare: (bandit) =>
    byAge(bandit, {
      kindOf: new Int32Array(bandit.size),
      priority: () => 1,
      settledAge: () => 0,
      rises: true,
      tiesOften: true,
    }),
};
