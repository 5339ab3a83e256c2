import type { Entries } from './memory.js';
import type { Track } from '../track.js';

/**
 * Equal buffers that stand side by side in the file can swap places without changing any cost, or any tie with another
 * buffer. Sorting them makes one state of up to N! arrangements.
 */
export class Symmetry {
  /** The buffers that are like the one before. */
  readonly twins: readonly number[];
  private readonly isTwin: readonly boolean[];

  constructor(tracks: readonly Track[]) {
    this.isTwin = tracks.map((track, buffer) => track === tracks[buffer - 1]);
    this.twins = [...tracks.keys()].filter((buffer) => this.isTwin[buffer]);
  }

  /** `entries` has one or more rows, each with an entry for every buffer. */
  sort(entries: Entries): void {
    const { isTwin } = this;
    const size = isTwin.length;
    for (const twin of this.twins) {
      for (let buffer = twin; isTwin[buffer]; buffer--) {
        let at = buffer;
        while (at + size < entries.length && entries[at] === entries[at - 1]) at += size;
        if (entries[at] <= entries[at - 1]) break;
        for (at = buffer; at < entries.length; at += size) {
          const entry = entries[at];
          entries[at] = entries[at - 1];
          entries[at - 1] = entry;
        }
      }
    }
  }
}
