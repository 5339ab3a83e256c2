// The two starts of a RateEstimator: a model's means, or the slots on which a replay was fitted.
import { cyclicDemandOf } from '../../bandit/priority/outlook.js';
import { demandChance, meanBatch, meanDemand } from '../../model/demand.js';
import type { Past } from '../../model/history.js';
import { routesOf } from '../../model/network.js';
import { meanServers, onceFor, traitsOf, type BufferTraits, type Model } from '../../model/records.js';
import { RateEstimator } from './rate-estimator.js';

/** However many servers there are, demand is not taken to change faster than over rounds of this length. */
const SHORTEST_ROUND = 4;
/** A buffer that the model gives no demand starts at this share of the mean, so that a visit comes in the end. */
const NO_DEMAND_SHARE = 0.01;
/** The fitted slots are rehearsed in blocks of half a round: at least this many if there are slots enough, and at most. */
const FEWEST_BLOCKS = 4;
const MOST_BLOCKS = 40;
/** A buffer's own batch is shrunk to the catalogue's, as if by this many more. */
const PRIOR_BATCHES = 2;

/** The slots between a buffer's visits, if all take turns. */
export const roundOf = onceFor((model: Model): number => {
  const work = traitsOf(model).reduce((sum, { changeover }) => sum + 1 + changeover, 0);
  return Math.max(SHORTEST_ROUND, work / meanServers(model));
});

/** The buffers that are sent units by others. */
export const receiversOf = onceFor(
  (model: Model): ReadonlySet<number> => new Set(routesOf(model)?.flatMap((own) => own.map(({ to }) => to))),
);

/** The usual units of a slot with any demand. */
export function slotBatch(buffer: BufferTraits): number {
  return Math.min(meanDemand(buffer) / demandChance(buffer.arrivals) || meanBatch(buffer.batch), buffer.capacity);
}

export function fromModel(model: Model, round = roundOf(model)): RateEstimator {
  const buffers = traitsOf(model);
  const means = Float64Array.from(buffers, meanDemand);
  const least = NO_DEMAND_SHARE * (means.reduce((sum, mean) => sum + mean) / means.length || 1);
  return new RateEstimator({
    round,
    costs: waitingCosts(model, round),
    batches: Float64Array.from(buffers, slotBatch),
    rates: means.map((mean, buffer) => (onlyReceives(model, buffer) ? 0 : mean || least)),
  });
}

/** It is shown the fitted slots block by block, and so learns on them which of its memories to believe. */
export function fromPast(model: Model, { history, slots }: Past): RateEstimator {
  const [buffers, round] = [traitsOf(model), roundOf(model)];
  const totals = history.map(({ units }) => Array.from(units).reduce((sum, more) => sum + more, 0));
  const total = totals.reduce((sum, units) => sum + units, 0);
  if (total === 0) return fromModel(model);
  const catalogueBatch = total / history.reduce((sum, { units }) => sum + units.length, 0);
  const mean = total / slots / totals.filter((units) => units > 0).length;
  const estimator = new RateEstimator({
    round,
    costs: waitingCosts(model, round),
    batches: Float64Array.from(
      history,
      ({ units }, buffer) => (totals[buffer] + PRIOR_BATCHES * catalogueBatch) / (units.length + PRIOR_BATCHES),
    ),
    rates: Float64Array.from(totals, (units, buffer) => (units === 0 && onlyReceives(model, buffer) ? 0 : mean)),
    catalogueBatch,
  });

  const cycles = buffers.map(cyclicDemandOf);
  const block = Math.max(1, Math.round(Math.min(round / 2, slots / FEWEST_BLOCKS)));
  const read = new Int32Array(buffers.length);
  const first = slots - block * Math.min(MOST_BLOCKS, Math.floor((slots - 1) / block));
  for (let from = 0, to = first; to <= slots; from = to, to += block) {
    for (const [buffer, own] of history.entries()) {
      let units = 0;
      while (own.slots[read[buffer]] <= to) units += own.units[read[buffer]++];
      const cycle = cycles[buffer];
      const exposure = cycle ? cycle.over(from + 1 - slots, to - from) / meanDemand(buffers[buffer]) : to - from;
      if (from === 0) estimator.recall(buffer, units, exposure || 0, to);
      else estimator.observe(buffer, units, exposure, block);
    }
    estimator.review(to - from);
  }
  // An item in the catalogue that has never sold may be about to be launched.
  estimator.forgetWaits();
  return estimator;
}

export function onlyReceives(model: Model, buffer: number): boolean {
  return receiversOf(model).has(buffer) && meanDemand(traitsOf(model)[buffer]) === 0;
}

/** Roughly, since it only says whose forecasts matter most. */
function waitingCosts(model: Model, round: number): Float64Array {
  return Float64Array.from(
    traitsOf(model),
    ({ holdingCost, lateCost, lossCost }) => holdingCost + lateCost / 2 + lossCost / round,
  );
}
