import { randomBinomial, randomGamma } from 'd3-random';
import { sizeChances } from '../model/demand.js';
import { onceFor, type Batch } from '../model/records.js';
import { firstAbove, geometric, geometricScale, poisson } from './draws.js';
import type { Streams } from './streams.js';

/** Up to this many batches are drawn one by one. */
const FEW = 24;

/** Draws the units of some batches together, in a time that does not grow with their number. */
export type BatchDraw = (streams: Streams, stream: number, batches: number) => number;

export const batchDraw = onceFor((batch: Batch): BatchDraw => {
  if (batch.kind === 'geometric') return geometricDraw(batch.mean);
  const size = batch.sizes.first(1);
  return batch.sizes.size === 1 ? (_streams, _stream, batches) => batches * size : sizesDraw(sizeChances(batch));
});

function geometricDraw(mean: number): BatchDraw {
  const scale = geometricScale(1 / mean);
  return (streams, stream, batches) => {
    if (batches > FEW) {
      // The sum is negative binomial. A new gamma each time, since one keeps a spare draw that must not cross streams.
      const gamma = randomGamma.source(() => streams.uniform(stream))(batches, mean - 1);
      return batches + poisson(streams, stream, gamma());
    }
    let units = 0;
    while (batches-- > 0) units += geometric(streams, stream, scale);
    return units;
  };
}

function sizesDraw(chances: readonly [number, number][]): BatchDraw {
  let total = 0;
  const sizes = chances.map(([size]) => size);
  const limits = chances.slice(0, -1).map(([, chance]) => (total += chance));
  return (streams, stream, batches) => {
    let units = 0;
    if (batches > FEW * sizes.length) {
      // The sizes' counts are multinomial: each takes its binomial share of the batches that are left.
      const binomial = randomBinomial.source(() => streams.uniform(stream));
      for (let at = 0; at < limits.length && batches > 0; at++) {
        const count = binomial(
          batches,
          Math.min(1, chances[at][1] / Math.max(1 - (limits[at - 1] ?? 0), chances[at][1])),
        )();
        units += count * sizes[at];
        batches -= count;
      }
      return units + batches * sizes[limits.length];
    }
    while (batches-- > 0) units += sizes[firstAbove(limits, streams.uniform(stream))];
    return units;
  };
}
