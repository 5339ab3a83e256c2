/** What a set of heaps knows of each buffer. A buffer is in at most one of the heaps that share these. */
export class HeapKeys {
  readonly priorities: Float64Array;
  readonly seniorities: Float64Array;
  /** Where it stands in its heap, or -1. */
  readonly places: Int32Array;

  constructor(size: number) {
    this.priorities = new Float64Array(size);
    this.seniorities = new Float64Array(size);
    this.places = new Int32Array(size).fill(-1);
  }
}

/** A binary heap of buffers with the best on top, in which any buffer can be moved or removed. */
export class Heap {
  size = 0;
  private readonly buffers: Int32Array;

  constructor(
    capacity: number,
    private readonly keys: HeapKeys,
  ) {
    this.buffers = new Int32Array(capacity);
  }

  get top(): number {
    return this.buffers[0];
  }

  /** Adds the buffer, or moves it to where its new keys belong. */
  set(buffer: number, priority: number, seniority: number): void {
    const { priorities, seniorities, places } = this.keys;
    priorities[buffer] = priority;
    seniorities[buffer] = seniority;
    this.settle(buffer, places[buffer] < 0 ? this.size++ : places[buffer]);
  }

  remove(buffer: number): void {
    const place = this.keys.places[buffer];
    if (place < 0) return;
    this.keys.places[buffer] = -1;
    if (place < --this.size) this.settle(this.buffers[this.size], place);
  }

  private settle(buffer: number, place: number): void {
    const { buffers, size } = this;
    while (place > 0 && this.beats(buffer, buffers[(place - 1) >> 1])) place = this.move((place - 1) >> 1, place);
    for (let child = 2 * place + 1; child < size; child = 2 * place + 1) {
      if (child + 1 < size && this.beats(buffers[child + 1], buffers[child])) child++;
      if (!this.beats(buffers[child], buffer)) break;
      place = this.move(child, place);
    }
    buffers[place] = buffer;
    this.keys.places[buffer] = place;
  }

  private move(from: number, to: number): number {
    this.keys.places[(this.buffers[to] = this.buffers[from])] = to;
    return from;
  }

  private beats(one: number, other: number): boolean {
    const { priorities, seniorities } = this.keys;
    return priorities[one] === priorities[other]
      ? seniorities[one] < seniorities[other]
      : priorities[one] > priorities[other];
  }
}
