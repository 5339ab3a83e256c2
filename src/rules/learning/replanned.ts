// On any other model, the index rules' own priorities, for a copy of the model that has the estimated rates.
import { banditOf, type Bandit } from '../../bandit/bandit.js';
import { prioritiesOf } from '../../bandit/priority/priorities.js';
import type { IndexRule, Priorities } from '../../bandit/priority/ranked.js';
import { routesOf } from '../../model/network.js';
import { traitsOf } from '../../model/records.js';
import { Scan } from '../../ranking/scan.js';
import { sightOf } from '../index-rules/by-priority.js';
import { Receipts } from '../receipts.js';
import type { Observation } from '../rule.js';
import { receiversOf, roundOf } from './beginnings.js';
import type { RatedDispatcher } from './rated.js';
import { withRates } from './with-rates.js';

/** The arms are solved again after this many rounds, or after this share of the time so far if that is longer. */
const ROUNDS_A_PLAN = 2;
const PLAN_GROWTH = 0.5;

export function replanned(bandit: Bandit, rule: IndexRule, seen: Observation, rates: Float64Array): RatedDispatcher {
  const { model, visible, size } = bandit;
  const buffers = traitsOf(model);
  const routes = visible ? undefined : routesOf(model);
  const receipts = routes && new Receipts(routes);
  const sight = sightOf(seen, visible, receipts);
  const visitCosts = Float64Array.from(buffers, ({ visitCost }) => visitCost);
  const receivers = receiversOf(model);
  // Between plans a priority follows the rate as it would in the paper's unlimited arm.
  const power = (visible ? -1 : 1) * (rule === 'gain' ? 0.5 : 1);
  const [planned, factors] = [new Float64Array(size), new Float64Array(size)];
  let priorities: Priorities;
  let firstPlan: number | undefined;
  let nextPlan = 0;

  const priority = (buffer: number, _age: number, slot: number): number =>
    (priorities[rule](buffer, sight, slot) + visitCosts[buffer]) * factors[buffer] - visitCosts[buffer];
  const noteRate = (buffer: number): void => {
    const restsOnOtherUnits = receivers.has(buffer) || (!visible && sight.known(buffer) > 0);
    factors[buffer] = restsOnOtherUnits ? 1 : (rates[buffer] / planned[buffer]) ** power;
  };
  const scan = new Scan({ floor: 0, priority }, seen.lastEmpty);
  return {
    choose: (slot, servers, visits) => scan.choose(slot, servers, visits),
    noteVisit: (buffer, slot, cleared) => receipts?.noteVisit(buffer, slot, cleared),
    noteRate,
    noteRates(slot) {
      if (slot >= nextPlan) {
        planned.set(rates);
        priorities = prioritiesOf(banditOf(withRates(model, planned)));
        firstPlan ??= slot;
        nextPlan = slot + Math.max(ROUNDS_A_PLAN * roundOf(model), PLAN_GROWTH * (slot - firstPlan));
      }
      for (let buffer = 0; buffer < size; buffer++) noteRate(buffer);
    },
  };
}
