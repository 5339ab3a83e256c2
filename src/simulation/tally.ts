/** The places of a tally: the totals of one buffer, or of all, over the measured slots of one replication. */
export const TALLY = {
  cost: 0,
  holdingCost: 1,
  lossCost: 2,
  visitCost: 3,
  /** Units times the slots for which they were charged. */
  held: 4,
  visits: 5,
  emptyVisits: 6,
  lateVisits: 7,
  atStart: 8,
  demanded: 9,
  cleared: 10,
  lost: 11,
  left: 12,
  /** The waits of the cleared units. */
  waited: 13,
  /** Last, because it is the only one that does not add up. */
  maxWait: 14,
} as const;

export const TALLY_SIZE = 15;

/** Adds the tally that starts at `from[fromAt]` to the one at `sum[sumAt]`. */
export function addTally(sum: Float64Array, sumAt: number, from: Float64Array, fromAt: number): void {
  for (let place = 0; place < TALLY.maxWait; place++) sum[sumAt + place] += from[fromAt + place];
  sum[sumAt + TALLY.maxWait] = Math.max(sum[sumAt + TALLY.maxWait], from[fromAt + TALLY.maxWait]);
}
