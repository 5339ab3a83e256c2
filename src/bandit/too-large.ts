import { InputError } from '../input/input-error.js';
import { quote } from '../text/wording.js';
import type { BufferTraits } from '../model/records.js';

/** The most contents that are tabulated for one arm, in steps of the batches' common divisor. */
export const MOST_CELLS = 2 ** 21;

/** The most ages that are tabulated for one arm. */
export const MOST_AGES = 2 ** 18;

/** An arm whose tables would take too long. The rules that need no index still run, and the bound is left out. */
export class TooLargeError extends InputError {
  constructor({ name }: BufferTraits) {
    super(
      `buffer ${quote(name)} has too many possible contents to tabulate its index. Count it in larger units, such as pallets, or make its capacity unlimited. Rules with no index, such as round-robin, still run.`,
    );
  }
}
