import { floorOf } from '../model/floor.js';
import type { Rule } from './rule.js';
import { whittle } from './whittle.js';

export const gain: Rule = {
  summary: 'the most that a server gains here now, when a server costs λ* a slot',
  usesIndex: true,
  leavesFreely: true,
  isDefault(model) {
    const { hasLimits, hasLateCosts, hasPatience, hasChangeovers, hasStages, hasCycles } = floorOf(model);
    return hasLimits || hasLateCosts || hasPatience || hasChangeovers || hasStages || hasCycles;
  },
  // PROVISIONAL: ranks as whittle does until the arms' programmes are there.
  prepare: (bandit) => whittle.prepare(bandit),
};
