// The distribution of a busy slot's demand, in cells of `step` units, cut off at `length` cells.
import { sizeChances } from '../../model/demand.js';
import type { Batch } from '../../model/records.js';

const HUGE = 1e200;

/** One batch. */
export function batchSpread(batch: Batch, step: number, length: number): Float64Array {
  const spread = new Float64Array(length);
  if (batch.kind === 'geometric') {
    const decay = Math.log1p(-1 / batch.mean);
    return spread.map((_, size) => (size === 0 ? 0 : Math.exp((size - 1) * decay) / batch.mean));
  }
  for (const [size, chance] of sizeChances(batch)) if (size / step < length) spread[size / step] = chance;
  return spread;
}

/** A Poisson number of batches, given that there is one: Panjer's recursion, n·p(n) = rate · Σ j·f(j)·p(n − j). */
export function poissonSpread(rate: number, batch: Batch, step: number, length: number): Float64Array {
  const spread = new Float64Array(length);
  const sizes = batch.kind === 'sizes' ? sizeChances(batch) : [];
  // p(0) underflows at high rates, so the recursion starts from 1 and keeps the logarithm of its scale.
  let logScale = -rate;
  // With geometric batches the sum follows from the one before.
  let [plain, weighted] = [0, 0];
  let firstKept = 0;
  spread[0] = 1;
  for (let cell = 1; cell < length; cell++) {
    if (batch.kind === 'geometric') {
      plain += (spread[cell - 1] - plain) / batch.mean;
      weighted = plain + weighted * (1 - 1 / batch.mean);
    } else {
      weighted = 0;
      for (const [size, chance] of sizes) {
        if (size / step > cell) break;
        weighted += (size / step) * chance * spread[cell - size / step];
      }
    }
    spread[cell] = (rate * weighted) / cell;
    if (spread[cell] < HUGE) continue;
    while (spread[firstKept] === 0) firstKept++;
    for (let earlier = firstKept; earlier <= cell; earlier++) spread[earlier] /= HUGE;
    [plain, weighted, logScale] = [plain / HUGE, weighted / HUGE, logScale + Math.log(HUGE)];
  }
  const [half, busy] = [Math.exp(logScale / 2), -Math.expm1(-rate)];
  return spread.map((value, cell) => (cell === 0 ? 0 : (value * half * half) / busy));
}
