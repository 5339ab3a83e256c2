// Hands a rule to the exact solver.
import { List } from 'immutable';
import { banditOf, type Bandit } from '../bandit/bandit.js';
import { mappingOf } from '../bandit/mapping.js';
import { TooLargeError } from '../bandit/too-large.js';
import { exactly, sumOf, type Bracket } from '../exact/bracket.js';
import { OutOfReach } from '../exact/budget.js';
import type { Choice } from '../exact/chains/memory.js';
import { groupsOf, optimalTotal, optimumOf } from '../exact/optimum.js';
import { queuesCost } from '../exact/queues-cost.js';
import { overloaded, unmodelled } from '../exact/scope.js';
import { ruleCost, type Reads } from '../exact/rule-cost.js';
import { timetableCost, timetableTotal, type Timetable } from '../exact/timetable-cost.js';
import { floorOf } from '../model/floor.js';
import { meanServers, type Model } from '../model/records.js';
import { preparedRule, type ChosenRule } from '../rules/choice.js';
import { prepareOwn, type PriorityRule, type RuleView } from '../rules/own/priority-rule.js';
import { isPolicy } from '../rules/own/policy.js';
import { traitsOfRule } from '../rules/table.js';
import { choiceOf, NEXT_IN_TURN, timetableOf } from './rule-choices.js';

/** The cost, or the rest of a sentence on why there is none. */
export async function costOrReason(rule: ChosenRule, model: Model, horizon?: number): Promise<Bracket | string> {
  const reason = unmodelled(model) ?? mappingOf(model).noExactCost;
  if (reason) return `, because ${reason}.`;
  try {
    const found = await exactCost(rule, model, horizon);
    if (found.cost < Infinity) return found;
    const neglect = floorOf(model).hasLimits ? 'visited too seldom to keep up with its demand' : 'never visited';
    return `: an unlimited buffer is ${neglect}, so the cost grows for ever.`;
  } catch (error) {
    if (error instanceof TooLargeError) return `: ${error.message}`;
    if (!(error instanceof OutOfReach)) throw error;
    return `, because ${error.message}.`;
  }
}

/**
 * A rule's cost per slot in the long run, which may be Infinity; or, given a horizon, its expected total.
 * @throws OutOfReach
 */
export async function exactCost(rule: ChosenRule, model: Model, horizon?: number): Promise<Bracket> {
  const reason = horizon === undefined ? overloaded(model) : undefined;
  if (reason) throw new OutOfReach(reason);
  const bandit = banditOf(model);
  const costOf = (timetable: Timetable, period: number): Promise<Bracket> =>
    (horizon === undefined
      ? timetableCost(bandit, timetable, period)
      : timetableTotal(bandit, timetable, horizon)
    ).then(exactly);
  if (meanServers(model) === 0) return costOf(() => [], 1);
  if (rule.own && !isPolicy(rule.own)) return ownCost(rule.own, bandit, horizon);
  const traits = traitsOfRule(rule.name);
  if (traits.isOptimum)
    return horizon === undefined ? sumOf(await optimumOf(bandit)) : exactly(await optimalTotal(bandit, horizon));
  if (traits.drawsAtRandom || traits.isYardstick) throw new OutOfReach('it draws at random');
  const { hasLimits, hasChangeovers } = floorOf(model);
  const policy = await preparedRule(rule, model);
  const { basis, leavesFreely } = policy;
  if (!basis) throw new OutOfReach('its choice rests on more of the past than the solver keeps');
  if ('period' in basis) {
    if (hasChangeovers && !basis.takesTurns)
      throw new OutOfReach('the solver does not follow a timetable through change-overs');
    if (hasChangeovers) return ruleCost(bandit, { choose: NEXT_IN_TURN }, { content: true, turn: true }, horizon);
    const timetable = timetableOf(policy, bandit);
    return hasLimits ? queuesCost(bandit, timetable, basis.period, horizon) : costOf(timetable, basis.period);
  }
  if (basis.wait && hasLimits)
    throw new OutOfReach('after a limited visit its choice rests on the wait of each unit left behind');
  if (groupsOf(bandit).length === 1) {
    const dispatch = (lastEmpty: Int32Array): Timetable => timetableOf(policy, bandit, lastEmpty);
    return ruleCost(bandit, { choose: choiceOf(policy, bandit), dispatch, leavesFreely }, basis, horizon);
  }
  const alone: Bracket[] = [];
  for (const buffer of model.buffers)
    alone.push(await exactCost(rule, model.delete('teams').set('buffers', List([buffer])), horizon));
  return sumOf(alone);
}

/** What the user's rule depends on is found by watching what it reads, and starting again if that is something new. */
async function ownCost(rule: PriorityRule, bandit: Bandit, horizon?: number): Promise<Bracket> {
  const read = new Set<string | symbol>();
  const watch: ProxyHandler<RuleView> = {
    get(view, field) {
      if (field !== 'buffer' && Object.hasOwn(view, field)) read.add(field);
      return view[field as keyof RuleView];
    },
  };
  const watched = { name: rule.name, priority: (view: RuleView) => rule.priority(new Proxy(view, watch)) };
  const policy = prepareOwn(watched, bandit);
  for (;;) {
    const known = read.size;
    const reads: Reads = {
      age: read.has('age') ? 'any' : undefined,
      content: read.has('content'),
      slot: read.has('slot'),
      identity: true,
    };
    if (reads.slot && horizon === undefined)
      throw new OutOfReach('it reads the slot, so only its total over a horizon can be exact');
    const choose = choiceOf(policy, bandit, reads.slot);
    const checked: Choice = (...facts) => {
      choose(...facts);
      if (read.size > known) throw new OutOfReach();
    };
    try {
      return await ruleCost(bandit, { choose: checked }, reads, horizon);
    } catch (error) {
      if (read.size === known) throw error;
    }
  }
}
