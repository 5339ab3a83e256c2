import type { Streams } from '../../random/streams.js';
import type { Sources } from './demand.js';

/** The demand that a visit starts afresh. It depends on the rule, so each engine draws its own. */
export class FillCurves {
  /** In file order. */
  readonly buffers: Int32Array;
  /** The slot in which each buffer will fill, or Infinity. */
  private readonly fills: Float64Array;

  constructor(
    private readonly sources: Sources,
    private readonly streams: Streams,
  ) {
    this.buffers = sources.restarting;
    this.fills = new Float64Array(sources.processes.length).fill(Infinity);
    for (const buffer of this.buffers) this.restart(buffer, 1);
  }

  next(buffer: number): number {
    return this.fills[buffer];
  }

  /** The units that fill it. No more come before a visit. */
  take(buffer: number): number {
    const slot = this.fills[buffer];
    this.fills[buffer] = Infinity;
    return this.sources.processes[buffer].units(this.streams, buffer, slot);
  }

  /** Starts the buffer's curve, if it has one, with its age 0 in the slot `lastEmpty`. */
  restart(buffer: number, lastEmpty: number): void {
    const process = this.sources.processes[buffer];
    if (process.restarts) this.fills[buffer] = lastEmpty - 1 + process.first(this.streams, buffer);
  }
}
