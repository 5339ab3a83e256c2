/** About as many as fit in the processor's cache. Past that, it pays to fetch their rows a few dozen at a time. */
export const CACHED_BUFFERS = 4000;
export const FETCHED_ROWS = 64;

/** What each buffer holds, and what has passed through it. Waiting is charged when units leave, not slot by slot. */
export interface Stock {
  content(buffer: number): number;
  /** The slot in which the oldest waiting unit arrived. */
  oldest(buffer: number): number;
  isFull(buffer: number): boolean;
  /**
   * Takes in a slot's demand, as far as there is room, and gives the units turned away. A buffer that began the slot
   * full stays shut for it, even if a visit has emptied it.
   */
  admit(buffer: number, slot: number, units: number): number;
  /** The same for the arrivals from `start` up to `end`. */
  admitAll(slot: number, buffers: Int32Array, units: Float64Array, start: number, end: number): void;
  /** Says that these buffers are about to be used. It changes nothing but the speed. */
  prefetch?(buffers: Int32Array, start: number, end: number): void;
  /** A visit. Gives the units cleared. */
  clear(buffer: number, slot: number): number;
  noteLateVisit(buffer: number): void;
  /** Forgets all that happened up to the end of this slot, but not who is waiting. */
  beginMeasuring(slot: number): void;
  /** Writes the buffer's units, waits and visits up to the end of this slot. */
  tally(buffer: number, slot: number, tally: Float64Array): void;
}
