/** About as many as fit in the processor's cache. Past that, it pays to fetch their rows ahead of use. */
export const CACHED_BUFFERS = 4000;

/** The visits of one slot. It may begin with visits that promises force; the dispatcher adds the rest. */
export class VisitList {
  readonly buffers: Int32Array;
  count = 0;
  /** 1 for each buffer that a promise has already put on the list. */
  readonly forced: Uint8Array;

  constructor(size: number) {
    this.buffers = new Int32Array(size);
    this.forced = new Uint8Array(size);
  }

  add(buffer: number): void {
    this.buffers[this.count++] = buffer;
  }
}

/** A rule at work in one replication. */
export interface Dispatcher {
  /** Adds to `visits` until it holds `servers` buffers, or none is worth it. Called once for each slot, in order. */
  choose(slot: number, servers: number, visits: VisitList): void;
  /** With visible contents: called whenever units have arrived at a buffer. */
  noteArrival?(buffer: number): void;
}
