// What follows from a buffer's arrivals and batch alone.
import type { List } from 'immutable';
import { onceFor, type Arrivals, type Batch, type BufferTraits } from './records.js';

/** Each size of a batch, ascending, with its chance. */
export function sizeChances({ sizes, weights }: Extract<Batch, { kind: 'sizes' }>): [number, number][] {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return sizes.toArray().map((size, at) => [size, weights.get(at)! / total]);
}

export const meanBatch = onceFor((batch: Batch): number =>
  batch.kind === 'geometric' ? batch.mean : sizeChances(batch).reduce((sum, [size, chance]) => sum + size * chance, 0),
);

export function smallestBatch(batch: Batch): number {
  return batch.kind === 'geometric' ? 1 : batch.sizes.get(0)!;
}

/** The long-run share of slots with any demand. For a fill curve, its mean hazard over the listed ages. */
export function demandChance(arrivals: Arrivals): number {
  switch (arrivals.kind) {
    case 'probability':
      return arrivals.probability;
    case 'rate':
      return -Math.expm1(-arrivals.rate);
    case 'markov':
      return arrivals.afterQuiet / (arrivals.afterQuiet + (1 - arrivals.afterOrder));
    case 'fillCurve':
      return arrivals.fillCurve.last(0) / arrivals.fillCurve.butLast().reduce((sum, full) => sum + 1 - full, 0);
  }
}

/** Mean units demanded per slot. */
export function meanDemand({ arrivals, batch, capacity }: BufferTraits): number {
  if (arrivals.kind === 'fillCurve') return demandChance(arrivals) * capacity;
  return (arrivals.kind === 'rate' ? arrivals.rate : demandChance(arrivals)) * meanBatch(batch);
}

export function meanSquareBatch(batch: Batch): number {
  if (batch.kind === 'geometric') return batch.mean * (2 * batch.mean - 1);
  return sizeChances(batch).reduce((sum, [size, chance]) => sum + size * size * chance, 0);
}

/** The chance that a buffer past the end of its fill curve, and still empty, fills in a slot. */
export function lastHazard(curve: List<number>): number {
  const [before, last] = [curve.get(-2)!, curve.get(-1)!];
  return last === 1 ? 1 : (last - before) / (1 - before);
}
