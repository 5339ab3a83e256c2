/** Says which buffers can still have a server in this slot, where some teams serve only some buffers. */
export interface Gate {
  /** Gives the buffer a server, if those admitted before can all keep one. */
  admit(buffer: number): boolean;
  /** Whether `admit` is already known to refuse it. */
  isClosed(buffer: number): boolean;
  /** Whether it is neither admitted already nor closed. */
  mayAdmit(buffer: number): boolean;
}

/**
 * The buffers that get a server in one slot. It may begin with some that are forced: by a change-over under way, by
 * `revisitWithin`, or because a server stays until its buffer is empty. The dispatcher adds the rest.
 */
export class VisitList {
  readonly buffers: Int32Array;
  count = 0;
  /** 1 for each buffer that was forced. */
  readonly forced: Uint8Array;
  private hasForced = false;

  /** With a `gate`, a dispatcher must `offer` buffers, best first. */
  constructor(
    size: number,
    readonly gate?: Gate,
  ) {
    this.buffers = new Int32Array(size);
    this.forced = new Uint8Array(size);
  }

  add(buffer: number): void {
    this.buffers[this.count++] = buffer;
  }

  /** Adds the buffer unless it is forced already or can have no server, and says whether it did. */
  offer(buffer: number): boolean {
    if (this.forced[buffer] || this.gate?.admit(buffer) === false) return false;
    this.add(buffer);
    return true;
  }

  force(buffer: number): void {
    this.forced[buffer] = 1;
    this.hasForced = true;
    this.add(buffer);
  }

  /** Into file order. */
  sort(): void {
    if (this.count > 1) this.buffers.subarray(0, this.count).sort();
  }

  reset(): void {
    if (this.hasForced) for (let at = 0; at < this.count; at++) this.forced[this.buffers[at]] = 0;
    this.hasForced = false;
    this.count = 0;
  }
}

/** A rule at work in one replication. */
export interface Dispatcher {
  /** Adds to `visits` until it holds `servers` buffers, or none is worth it. Called once for each slot, in order. */
  choose(slot: number, servers: number, visits: VisitList): void;
  /**
   * For a rule that sees the contents: called when a buffer's content or set-up may have changed. In the paper's model
   * a visit is not told here, since it always leaves nothing.
   */
  noteChange?(buffer: number): void;
  /** The same for the buffers from `start` up to `end`. If it is there, a slot's arrivals are told in this one call. */
  noteChanges?(buffers: Int32Array, start: number, end: number): void;
  /** What a visit found, which is all that a blind dispatcher learns. */
  noteVisit?(buffer: number, slot: number, cleared: number, left: number): void;
}
