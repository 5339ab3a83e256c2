// From an item's history to its entry in a model.
import { InputError } from '../input/input-error.js';
import { grouped } from '../text/wording.js';
import { shown } from '../model/flaw.js';
import { LIMITS } from '../model/limits.js';
import type { BufferDefinition, ModelDefinition } from '../model/schema.js';
import type { ItemHistory } from './history.js';
import type { WeeklyDemand } from './week.js';

/** What a log cannot tell. */
export interface CostOptions {
  /** The cost of one unit waiting for one slot, as a share of its price. Default 0.01. At 0, waiting is free. */
  readonly holdingRate?: number;
  /** The most units that can wait in each buffer. Default: unlimited. */
  readonly capacity?: number | 'unlimited';
  /** The cost of one unit turned away. It needs a capacity. Default 0. */
  readonly lossCost?: number;
  /** The most units that one visit clears. Default: unlimited. */
  readonly clearLimit?: number;
  /** The longest wait that is on time, in slots. */
  readonly dueWithin?: number;
  /** The cost of one unit for one slot past `dueWithin`. Default 0. */
  readonly lateCost?: number;
  /** Fits each weekday's demand, in a log of days. */
  readonly weekdays?: boolean;
}

/** An item's demand over a number of slots. */
export interface Demand {
  readonly slots: number;
  readonly activeSlots: number;
  readonly units: number;
  /** For each slot total, how many slots had it. */
  readonly sizes: Record<number, number>;
}

export const COST_OPTIONS = [
  'holdingRate',
  'capacity',
  'lossCost',
  'clearLimit',
  'dueWithin',
  'lateCost',
  'weekdays',
] as const;
export const HOLDING_RATE = 0.01;

export function checkCosts(options: CostOptions): void {
  const { holdingRate, capacity = 'unlimited', lossCost, clearLimit, dueWithin, lateCost } = options;
  const check = (flag: string, value: unknown, isSound: (value: number) => boolean, must: string): void => {
    if (value === undefined || (typeof value === 'number' && isSound(value))) return;
    throw new InputError(`${flag} is ${shown(value)}, but must be ${must}.`);
  };
  check('--holding-rate', holdingRate, (rate) => rate >= 0 && rate <= 1e6, 'a share of the price, such as 0.01');
  const checkCost = (flag: string, value: unknown): void =>
    check(flag, value, (cost) => cost >= 0 && cost <= LIMITS.cost, 'a number from 0 to 1e15');
  const checkWhole = (flag: string, value: unknown, most: number, other = ''): void =>
    check(
      flag,
      value,
      (count) => Number.isInteger(count) && count >= 1 && count <= most,
      `a whole number from 1 to ${grouped(most)}${other}`,
    );
  checkCost('--loss-cost', lossCost);
  checkCost('--late-cost', lateCost);
  checkWhole('--clear-limit', clearLimit, LIMITS.capacity);
  checkWhole('--due-within', dueWithin, LIMITS.slots);
  if (lateCost && dueWithin === undefined)
    throw new InputError(
      `--late-cost is ${lateCost}, but nothing is late without a due date. Add one, as in --due-within 2.`,
    );
  if (capacity !== 'unlimited') checkWhole('--capacity', capacity, LIMITS.capacity, ', or unlimited');
  else if (lossCost) {
    throw new InputError(
      '--loss-cost has no effect, as with unlimited capacity nothing is turned away. Add --capacity.',
    );
  }
}

/** Over the first `slots` slots. */
export function demandOf(item: ItemHistory, slots: number): Demand {
  const sizes: Record<number, number> = {};
  let [activeSlots, units] = [0, 0];
  for (; item.slots[activeSlots] < slots; activeSlots++) {
    const size = item.units[activeSlots];
    sizes[size] = (sizes[size] ?? 0) + 1;
    units += size;
  }
  return { slots, activeSlots, units, sizes };
}

export function entryOf(item: ItemHistory, demand: Demand, costs: CostOptions, week?: WeeklyDemand): BufferDefinition {
  const { name, description, price } = item;
  const { holdingRate = HOLDING_RATE } = costs;
  const unpriced = holdingRate === 0 ? 0 : 1;
  // Rounded, so that 2.55 × 0.01 is the 0.0255 that a user would type.
  const holdingCost = price === null ? unpriced : Number((price * holdingRate).toPrecision(14));
  return {
    name,
    ...(description && description !== name && { description: description.slice(0, LIMITS.nameLength) }),
    holdingCost,
    arrivals: { probability: demand.activeSlots / demand.slots },
    batch: { sizes: demand.sizes },
    ...week,
  };
}

export function defaultsOf(options: CostOptions): ModelDefinition['defaults'] {
  const { capacity = 'unlimited', lossCost = 0, clearLimit, dueWithin, lateCost } = options;
  return {
    capacity,
    ...(capacity !== 'unlimited' && { lossCost }),
    ...(clearLimit !== undefined && { clearLimit }),
    ...(dueWithin !== undefined && { dueWithin, lateCost: lateCost ?? 0 }),
  };
}
