import type { Dispatcher } from '../../ranking/dispatcher.js';

/** A dispatcher that ranks by rates which keep changing. */
export interface RatedDispatcher extends Dispatcher {
  /** Every rate is new. It is called before the first choice. */
  noteRates(slot: number): void;
  /** This buffer's is, as it is visited. */
  noteRate(buffer: number): void;
}
