const WORDS = 4;
const SALTS = [0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344];

/** 128 bits for each name, the same on every machine. */
export function nameKeys(names: readonly string[]): Int32Array {
  const keys = new Int32Array(names.length * WORDS);
  for (const [stream, name] of names.entries()) {
    for (let word = 0; word < WORDS; word++) {
      let hash = SALTS[word];
      for (let at = 0; at < name.length; at++) hash = mixed(hash + name.charCodeAt(at)) + SALTS[word];
      keys[stream * WORDS + word] = hash;
    }
  }
  return keys;
}

/** MurmurHash3's finaliser: one to one, and every bit in affects every bit out. */
function mixed(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** Independent random streams, each fixed by the seed, the replication and a name alone. The generator is xoroshiro128+. */
export class Streams {
  /** Four words a stream, in pure-rand's order. A test holds the two together. */
  readonly state: Int32Array;
  /** The stream that was last drawn from. Its words are kept here and not in `state`, as V8 reaches fields sooner. */
  private current = 0;
  private high0 = 0;
  private low0 = 0;
  private high1 = 0;
  private low1 = 0;
  /** The 20 bits that follow those of the last `step`. */
  moreBits = 0;

  constructor(keys: Int32Array, seed: number, replication: number) {
    const run = SALTS.map((salt) =>
      mixed(mixed(mixed(salt + (seed >>> 0)) + Math.floor(seed / 2 ** 32)) + replication),
    );
    const state = (this.state = new Int32Array(keys.length));
    for (let at = 0; at < keys.length; at++) state[at] = mixed(keys[at] ^ run[at % WORDS]);
    [this.high0, this.low0, this.high1, this.low1] = state;
  }

  /** Strictly between 0 and 1, with 52 random bits. */
  uniform(stream: number): number {
    return (this.step(stream) >>> 0) * 2 ** -32 + (this.moreBits + 0.5) * 2 ** -52;
  }

  /** The first 32 bits of a draw, signed. V8 would box anything wider to return it. */
  step(stream: number): number {
    if (stream !== this.current) this.turnTo(stream);
    const { high0, low0, high1, low1 } = this;
    const high = high0 ^ high1;
    const low = low0 ^ low1;
    this.high0 = (high0 << 24) ^ (low0 >>> 8) ^ high ^ ((high << 16) | (low >>> 16));
    this.low0 = (low0 << 24) ^ (high0 >>> 8) ^ low ^ (low << 16);
    this.high1 = (low << 5) ^ (high >>> 27);
    this.low1 = (high << 5) ^ (low >>> 27);
    this.moreBits = (low0 + low1) >>> 12;
    return (high0 + high1) | 0;
  }

  /** Any draw does this by itself. Doing it before a loop of draws keeps it out of the loop's compiled code. */
  turnTo(stream: number): void {
    const { state } = this;
    const from = this.current * WORDS;
    state[from] = this.high0;
    state[from + 1] = this.low0;
    state[from + 2] = this.high1;
    state[from + 3] = this.low1;
    const at = (this.current = stream) * WORDS;
    this.high0 = state[at];
    this.low0 = state[at + 1];
    this.high1 = state[at + 2];
    this.low1 = state[at + 3];
  }
}
