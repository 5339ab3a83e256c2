// What one visible buffer must cost at a price for the server. Every shortcut here favours the buffer, so it is a true bound.
import { hasChangeover } from '../../model/floor.js';
import type { BufferTraits } from '../../model/records.js';
import { commonDivisor } from '../../model/weekdays.js';
import { ContentArm } from '../content-arm.js';
import { TooLargeError } from '../too-large.js';
import { ContentProgramme, drainOf, type Terms } from './content-programme.js';
import { DecisionProcess } from './decision-process.js';
import { inCells, meanOf, outcomesOf, type Outcomes } from './outcomes.js';
import { usualBatch, type ProgrammeArm } from './programme-arm.js';

/** A bound this near to the arm's own estimate is not worth improving. */
const NEAR_ENOUGH = 1e-5;
const NEAR_ENOUGH_IF_COARSE = 5e-3;

/** The cost per slot, price included, that no way of serving the arm can beat. @throws TooLargeError */
export function leastCostOf(arm: ProgrammeArm, price: number, states: number): number {
  const { buffer, demand } = arm;
  const { capacity, clearLimit, holdingCost } = buffer;
  const { cost, rate, threshold } = arm.plan(price);
  const estimate = cost + price * rate;
  const outcomes = outcomesOf(demand);
  const unit = [clearLimit, capacity].filter(Number.isFinite).reduce(commonDivisor, demand.step);
  const cells = Math.floor(hasChangeover(buffer) ? states / 2 : states);
  if (capacity / unit <= cells)
    return dropping(inUnitsOf(unit, buffer), inCells(outcomes, unit), capacity / unit, price);

  const batch = usualBatch(demand);
  const cellFor = (reach: number): number => unit * Math.ceil(reach / unit / cells);
  const tries: (() => number)[] = [];
  if (capacity === Infinity && clearLimit < Infinity) {
    const cell = evenCell(clearLimit, cellFor(1.5 * clearLimit));
    const terms = { ...inUnitsOf(cell, buffer), changeover: 0, changeoverCost: 0 };
    const tops = [Math.ceil((2 * clearLimit + 4 * batch) / cell), cells];
    for (const top of tops[0] < cells ? tops : [cells])
      tries.push(() => draining(terms, inCells(outcomes, cell), top, price));
  }
  if (capacity < Infinity || hasChangeover(buffer)) {
    // A full buffer that is visited must still be at the top or above it: it admits nothing, which is a saving.
    const highest = capacity === Infinity ? Infinity : capacity - Math.min(clearLimit, capacity - 1);
    const usual = Math.min(threshold + batch + cost / holdingCost || 0, highest);
    const sizes = [2, 6].map((times) => cellFor(Math.min(times * usual, highest)) || unit);
    // Cells that are wider than a batch round most demand away, which costs more than a low top does.
    if (sizes[0] > batch && threshold < unit * cells) sizes.unshift(unit);
    for (const cell of new Set(sizes)) {
      const terms = { ...inUnitsOf(cell, buffer), capacity: Infinity };
      const top = Math.min(cells, Math.floor(highest / cell));
      if (clearLimit < capacity || capacity === Infinity)
        tries.unshift(() => dropping(terms, inCells(outcomes, cell), top, price));
    }
  }
  const isCoarse = cellFor(1.5 * Math.min(clearLimit, capacity)) > unit;
  if (capacity === Infinity || clearLimit >= capacity)
    tries[isCoarse && !hasChangeover(buffer) ? 'unshift' : 'push'](() => unhindered(buffer, price));

  let least = 0;
  for (const bound of tries) {
    least = Math.max(least, bound() || 0);
    if (least >= estimate * (1 - (isCoarse ? NEAR_ENOUGH_IF_COARSE : NEAR_ENOUGH))) break;
  }
  return least;
}

/** The first cell from `least` up that nearly divides the limit, which has to be rounded up. */
function evenCell(limit: number, least: number): number {
  for (let cell = least; cell <= 1.5 * least && cell < least + 100; cell++) if (limit % cell === 0) return cell;
  return Math.ceil(limit / Math.max(1, Math.floor(limit / least)));
}

/** With demand rounded down to cells and the limit rounded up, a buffer that cannot fill holds no more than before. */
function inUnitsOf(cell: number, buffer: BufferTraits): Terms {
  return {
    ...buffer,
    holdingCost: buffer.holdingCost * cell,
    lossCost: buffer.lossCost * cell,
    capacity: buffer.capacity / cell,
    clearLimit: Math.ceil(buffer.clearLimit / cell),
  };
}

/** With no limit and no change-over. */
function unhindered(buffer: BufferTraits, price: number): number {
  try {
    const { cost, rate } = new ContentArm(buffer).plan(price);
    return cost + price * rate;
  } catch (error) {
    if (error instanceof TooLargeError) return 0;
    throw error;
  }
}

const upTo = (top: number): Float64Array => Float64Array.from({ length: top + 1 }, (_, content) => content);

/** Units above `top` vanish for nothing. Where that is the capacity, this is the buffer's own programme. */
function dropping(terms: Terms, demand: Outcomes, top: number, price: number): number {
  const { states } = new ContentProgramme(terms, demand, upTo(top), 'dropped');
  const process = new DecisionProcess(
    states,
    states.map((_, state) => Math.min(state, 1)),
  );
  process.optimise(price);
  return process.leastCost(price);
}

/**
 * For a buffer that cannot fill and has no change-over, which is best served whenever it holds its limit. A value is then
 * the drain's quadratic plus a remainder, and above `top` that remainder is an average of those in the last limit's
 * width below. So it is enough to credit each overshoot with what the least of them lacks of the top's.
 */
function draining(terms: Terms, demand: Outcomes, top: number, price: number): number {
  const { clearLimit } = terms;
  if (meanOf(demand) === 0) return 0;
  const { states, overshoots } = new ContentProgramme(terms, demand, upTo(top), 'drained');
  const { drift, square, linear } = drainOf(terms, demand);
  const process = new DecisionProcess(
    states.map((actions, content) => (content < clearLimit ? actions : [actions[1]])),
    states.map((_, content) => +(content > 0 && content < clearLimit)),
  );
  for (let credit = 0, round = 0; round < 20; round++) {
    process.optimise(price);
    const least = process.leastCost(price);
    const values = process.values(price);
    const remainders = values.map(
      (value, content) => value - content * (square * content + linear + (price - least) / drift),
    );
    const lacking = remainders[top] - remainders.subarray(-clearLimit).reduce((low, value) => Math.min(low, value));
    if (lacking <= credit) return least;
    const more = (lacking - credit) * 1.5 ** (round + 1);
    for (const [transition, chance] of overshoots) transition.cost -= chance * more;
    credit += more;
    process.evaluate();
  }
  return 0;
}
