import type { Model } from '../../model/records.js';
import { RateEstimator } from './rate-estimator.js';

/** A line of a log of visits. */
export interface LoggedVisit {
  /** Its position in the model. */
  readonly buffer: number;
  /** A whole number, counted from anywhere. */
  readonly slot: number;
  /** The units that were waiting. */
  readonly found: number;
}

/**
 * Each buffer's present demand in units a slot, after these visits, which may come in any order. Visits to one buffer
 * in one slot count as one. A buffer's first visit only starts its clock, since nobody knows how long its units took to come.
 */
export function ratesFromVisits(model: Model, visits: readonly LoggedVisit[]): Float64Array {
  const estimator = new RateEstimator(model);
  const lastVisits = new Map<number, number>();
  const inOrder = visits.toSorted((a, b) => a.slot - b.slot || a.buffer - b.buffer);
  let found = 0;
  for (const [at, visit] of inOrder.entries()) {
    const { buffer, slot } = visit;
    found += visit.found;
    if (inOrder[at + 1]?.buffer === buffer && inOrder[at + 1].slot === slot) continue;
    const last = lastVisits.get(buffer);
    if (last !== undefined) estimator.observe(buffer, slot - inOrder[0].slot, found, slot - last);
    lastVisits.set(buffer, slot);
    found = 0;
  }
  return Float64Array.from(model.buffers, (_, buffer) => estimator.rate(buffer));
}
