// Small models for the exact solver's tests.
import fc from 'fast-check';
import { solve } from '../../src/index.js';
import { buffers, curveBuffer, finiteBuffer, unlimitedBuffer } from '../support/arbitraries.js';

/** Each row's cost, or total, by policy. */
export async function costs(model, options) {
  const { rows } = await solve(model, options);
  return Object.fromEntries(rows.map((row) => [row.policy, 'total_cost' in row ? row.total_cost : row.cost_per_slot]));
}

/** The paper's buffer, which any order fills. */
export const flag = (name, holdingCost, probability, more) => ({
  name,
  holdingCost,
  capacity: 1,
  arrivals: { probability },
  ...more,
});

/** One unit comes in every slot, and there is always room. */
export const steady = (name, holdingCost, more) => flag(name, holdingCost, 1, { capacity: 'unlimited', ...more });

const extras = fc.record(
  { visitCost: fc.integer({ min: 1, max: 30 }).map((tenths) => tenths / 10), initialBacklog: fc.constant(1) },
  { requiredKeys: [] },
);

const shifts = fc
  .array(fc.integer({ min: 0, max: 2 }), { minLength: 1, maxLength: 3 })
  .filter((all) => all.some(Boolean));

/** Definitions with visit costs, backlogs and shifts, but nothing that rules out an exact cost. */
export function solvableModel(visibility) {
  const kinds = [finiteBuffer(), finiteBuffer(), unlimitedBuffer(), ...(visibility === 'always' ? [] : [curveBuffer])];
  const buffer = fc.tuple(fc.oneof(...kinds), extras).map(([traits, more]) => ({ ...traits, ...more }));
  return fc.record({
    servers: fc.oneof(fc.constant(1), shifts),
    visibility: fc.constant(visibility),
    buffers: buffers(buffer, 2, visibility === 'always' ? 2 : 3),
  });
}
