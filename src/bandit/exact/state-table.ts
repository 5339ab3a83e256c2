import { LIMITS } from '../../model/limits.js';
import { tooManyStates } from './budget.js';

/** Numbers in all the states of one table: 64 MB. */
const MOST_NUMBERS = 2 ** 24;

/** `array`, or a longer copy that has room for `length`. */
export function withRoom<Numbers extends Int32Array | Float64Array>(array: Numbers, length: number): Numbers {
  if (length <= array.length) return array;
  const longer = new (array.constructor as new (length: number) => Numbers)(2 ** Math.ceil(Math.log2(length)));
  longer.set(array);
  return longer;
}

/** Numbers each distinct state in the order in which it is met. A Map of strings takes several times the memory. */
export class StateTable {
  size = 0;
  private states = new Int32Array(0);
  /** Open addressing: a state's number + 1, or 0. */
  private buckets = new Int32Array(1024);

  constructor(private readonly width: number) {}

  read(number: number, into: Int32Array): void {
    const { states, width } = this;
    for (let at = 0; at < width; at++) into[at] = states[number * width + at];
  }

  numberOf(state: Int32Array): number {
    const { width } = this;
    const bucket = this.bucketOf(state, 0);
    if (this.buckets[bucket] > 0) return this.buckets[bucket] - 1;
    if (this.size === LIMITS.solverStates || (this.size + 1) * width > MOST_NUMBERS) throw tooManyStates();
    this.states = withRoom(this.states, (this.size + 1) * width);
    this.states.set(state, this.size * width);
    this.buckets[bucket] = ++this.size;
    if (2 * this.size > this.buckets.length) {
      this.buckets = new Int32Array(4 * this.buckets.length);
      for (let number = 0; number < this.size; number++)
        this.buckets[this.bucketOf(this.states, number * width)] = number + 1;
    }
    return this.size - 1;
  }

  /** The bucket that holds the state which begins at `from`, or the free one where it belongs. */
  private bucketOf(source: Int32Array, from: number): number {
    const { states, buckets, width } = this;
    let hash = 0;
    for (let at = 0; at < width; at++) {
      hash = Math.imul(hash ^ source[from + at], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    for (; ; hash++) {
      const bucket = hash & (buckets.length - 1);
      if (buckets[bucket] === 0) return bucket;
      const other = (buckets[bucket] - 1) * width;
      let at = 0;
      while (at < width && states[other + at] === source[from + at]) at++;
      if (at === width) return bucket;
    }
  }
}
