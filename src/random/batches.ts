import { randomBinomial, randomGamma } from 'd3-random';
import { sizeChances } from '../model/demand.js';
import { onceFor, type Batch } from '../model/records.js';
import { firstAbove, geometric, geometricScale, poisson } from './draws.js';
import type { Streams } from './streams.js';

/** Up to this many batches are drawn one by one. */
const FEW = 24;
/** With this many parts of a guide table for each size, most searches end where they begin. */
const GUIDE_PARTS = 4;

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
    if (batches > FEW) return manyGeometric(streams, stream, batches, mean);
    let units = 0;
    while (batches-- > 0) units += geometric(streams, stream, scale);
    return units;
  };
}

/** The sum is negative binomial. A new gamma each time, since one keeps a spare draw that must not cross streams. */
function manyGeometric(streams: Streams, stream: number, batches: number, mean: number): number {
  const gamma = randomGamma.source(() => streams.uniform(stream))(batches, mean - 1);
  return batches + poisson(streams, stream, gamma());
}

function sizesDraw(chances: readonly [number, number][]): BatchDraw {
  let total = 0;
  const sizes = chances.map(([size]) => size);
  const limits = chances.map(([, chance], at) => (at < chances.length - 1 ? (total += chance) : Infinity));
  // Chen and Asau's guide table (1974): where the search begins, for each of some equal parts of (0, 1).
  const parts = 2 ** Math.ceil(Math.log2(GUIDE_PARTS * sizes.length));
  const guide = Array.from({ length: parts }, (_, part) => firstAbove(limits, part / parts));
  return (streams, stream, batches) => {
    if (batches > FEW * sizes.length) return manyBatches(streams, stream, batches, chances, limits);
    let units = 0;
    while (batches-- > 0) {
      const level = streams.uniform(stream);
      let at = guide[(level * parts) | 0];
      while (limits[at] <= level) at++;
      units += sizes[at];
    }
    return units;
  };
}

/** The sizes' counts are multinomial: each takes its binomial share of the batches that are left. */
function manyBatches(
  streams: Streams,
  stream: number,
  batches: number,
  chances: readonly [number, number][],
  limits: readonly number[],
): number {
  const binomial = randomBinomial.source(() => streams.uniform(stream));
  let units = 0;
  for (let at = 0; at < chances.length - 1 && batches > 0; at++) {
    const [size, chance] = chances[at];
    const count = binomial(batches, Math.min(1, chance / Math.max(1 - (limits[at - 1] ?? 0), chance)))();
    units += count * size;
    batches -= count;
  }
  return units + batches * chances[chances.length - 1][0];
}
