import { rounded } from '../../bandit/rounding.js';
import { floorOf } from '../../model/floor.js';
import { traitsOf } from '../../model/records.js';
import { byContent } from '../by-content.js';
import type { Rule } from '../rule.js';

/** Tassiulas and Ephremides (1992), weighted by cost. */
export const maxWeight: Rule = {
  summary: 'the highest holding cost of what is waiting, times the units that a visit would clear',
  isDefault: (model) => floorOf(model).hasLimits,
  prepare({ model }) {
    const buffers = traitsOf(model);
    return byContent((buffer, content) => {
      const { holdingCost, clearLimit } = buffers[buffer];
      return rounded(holdingCost * content * Math.min(content, clearLimit));
    });
  },
};
