/** A priority rule: the highest are visited, with ties to the greater age and then to file order. */
export interface Ranking {
  /** Buffers below this are left out, even if servers stay idle. */
  readonly floor: number;
  priority(buffer: number, age: number, slot: number): number;
}

/** The floor that leaves out only -Infinity. */
export const ANY_PRIORITY = -Number.MAX_VALUE;

const POSITIONS = 2 ** 20;

/** One number that breaks ties of priority: the lowest wins. */
export function seniority(buffer: number, lastEmpty: number): number {
  return lastEmpty * POSITIONS + buffer;
}
