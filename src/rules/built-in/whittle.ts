import { followsPaper } from '../../bandit/priority/ranked.js';
import { byArm } from '../by-age.js';
import { byContentArm } from '../by-content.js';
import { byPriority } from '../index-rules/by-priority.js';
import type { Rule } from '../rule.js';

export const whittle: Rule = {
  summary: 'the highest Whittle index',
  usesIndex: true,
  leavesFreely: true,
  isDefault: () => true,
  prepare(bandit) {
    if (!followsPaper(bandit.model)) return byPriority(bandit, 'whittle');
    return bandit.visible
      ? byContentArm(bandit, (arm, content) => arm.index(content), 0)
      : // Pooling makes the index rise from age 1, but cheap losses can put that below its value at age 0.
        byArm(bandit, (arm, age) => arm.index(age), { rises: (arm) => arm.index(1) >= arm.index(0), floor: 0 });
  },
};
