// Follows the priorities of whittle, gain or myopic on a floor, in whichever way is fastest for the model.
import { AgeTable } from '../../bandit/age-table.js';
import type { Bandit } from '../../bandit/bandit.js';
import { closuresOf } from '../../bandit/priority/outlook.js';
import { prioritiesOf } from '../../bandit/priority/priorities.js';
import type { IndexRule, Priority } from '../../bandit/priority/ranked.js';
import type { Sight } from '../../bandit/priority/sight.js';
import { floorOf } from '../../model/floor.js';
import { routesOf } from '../../model/network.js';
import { meanServers, traitsOf } from '../../model/records.js';
import type { Dispatcher } from '../../ranking/dispatcher.js';
import { Scan } from '../../ranking/scan.js';
import { byContent } from '../by-content.js';
import type { Observation, PreparedRule } from '../rule.js';
import { AmongMany } from './among-many.js';
import { Receipts } from '../receipts.js';
import { sightOfUnits, tabled } from './tabled.js';

/** A blind buffer is expected to stay out of the running for this share of its last cycle. */
const RESTING_SHARE = 0.7;
const FEW_WITH_VISIT_COSTS = 400;

export function byPriority(bandit: Bandit, rule: IndexRule): PreparedRule {
  const { model, visible, size } = bandit;
  const priorities = prioritiesOf(bandit);
  const priority: Priority = priorities[rule].bind(priorities);
  const { hasLateCosts, hasPatience, hasChangeovers, hasStages, hasCycles } = floorOf(model);
  const looksAhead = rule !== 'myopic' && (hasCycles || hasStages || closuresOf(model).some(Boolean));
  const isLevel = visible && !hasLateCosts && !hasPatience;
  if (isLevel && !looksAhead && !hasChangeovers) return byContentAlone(bandit, priority);
  const routes = visible ? undefined : routesOf(model);
  // With a visitCost, what is not worth a visit on most days may be so before a closure, and no shortlist would hold it.
  const hasVisitCosts = bandit.kinds.some(({ visitCost }) => visitCost > 0);
  const isFew = size < 4 * meanServers(model) + 40 || (looksAhead && hasVisitCosts && size < FEW_WITH_VISIT_COSTS);
  const remembered = isFew ? priority : tabled(bandit, priority);
  return {
    basis: visible ? { content: true } : { age: 'settling' },
    ranking(seen) {
      const sight = sightOf(seen, visible);
      return { floor: 0, priority: (buffer, _, slot) => priority(buffer, sight, slot) };
    },
    start(seen): Dispatcher {
      const receipts = routes && new Receipts(routes);
      const sight = sightOf(seen, visible, receipts);
      if (!isFew) return amongMany(bandit, seen, sight, { priority: remembered, looksAhead, isLevel, receipts });
      const scan = new Scan({ floor: 0, priority: (buffer, _, slot) => priority(buffer, sight, slot) }, seen.lastEmpty);
      return {
        choose: (slot, servers, visits) => scan.choose(slot, servers, visits),
        noteVisit: (buffer, slot, cleared) => receipts?.noteVisit(buffer, slot, cleared),
      };
    },
  };
}

function byContentAlone({ armOf, firsts }: Bandit, priority: Priority): PreparedRule {
  const known = new AgeTable(firsts.length, (arm, content) => priority(firsts[arm], sightOfUnits(content), 1));
  return byContent((buffer, content) => known.get(armOf[buffer], content), 0);
}

function amongMany(
  { model, visible, size }: Bandit,
  seen: Observation,
  sight: Sight,
  how: { priority: Priority; looksAhead: boolean; isLevel: boolean; receipts?: Receipts },
): Dispatcher {
  const { priority, looksAhead, isLevel, receipts } = how;
  const buffers = traitsOf(model);
  const patiences = Float64Array.from(buffers, ({ patience }) => patience);
  const routes = receipts && routesOf(model);
  // A priority falls in the slot in which units give up, since they have no more waiting to save.
  const risesUntil = (buffer: number): number => {
    if (patiences[buffer] === Infinity || sight.known(buffer) === 0) return Infinity;
    if (!visible) return seen.lastEmpty[buffer] + patiences[buffer] - 1;
    return seen.oldest(buffer) + patiences[buffer] - 1 - (sight.isSetUp(buffer) ? 0 : buffers[buffer].changeover);
  };
  const many = new AmongMany(
    model,
    seen.lastEmpty,
    {
      at: (buffer, slot) => priority(buffer, sight, slot, false),
      ceilingAt: (buffer, slot) => priority(buffer, sight, slot, false, false),
      risesUntil,
      isLevel,
    },
    looksAhead ? (buffer, slot) => priority(buffer, sight, slot) : undefined,
  );
  const { ceilings } = many;
  const lastVisits = new Int32Array(size);
  const wasSetUp = new Uint8Array(size);
  const { hasChangeovers } = floorOf(model);
  return {
    choose: (slot, servers, visits) => many.choose(slot, servers, visits),
    noteChange(buffer) {
      // A blind dispatcher is told of arrivals too, and must not act on them.
      if (!visible && (!hasChangeovers || wasSetUp[buffer] === +sight.isSetUp(buffer))) return;
      if (hasChangeovers) wasSetUp[buffer] = +sight.isSetUp(buffer);
      ceilings.forget(buffer);
    },
    noteVisit(buffer, slot, cleared, left) {
      const rest = RESTING_SHARE * (slot - lastVisits[buffer]) * (left > 0 ? Math.max(0, 1 - left / cleared) : 1);
      ceilings.forget(buffer, rest);
      lastVisits[buffer] = slot;
      receipts?.noteVisit(buffer, slot, cleared);
      if (routes) for (const { to } of routes[buffer]) ceilings.forget(to);
    },
  };
}

export function sightOf(seen: Observation, isVisible: boolean, receipts?: Receipts): Sight {
  const { lastEmpty, floor } = seen;
  return {
    lastEmpty,
    known: isVisible
      ? (buffer) => seen.content(buffer)
      : (buffer) => (floor ? floor.leftBehind[buffer] : 0) + (receipts ? receipts.units[buffer] : 0),
    isSetUp: (buffer) => floor !== undefined && floor.isSetUp(buffer),
    eachCohort: (buffer, read) => floor?.eachCohort(buffer, read),
  };
}
