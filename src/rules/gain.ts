import { changesArms } from '../bandit/mapping.js';
import { byPriority } from './index-rules/by-priority.js';
import type { Rule } from './rule.js';

export const gain: Rule = {
  summary: 'the most that a server gains here now, when a server costs λ* a slot',
  usesIndex: true,
  leavesFreely: true,
  isDefault: changesArms,
  prepare: (bandit) => byPriority(bandit, 'gain'),
};
