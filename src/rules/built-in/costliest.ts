import { rounded } from '../../bandit/rounding.js';
import { byContentArm } from '../by-content.js';
import type { Rule } from '../rule.js';

/** The cμ rule. */
export const costliest: Rule = {
  summary: 'the highest holding cost of what is waiting',
  isDefault: () => true,
  prepare: (bandit) => byContentArm(bandit, ({ buffer }, content) => rounded(buffer.holdingCost * content)),
};
