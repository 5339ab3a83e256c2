// Where buffers never fill and a visit clears all, Whittle's index at any rate is a product, and needs no tables.
import type { Bandit } from '../../bandit/bandit.js';
import { followsPaper } from '../../bandit/priority/ranked.js';
import { traitsOf } from '../../model/records.js';
import { Scan } from '../../ranking/scan.js';
import type { Observation } from '../rule.js';
import { slotBatch } from './beginnings.js';
import type { RatedDispatcher } from './rated.js';

export function hasClosedForm({ model, kinds }: Bandit): boolean {
  return followsPaper(model) && kinds.every(({ capacity }) => capacity === Infinity);
}

/**
 * Blind, the index at age a is cost × rate × a(a + 1)/2. At a visible content x it is cost × x(x + batch)/(2 × rate),
 * exactly so where all batches are alike.
 */
export function inClosedForm(
  { model, visible, size }: Bandit,
  seen: Observation,
  rates: Float64Array,
): RatedDispatcher {
  const buffers = traitsOf(model);
  const holdingCosts = Float64Array.from(buffers, ({ holdingCost }) => holdingCost);
  const visitCosts = Float64Array.from(buffers, ({ visitCost }) => visitCost);
  const batches = Float64Array.from(buffers, slotBatch);
  const [weights, indices] = [new Float64Array(size), new Float64Array(size)];

  const noteChange = (buffer: number): void => {
    const content = seen.content(buffer);
    indices[buffer] = content > 0 ? weights[buffer] * content * (content + batches[buffer]) - visitCosts[buffer] : -1;
  };
  const noteRate = (buffer: number): void => {
    weights[buffer] = (visible ? holdingCosts[buffer] / rates[buffer] : holdingCosts[buffer] * rates[buffer]) / 2;
    if (visible) noteChange(buffer);
  };
  const priority = visible
    ? (buffer: number) => indices[buffer]
    : (buffer: number, age: number) => weights[buffer] * age * (age + 1) - visitCosts[buffer];
  const scan = new Scan({ floor: 0, priority }, seen.lastEmpty);
  return {
    choose: (slot, servers, visits) => scan.choose(slot, servers, visits),
    noteRates() {
      for (let buffer = 0; buffer < size; buffer++) noteRate(buffer);
    },
    noteRate,
    ...(visible && { noteChange, noteVisit: noteChange }),
  };
}
