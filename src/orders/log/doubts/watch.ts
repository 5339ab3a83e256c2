import type { Order } from '../listener.js';

/** Sees every line that counts, and then says what looks wrong. */
export interface Watch {
  see(order: Order): void;
  warnings(): string[];
}
