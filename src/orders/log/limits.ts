/** The largest order logs that are read. docs/tables.md gives the reasons. */
export const LOG_LIMITS = {
  years: 100,
  /** Pairs of an item and a slot in which it has demand. Memory follows their number. */
  activeSlots: 20_000_000,
} as const;
