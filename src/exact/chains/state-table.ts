import { LIMITS } from '../../model/limits.js';
import { tooManyStates } from '../budget.js';

/** Words in all the states of one table: 64 MB. */
const MOST_WORDS = 2 ** 24;

/** A copy that is twice as long. */
export function doubled<Numbers extends Int32Array | Float64Array>(array: Numbers): Numbers {
  const longer = new (array.constructor as new (length: number) => Numbers)(2 * array.length);
  longer.set(array);
  return longer;
}

/** Numbers each distinct state in the order in which it is met. A Map of strings takes several times the memory. */
export class StateTable {
  size = 0;
  /** The most states that it takes. */
  readonly most: number;
  private states: Int32Array;
  /** Open addressing: a state's number + 1, or 0. */
  private buckets = new Int32Array(1024);

  /** `state` is where the caller keeps the state at hand. */
  constructor(private readonly state: Int32Array) {
    this.states = new Int32Array(state.length);
    this.most = Math.min(LIMITS.solverStates, Math.floor(MOST_WORDS / state.length));
  }

  recall(number: number): void {
    const { states, state } = this;
    for (let at = 0; at < state.length; at++) state[at] = states[number * state.length + at];
  }

  /** That of the state at hand, which is added if it is new. */
  number(): number {
    const { state } = this;
    const bucket = this.bucketOf(state, 0);
    if (this.buckets[bucket] > 0) return this.buckets[bucket] - 1;
    const from = this.size * state.length;
    if (this.size === this.most) throw tooManyStates();
    if (from === this.states.length) this.states = doubled(this.states);
    for (let at = 0; at < state.length; at++) this.states[from + at] = state[at];
    this.buckets[bucket] = ++this.size;
    if (2 * this.size > this.buckets.length) {
      this.buckets = new Int32Array(4 * this.buckets.length);
      for (let number = 0; number < this.size; number++)
        this.buckets[this.bucketOf(this.states, number * state.length)] = number + 1;
    }
    return this.size - 1;
  }

  /** The bucket that holds the state which begins at `from`, or the free one where it belongs. */
  private bucketOf(source: Int32Array, from: number): number {
    const { states, buckets } = this;
    const width = this.state.length;
    let hash = 0;
    for (let at = 0; at < width; at++) {
      hash = Math.imul(hash ^ source[from + at], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    for (let bucket = Math.imul(hash, 0x85ebca6b) >>> 8; ; bucket++) {
      bucket &= buckets.length - 1;
      if (buckets[bucket] === 0) return bucket;
      const other = (buckets[bucket] - 1) * width;
      let at = 0;
      while (at < width && states[other + at] === source[from + at]) at++;
      if (at === width) return bucket;
    }
  }
}
