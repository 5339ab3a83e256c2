// The one interface behind which every rule stands.
import type { Bandit } from '../bandit/bandit.js';
import type { Reads } from '../bandit/exact/rule-cost.js';
import type { Model } from '../model/records.js';

/** About as many as fit in the processor's cache. Past that, it pays to fetch their rows ahead of use. */
export const CACHED_BUFFERS = 4000;

/** What a dispatcher may look at. Buffers are their positions in the model. */
export interface Desk {
  /** For each buffer, the slot in which its age was 0. */
  readonly born: Int32Array;
  /** The units waiting. Only for a model with visible contents. */
  content(buffer: number): number;
  /** The slot in which the oldest waiting unit arrived. Only for a model with visible contents. */
  oldest(buffer: number): number;
}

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

/** A rule made ready for one model, with whatever its replications can share. */
export interface Policy {
  /** For the exact solver: what its choice depends on, or after how many slots a fixed timetable repeats. */
  readonly basis?: Reads | { readonly period: number };
  /** `random` draws uniformly from (0, 1), on a stream that no buffer uses. */
  start(desk: Desk, random: () => number): Dispatcher;
}

export interface Rule {
  /** Which buffers it visits, for `--help` and reports. */
  readonly summary: string;
  /** Why it cannot run on this model, if so: words that follow "because". */
  objection?(model: Model): string | undefined;
  prepare(bandit: Bandit): Policy | Promise<Policy>;
}
