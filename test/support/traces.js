import { traceOf } from '../../src/experiment/trace.js';
import { buildModel, run } from '../../src/index.js';

/** All events of one replication of one of a result's rules. */
export async function eventsOf(result, rule = 0, replication = 1) {
  const events = [];
  for await (const rows of traceOf(result, rule, replication)) events.push(...rows);
  return events;
}

/** One replication from slot 1: its result, its events, and the names visited in each slot, run together. */
export async function traced(definition, rule, horizon, options = {}) {
  const result = await run(buildModel(definition), { rule, horizon, warmup: 0, replications: 1, ...options });
  const events = await eventsOf(result);
  const visits = Array.from({ length: horizon }, () => '');
  for (const { event, slot, buffer } of events)
    if (event === 'visit') visits[slot - 1 - result.settings.warmup] += buffer;
  return { result, events, visits };
}

/** A buffer that is sent one batch in every slot. */
export const steady = (name, traits = {}) => ({
  name,
  holdingCost: 1,
  capacity: 'unlimited',
  arrivals: { probability: 1 },
  ...traits,
});

/** Passes if `actual` is within `tolerance` of `expected`, relative to its size or to 1. */
export function isNear(actual, expected, tolerance = 1e-9) {
  return Math.abs(actual - expected) <= tolerance * Math.max(1, Math.abs(expected));
}
