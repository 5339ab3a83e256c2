import { convolve } from './convolve.js';
import { extendHull, type Segment, type Step } from './hull.js';
import { excessOver } from '../rounding.js';
import type { SlotDemand } from '../slot-demand.js';

/** The policies "visit once the content reaches a cell", by cell from 1. Their costs leave out the visit's own. */
export interface ContentTable {
  /** The mean length and cost of a cycle. */
  readonly lengths: Float64Array;
  readonly costs: Float64Array;
  /** The index, before the cost of a visit. */
  readonly worths: Float64Array;
  readonly pooled: Uint8Array;
  /** Whether every further cell is as likely to be met as the last, so that a closed form can take over. */
  readonly isSteady: boolean;
}

/** What waiting on at `content`, for the next busy slot, adds to a cycle. */
export function waitAt(demand: SlotDemand, content: number): Step {
  const { chance, mean, buffer } = demand;
  const room = buffer.capacity - content;
  const [fills, loss] = [chance * demand.fills(room), chance * demand.overflow(room)];
  // A buffer that fills costs one more slot, in which it turns all demand away.
  const cost = buffer.holdingCost * (content + mean - loss) + buffer.lossCost * (loss + mean * fills);
  return { length: (1 + fills) / chance, slope: cost / (1 + fills) };
}

/** The table up to the cell `last`. If that is the full buffer, the policy after it is never to visit. */
export function contentTable(demand: SlotDemand, last: number): ContentTable {
  const { buffer, step, cells, busyMean, largest } = demand;
  const met = renewal(demand.spread(last + 1), last + 1);
  const [lengths, costs, worths] = [0, 1, 2].map(() => new Float64Array(last + 1));
  const segments: Segment[] = [];
  for (let cell = 0; cell <= last; cell++) {
    const { length, slope } =
      cell < cells
        ? waitAt(demand, cell * step)
        : { length: 1e100, slope: buffer.holdingCost * buffer.capacity + buffer.lossCost * demand.mean };
    // A content that cannot occur takes its place in the order, but has no weight in it.
    if (cell > 0) extendHull(segments, cell, { length: Math.max(met[cell], 1e-100) * length, slope });
    if (cell === last) break;
    lengths[cell + 1] = lengths[cell] + met[cell] * length;
    costs[cell + 1] = costs[cell] + met[cell] * length * slope;
  }

  const pooled = new Uint8Array(last + 1);
  let worth = excessOver(segments[0].slope * lengths[1], costs[1]);
  for (const [at, { first, slope }] of segments.entries()) {
    // Neighbouring segments meet at a vertex, so the index rises by a product that cannot cancel.
    if (at > 0) worth += Math.max(0, slope - segments[at - 1].slope) * lengths[first];
    const end = segments[at + 1]?.first ?? last + 1;
    worths.fill(worth, first, end);
    if (end - first > 1) pooled.fill(1, first, end);
  }
  const isSteady = last > largest && met.subarray(-largest).every((chance) => Math.abs(chance * busyMean - 1) < 1e-10);
  return { lengths, costs, worths, pooled, isSteady };
}

/** The chance that a running total of draws from `spread` ever equals each cell. Each round doubles what is known. */
function renewal(spread: Float64Array, length: number): Float64Array {
  const met = new Float64Array(length);
  met[0] = 1;
  for (let known = 1; known < length; known *= 2) {
    const [early, end] = [met.subarray(0, known), Math.min(2 * known, length)];
    const firstBeyond = convolve(early, spread, end).subarray(known);
    met.set(convolve(firstBeyond, early, end - known), known);
  }
  return met;
}
