// The one way to a buffer's priority under whittle, gain and myopic, on any model.
import { onceFor, type Model } from '../../model/records.js';
import { banditOf, type Bandit } from '../bandit.js';
import { BlindPriorities } from './blind-priorities.js';
import type { IndexRule, Priorities } from './ranked.js';
import { sightOf, type BufferState } from './sight.js';
import { VisiblePriorities } from './visible-priorities.js';

export const prioritiesOf = onceFor((bandit: Bandit): Priorities =>
  bandit.visible ? new VisiblePriorities(bandit) : new BlindPriorities(bandit),
);

/**
 * Each buffer's priority in this slot, from 1. A rule takes the highest, and none below 0. For one buffer of many, slot
 * after slot, call `prioritiesOf(bandit).whittle(buffer, sight, slot)` or its like.
 * @param states In the model's order. With stages, a buffer's priority depends on those that it sends to.
 */
export function prioritiesAt(model: Model, rule: IndexRule, states: readonly BufferState[], slot = 1): number[] {
  const [priorities, sight] = [prioritiesOf(banditOf(model)), sightOf(states, slot)];
  return states.map((_, buffer) => priorities[rule](buffer, sight, slot));
}
