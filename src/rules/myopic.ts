import { byArm } from './by-age.js';
import { byContentArm } from './by-content.js';
import type { Rule } from './rule.js';

export const myopic: Rule = {
  summary: 'the greatest saving in this slot and the next',
  usesIndex: true,
  isDefault: () => true,
  prepare: (bandit) =>
    bandit.visible
      ? byContentArm(bandit, (arm, content) => arm.saving(content), 0)
      : byArm(bandit, (arm, age) => arm.saving(age), { rises: (arm) => arm.savingRises, floor: 0 }),
};
