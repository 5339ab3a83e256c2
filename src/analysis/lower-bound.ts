import { boundOrReason, type LowerBound } from '../bandit/bound.js';
import { trusted } from '../model/origin.js';
import type { Model } from '../model/records.js';

/** The model's lower bound, or null where none holds: see docs/method.md. */
export function lowerBound(model: Model): LowerBound | null {
  model = trusted(model);
  const found = boundOrReason(model);
  return typeof found === 'string' ? null : found;
}
