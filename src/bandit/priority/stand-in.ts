// For the index, each buffer stands alone with steady demand. This is what it takes over from the stages around it.
import { List } from 'immutable';
import { meanBatch, meanDemand } from '../../model/demand.js';
import { inflowsOf, routesOf, type Routes } from '../../model/network.js';
import { Arrivals, Batch, onceFor, traitsOf, type BufferTraits } from '../../model/records.js';
import type { Bandit } from '../bandit.js';
import { resolutionOf } from '../programme/programme-arm.js';

/** Given to a buffer that expects no demand, so that what it holds all the same has an index. */
const RARE_DEMAND = Arrivals.probability({ probability: 1e-7 });
/** A stage at which waiting is free counts this share of the next one's cost, or it would never be served. */
const LEAST_HOLDING = 0.05;
/** Costs and due dates are passed back through this many stages. */
const MOST_STAGES = 16;

/** By arm. A buffer that takes over nothing is its own stand-in. */
export const standInsOf: (bandit: Bandit) => readonly BufferTraits[] = onceFor(
  ({ model, firsts, kinds }: Bandit): readonly BufferTraits[] => {
    const routes = routesOf(model);
    if (!routes) return kinds.map(withSomeDemand);
    const { round } = resolutionOf(model, kinds.length);
    const buffers = withDownstream(withUpstream(traitsOf(model), routes, inflowsOf(model), round), routes, round);
    return firsts.map((position) => withSomeDemand(buffers[position]));
  },
);

export function withSomeDemand(buffer: BufferTraits): BufferTraits {
  return meanDemand(buffer) > 0 || buffer.arrivals.kind === 'fillCurve' ? buffer : { ...buffer, arrivals: RARE_DEMAND };
}

/** What is received counts as demand, in batches as large as a sender's usual visit. */
function withUpstream(
  buffers: readonly BufferTraits[],
  routes: Routes,
  inflows: Float64Array,
  round: number,
): BufferTraits[] {
  const sizeTotals = buffers.map((buffer) => meanDemand(buffer) * meanBatch(buffer.batch));
  const receivers = new Set<number>();
  for (const [from, own] of routes.entries()) {
    const visit = Math.min(buffers[from].clearLimit, Math.max(inflows[from] * round, meanBatch(buffers[from].batch)));
    for (const { to, share } of own) {
      sizeTotals[to] += share * inflows[from] * share * visit;
      if (inflows[from] > 0) receivers.add(to);
    }
  }
  return buffers.map((buffer, at) => {
    if (!receivers.has(at) || inflows[at] === 0) return buffer;
    const size = Math.max(Math.round(sizeTotals[at] / inflows[at]), Math.ceil(inflows[at]));
    const arrivals = Arrivals.probability({ probability: inflows[at] / size });
    return { ...buffer, arrivals, batch: Batch.sizes({ sizes: List([size]) }) };
  });
}

/** A unit that waits here is as much later at the next stage, which needs half a round for it. */
function withDownstream(buffers: BufferTraits[], routes: Routes, round: number): BufferTraits[] {
  const lead = Math.ceil(round / 2);
  let stages = buffers;
  for (let pass = 0; pass < MOST_STAGES; pass++) {
    stages = stages.map((_, from, known) => {
      const own = buffers[from];
      if (routes[from].length === 0) return own;
      let [holding, late, due] = [0, 0, 0];
      for (const { to, share } of routes[from]) {
        const isInherited = known[to].holdingCost > buffers[to].holdingCost;
        holding += share * known[to].holdingCost * (isInherited ? 1 : LEAST_HOLDING);
        late += share * known[to].lateCost;
        if (known[to].lateCost > 0) due += share * known[to].lateCost * Math.max(0, known[to].dueWithin - lead);
      }
      const holdingCost = Math.max(own.holdingCost, holding);
      if (late === 0) return { ...own, holdingCost };
      const dueWithin = Math.round(
        (due + Math.max(0, own.lateCost - late) * (own.lateCost && own.dueWithin)) / Math.max(late, own.lateCost),
      );
      return { ...own, holdingCost, lateCost: Math.max(late, own.lateCost), dueWithin };
    });
  }
  return stages;
}
