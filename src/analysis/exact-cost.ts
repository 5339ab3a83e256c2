// Hands a rule to the exact solver. The choices are made by the very dispatchers that the engine runs.
import { List } from 'immutable';
import { banditOf, type Bandit } from '../bandit/bandit.js';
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
import { prepareOwn, type PriorityRule, type RuleView } from '../rules/own-rule.js';
import { VisitList } from '../ranking/dispatcher.js';
import { type Observation, type PreparedRule } from '../rules/rule.js';

/**
 * A rule's cost per slot in the long run, which may be Infinity; or, given a horizon, its expected total.
 * @throws OutOfReach
 */
export async function exactCost(rule: ChosenRule, model: Model, horizon?: number): Promise<Bracket> {
  const reason = unmodelled(model) ?? (horizon === undefined ? overloaded(model) : undefined);
  if (reason) throw new OutOfReach(reason);
  const bandit = banditOf(model);
  const costOf = (timetable: Timetable, period: number): Promise<Bracket> =>
    (horizon === undefined
      ? timetableCost(bandit, timetable, period)
      : timetableTotal(bandit, timetable, horizon)
    ).then(exactly);
  if (meanServers(model) === 0) return costOf(() => [], 1);
  if (rule.name !== 'optimal' && floorOf(model).hasChangeovers)
    throw new OutOfReach('with change-overs only the optimum is solved');
  if (rule.own) return ownCost(rule.own, bandit, horizon);
  if (rule.name === 'optimal')
    return horizon === undefined ? sumOf(await optimumOf(bandit)) : exactly(await optimalTotal(bandit, horizon));
  const policy = await preparedRule(rule, model);
  const { basis } = policy;
  if (!basis) throw new OutOfReach('it draws at random');
  if ('period' in basis) {
    const timetable = timetableOf(policy, bandit);
    return floorOf(model).hasLimits
      ? queuesCost(bandit, timetable, basis.period, horizon)
      : costOf(timetable, basis.period);
  }
  if (basis.wait && floorOf(model).hasLimits)
    throw new OutOfReach('after a limited visit its choice rests on the wait of each unit left behind');
  if (groupsOf(bandit).length === 1) return ruleCost(bandit, choiceOf(policy, bandit), basis, horizon);
  const alone: Bracket[] = [];
  for (const buffer of model.buffers) alone.push(await exactCost(rule, model.set('buffers', List([buffer])), horizon));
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
      return await ruleCost(bandit, checked, reads, horizon);
    } catch (error) {
      if (read.size === known) throw error;
    }
  }
}

const NO_DRAWS = (): never => {
  throw new Error('A rule with a basis must not draw at random.');
};

function choiceOf(policy: PreparedRule, { size }: Bandit, isSlotTrue = false): Choice {
  const [lastEmpty, visits] = [new Int32Array(size), new VisitList(size)];
  return ({ ages, contents, waits }, clock, servers, visited) => {
    let slot = clock;
    if (!isSlotTrue) for (let buffer = 0; buffer < size; buffer++) slot = Math.max(slot, ages[buffer] + 1);
    for (let buffer = 0; buffer < size; buffer++) lastEmpty[buffer] = slot - ages[buffer];
    const seen: Observation = {
      lastEmpty,
      content: (buffer) => contents[buffer],
      oldest: (buffer) => slot - 1 - waits[buffer],
    };
    visits.count = 0;
    // A dispatcher may remember the slot before, so each state gets a new one.
    policy.start(seen, NO_DRAWS).choose(slot, servers, visits);
    visited.fill(0);
    for (let at = 0; at < visits.count; at++) visited[visits.buffers[at]] = 1;
  };
}

function timetableOf(policy: PreparedRule, { size, model }: Bandit): Timetable {
  const [visits, shifts] = [new VisitList(size), model.servers.toArray()];
  const dispatcher = policy.start({ lastEmpty: new Int32Array(size), content: () => 0, oldest: () => 0 }, NO_DRAWS);
  return (slot) => {
    visits.count = 0;
    dispatcher.choose(slot, shifts[(slot - 1) % shifts.length], visits);
    return visits.buffers.subarray(0, visits.count);
  };
}
