// Whether a run has reached its long-run cost. A tight interval alone does not show that.
import { banditOf } from '../bandit/bandit.js';
import { meanDemand } from '../model/demand.js';
import { overloadsOf } from '../model/load-factor.js';
import { meanServers, traitsOf, type Model } from '../model/records.js';
import { TALLY } from '../simulation/tally.js';
import type { Sample } from './sample.js';
import { estimate } from './statistics.js';

/** Chance is allowed this many half-widths. */
const CHANCE = 1.5;

/** With no servers, or too few, the cost of an unlimited buffer grows for ever. */
export function neverSettles(model: Model): boolean {
  if (overloadsOf(model).length > 0) return true;
  return meanServers(model) === 0 && banditOf(model).arms.some((arm) => arm.never().cost === Infinity);
}

/** Whether the sample shows signs of being off the long-run cost by more than `tolerance`, a share of it. */
export function isUnsettled(sample: Sample, model: Model, tolerance: number): boolean {
  return Math.max(drift(sample), unseenCost(sample, model)) > tolerance * estimate(sample.costs).mean;
}

/** Whether the cost moved in the course of the run by more than chance and `tolerance`, a share of it. */
export function isDrifting(sample: Sample, tolerance: number): boolean {
  return drift(sample) > tolerance * estimate(sample.costs).mean;
}

/** How far the whole run differs from its first half, beyond chance. */
function drift({ costs, middleCosts, spec: { horizon } }: Sample): number {
  const firstHalf = Math.round(horizon / 2);
  const { mean, margin } = estimate(costs.map((cost, replication) => cost - middleCosts[replication] / firstHalf));
  return margin === null || horizon < 2 ? 0 : Math.abs(mean) - CHANCE * margin;
}

/** The cost per slot that may still be to come from buffers that were never visited, or never had an order. */
function unseenCost(sample: Sample, model: Model): number {
  const { horizon, estimator } = sample.spec;
  const bandit = banditOf(model);
  return traitsOf(model).reduce((unseen, buffer, position) => {
    const tally = sample.bufferTally(position);
    if (tally[TALLY.visits] === 0) {
      const { mean, margin } = sample.bufferCosts.estimate(position);
      const { cost } = bandit.arms[bandit.armOf[position]].never();
      return unseen + Math.max(0, cost - mean - CHANCE * (margin ?? 0));
    }
    if (tally[TALLY.demanded] > 0 || estimator === 'conditional') return unseen;
    const cycle = (horizon * sample.count) / tally[TALLY.visits];
    return unseen + meanDemand(buffer) * Math.max(buffer.holdingCost * cycle, buffer.lossCost);
  }, 0);
}
