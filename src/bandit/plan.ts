/** How one arm would be served if it stood alone and paid a price for each visit. */
export interface Plan {
  /** Visits per slot. */
  readonly rate: number;
  /** Per slot, without the price. */
  readonly cost: number;
  /** The first age, or content, at which it is visited. Infinity for never. */
  readonly threshold: number;
  /** Contents above the threshold at which it is better to wait all the same. */
  readonly waitsAt?: ReadonlySet<number>;
}

export interface Planner {
  /** The best plan at this price, with the fewest visits among equals. The plans at two other prices narrow the search. */
  plan(price: number, cheaper?: Plan, dearer?: Plan): Plan;
  never(): Plan;
}

/**
 * No age or content is searched past this: whole numbers are exact up to twice as much.
 * An arm that must be visited some time is visited here at the latest.
 */
export const FARTHEST = 2 ** 52;
