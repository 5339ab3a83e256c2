import { changesArms } from '../../bandit/mapping.js';
import { closuresOf } from '../../bandit/priority/outlook.js';
import { blindRelaxationOf } from '../../bandit/relaxation.js';
import { rounded } from '../../bandit/rounding.js';
import { meanServers } from '../../model/records.js';
import { byAge } from '../by-age.js';
import { byPriority } from '../index-rules/by-priority.js';
import type { Rule } from '../rule.js';

export const gain: Rule = {
  summary: 'the most that a server gains here now, when a server costs λ* a slot',
  usesIndex: true,
  leavesFreely: true,
  isDefault: changesArms,
  prepare(bandit) {
    const { model, visible, armOf } = bandit;
    if (visible || changesArms(model) || closuresOf(model).some(Boolean) || meanServers(model) === 0)
      return byPriority(bandit, 'gain');
    const { arms } = bandit;
    const { price } = blindRelaxationOf(bandit);
    const plans = arms.map((arm) => arm.plan(price));
    return byAge(bandit, {
      kindOf: armOf,
      priority: (kind, age) => rounded(arms[kind].gain(age, price, plans[kind])),
      settledAge: (kind) => arms[kind].settledAge,
      rises: arms.every(({ buffer }) => buffer.capacity === Infinity),
      floor: 0,
    });
  },
};
