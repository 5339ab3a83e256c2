import { availableParallelism } from 'node:os';
import { InputError } from '../input/input-error.js';
import { shown } from '../model/flaw.js';
import { LIMITS } from '../model/limits.js';

/** The option `threads`, checked and with its default. */
export function threadCount(threads = availableParallelism()): number {
  if (Number.isInteger(threads) && threads >= 1 && threads <= LIMITS.threads) return threads;
  throw new InputError(`threads is ${shown(threads)}, but must be a whole number from 1 to ${LIMITS.threads}.`);
}
