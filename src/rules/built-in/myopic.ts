import { followsPaper } from '../../bandit/priority/ranked.js';
import { byArm } from '../by-age.js';
import { byContentArm } from '../by-content.js';
import { byPriority } from '../index-rules/by-priority.js';
import type { Rule } from '../rule.js';

export const myopic: Rule = {
  summary: 'the greatest saving in this slot and the next',
  usesIndex: true,
  isDefault: () => true,
  prepare(bandit) {
    if (!followsPaper(bandit.model)) return byPriority(bandit, 'myopic');
    return bandit.visible
      ? byContentArm(bandit, (arm, content) => arm.saving(content), 0)
      : byArm(bandit, (arm, age) => arm.saving(age), { rises: (arm) => arm.savingRises, floor: 0 });
  },
};
