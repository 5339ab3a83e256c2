// A slot's demand as a list of outcomes, which stays short however large the batches are.
import { sizeChances } from '../../model/demand.js';
import type { SlotDemand } from '../slot-demand.js';

/** Ascending, from a slot with no demand. */
export type Outcomes = readonly { readonly units: number; readonly chance: number }[];

/** Rarer demand is taken for none. */
const RAREST = 1e-14;
const FEW_OUTCOMES = 64;
/** The terms of Panjer's recursion that an approximation is worth. */
const QUICK_TERMS = 1e5;

/** Exactly, but for the rarest. @throws TooLargeError */
export function outcomesOf(demand: SlotDemand): Outcomes {
  const { buffer, chance, step } = demand;
  if (buffer.arrivals.kind === 'fillCurve') return withQuiet([{ units: buffer.capacity, chance }]);
  if (isListed(demand) && buffer.batch.kind === 'sizes')
    return withQuiet(sizeChances(buffer.batch).map(([units, share]) => ({ units, chance: chance * share })));
  const busy: Outcomes[number][] = [];
  demand.spread(Infinity).forEach((share, cell) => {
    if (share > RAREST) busy.push({ units: cell * step, chance: chance * share });
  });
  return withQuiet(busy);
}

/** A few dozen outcomes with the same mean, and nearly the same spread. */
export function fewOutcomesOf(demand: SlotDemand): Outcomes {
  const { batch } = demand.buffer;
  const terms = demand.largest * (batch.kind === 'sizes' ? batch.sizes.size : 1);
  const all = isListed(demand) || terms <= QUICK_TERMS ? outcomesOf(demand) : lognormal(demand);
  if (all.length <= FEW_OUTCOMES) return all;
  const ratio = (all.at(-1)!.units / all[1].units) ** (1 / FEW_OUTCOMES);
  const merged: Outcomes[number][] = [];
  for (let at = 1; at < all.length;) {
    let [total, chance] = [0, 0];
    for (const end = all[at].units * ratio; at < all.length && all[at].units <= end; at++) {
      total += all[at].chance * all[at].units;
      chance += all[at].chance;
    }
    if (chance > 0) merged.push({ units: total / chance, chance });
  }
  return withQuiet(merged);
}

/** In whole cells, rounded down. */
export function inCells(outcomes: Outcomes, cell: number): Outcomes {
  const cells: { units: number; chance: number }[] = [];
  for (const { units, chance } of outcomes) {
    const [whole, last] = [Math.floor(units / cell), cells.at(-1)];
    if (last?.units === whole) last.chance += chance;
    else cells.push({ units: whole, chance });
  }
  return cells;
}

export function meanOf(outcomes: Outcomes, of = (units: number): number => units): number {
  return outcomes.reduce((sum, { units, chance }) => sum + chance * of(units), 0);
}

function isListed({ buffer: { arrivals, batch } }: SlotDemand): boolean {
  return arrivals.kind === 'fillCurve' || (arrivals.kind !== 'rate' && batch.kind === 'sizes');
}

function withQuiet(busy: Outcomes): Outcomes {
  return [{ units: 0, chance: Math.max(0, 1 - meanOf(busy, () => 1)) }, ...busy];
}

/** With a busy slot's mean and variance. */
function lognormal({ busyMean, busySquare, step, chance }: SlotDemand): Outcomes {
  const spread = Math.sqrt(Math.max(0, Math.log(busySquare / busyMean ** 2)));
  const shape = Array.from({ length: 33 }, (_, at) => (at - 16) / 4).map((score) => ({
    units: Math.exp(spread * score),
    chance: Math.exp(-(score ** 2) / 2),
  }));
  const [weight, mean] = [meanOf(shape, () => 1), meanOf(shape)];
  return withQuiet(
    shape.map((point) => ({
      units: (point.units * step * busyMean * weight) / mean,
      chance: (chance * point.chance) / weight,
    })),
  );
}
