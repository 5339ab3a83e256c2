// Follows the priorities of whittle, gain or myopic on a floor.
import type { Bandit } from '../../bandit/bandit.js';
import { closuresOf } from '../../bandit/priority/outlook.js';
import { prioritiesOf } from '../../bandit/priority/priorities.js';
import type { IndexRule } from '../../bandit/priority/ranked.js';
import type { Sight } from '../../bandit/priority/sight.js';
import { floorOf } from '../../model/floor.js';
import { routesOf } from '../../model/network.js';
import type { Dispatcher } from '../../ranking/dispatcher.js';
import { Scan } from '../../ranking/scan.js';
import { byContent } from '../by-content.js';
import type { Observation, PreparedRule } from '../rule.js';
import { Receipts } from './receipts.js';

export function byPriority(bandit: Bandit, rule: IndexRule): PreparedRule {
  const { model, visible } = bandit;
  const priorities = prioritiesOf(bandit);
  const priority = priorities[rule].bind(priorities);
  const { hasLateCosts, hasPatience, hasChangeovers, hasStages, hasCycles } = floorOf(model);
  const looksAhead = rule !== 'myopic' && (hasCycles || hasStages || closuresOf(model).some(Boolean));
  const isByContent = visible && !looksAhead && !hasLateCosts && !hasPatience && !hasChangeovers;
  const routes = visible ? undefined : routesOf(model);
  return {
    basis: visible ? { content: true } : { age: 'settling' },
    start(seen): Dispatcher {
      const receipts = routes && new Receipts(routes);
      const sight = sightOf(seen, visible, receipts);
      if (isByContent) return byContent((buffer) => priority(buffer, sight, 1), 0).start(seen, Math.random);
      const scan = new Scan({ floor: 0, priority: (buffer, _, slot) => priority(buffer, sight, slot) }, seen.lastEmpty);
      return {
        choose: (slot, servers, visits) => scan.choose(slot, servers, visits),
        noteVisit: (buffer, slot, cleared) => receipts?.noteVisit(buffer, slot, cleared),
      };
    },
  };
}

function sightOf(seen: Observation, isVisible: boolean, receipts?: Receipts): Sight {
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
