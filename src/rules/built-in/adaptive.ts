import { floorOf } from '../../model/floor.js';
import type { Model } from '../../model/records.js';
import { gain } from './gain.js';
import { Learner } from '../learning/learner.js';
import type { Rule } from '../rule.js';
import { whittle } from './whittle.js';

export const adaptive: Rule = {
  summary: 'the highest index, with demand estimated afresh from what has been seen',
  remembers: 'demand',
  usesIndex: true,
  leavesFreely: true,
  isDefault: (_, { isReplay }) => isReplay,
  async prepare(bandit) {
    const rule = baseRuleOf(bandit.model);
    const base = await { whittle, gain }[rule].prepare(bandit);
    return {
      ranking: base.ranking,
      start: (seen, random) => new Learner(bandit, rule, seen, () => base.start(seen, random)),
    };
  },
};

/** The index rule that it builds on: the cheaper of the two with learnt rates, in replays of each kind of model. */
function baseRuleOf(model: Model): 'whittle' | 'gain' {
  const { hasLimits, hasChangeovers } = floorOf(model);
  return hasChangeovers || (hasLimits && model.visibility !== 'always') ? 'gain' : 'whittle';
}
