// Where a lone server stands among buffers with change-overs, as a numbered state.
import { hasChangeover } from '../model/floor.js';
import type { BufferTraits } from '../model/records.js';

/** In place of a buffer. */
export const NONE = -1;

/** What the server does in one slot on duty. */
export interface Turn {
  /** The buffer that it visits, or `NONE` while it is idle or setting up. */
  readonly visited: number;
  /** The change-over cost that falls due. */
  readonly cost: number;
  /** Its state afterwards. */
  readonly next: number;
}

/**
 * State 0 is set up for nothing. Each buffer with a change-over has a state in which the server is set up and free, and
 * then one for each number of slots, from 1, that are left of the change-over and the visit after it.
 */
export class Setups {
  /** By state: the buffer that the server is at. */
  readonly places: readonly number[];
  /** By buffer: the state of a free server after a visit there. */
  private readonly settled: readonly number[];

  constructor(private readonly buffers: readonly BufferTraits[]) {
    const places = [NONE];
    this.settled = buffers.map((traits, buffer) => {
      if (!hasChangeover(traits)) return 0;
      for (let left = 0; left <= traits.changeover; left++) places.push(buffer);
      return places.length - 1 - traits.changeover;
    });
    this.places = places;
  }

  /** Whether the server may be sent anywhere: a change-over and the first visit after it cannot be interrupted. */
  isFree(state: number): boolean {
    return state === 0 || state === this.settled[this.places[state]];
  }

  /** The state of a free server that was last at this buffer. */
  freeAt(buffer: number): number {
    return buffer === NONE ? 0 : this.settled[buffer];
  }

  /** `chosen` is a buffer or `NONE`, and counts only if the server is free. */
  turn(state: number, chosen: number): Turn {
    if (!this.isFree(state))
      return { visited: this.isFree(state - 1) ? this.places[state] : NONE, cost: 0, next: state - 1 };
    if (chosen === NONE || chosen === this.places[state]) return { visited: chosen, cost: 0, next: state };
    const { changeover, changeoverCost } = this.buffers[chosen];
    return { visited: changeover > 0 ? NONE : chosen, cost: changeoverCost, next: this.settled[chosen] + changeover };
  }
}
