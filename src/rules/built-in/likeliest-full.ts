import { rounded } from '../../bandit/rounding.js';
import { byArm } from '../by-age.js';
import type { Rule } from '../rule.js';

/** Equation (22), which the paper calls myopic. */
export const likeliestFull: Rule = {
  summary: 'the likeliest to be full, whatever it costs',
  usesAges: true,
  usesIndex: true,
  prepare: (bandit) => byArm(bandit, (arm, age) => rounded(arm.full(age)), { rises: () => true, tiesOften: true }),
};
