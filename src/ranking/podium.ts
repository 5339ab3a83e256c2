import type { VisitList } from './dispatcher.js';
import type { Ranking } from './ranking.js';

/** Up to this many places, an insertion sort of the leaders is quicker than a selection. */
export const PODIUM_PLACES = 4;

/** Finds the best few in one pass over the buffers, and keeps them in order as it goes. */
export class Podium {
  private readonly leading = new Float64Array(PODIUM_PLACES);

  constructor(
    private readonly ranking: Ranking,
    private readonly lastEmpty: Int32Array,
  ) {}

  choose(slot: number, places: number, visits: VisitList): void {
    const { ranking, lastEmpty, leading } = this;
    const { buffers, forced, count: first } = visits;
    let held = 0;
    let bar = +ranking.floor;
    for (let buffer = 0; buffer < lastEmpty.length; buffer++) {
      const priority = ranking.priority(buffer, slot - lastEmpty[buffer], slot);
      if (priority < bar || forced[buffer]) continue;
      let at = held;
      for (; at > 0; at--) {
        const rival = buffers[first + at - 1];
        const ahead = leading[at - 1];
        if (ahead > priority || (ahead === priority && lastEmpty[rival] <= lastEmpty[buffer])) break;
        if (at === places) continue;
        leading[at] = ahead;
        buffers[first + at] = rival;
      }
      if (at === places) continue;
      leading[at] = priority;
      buffers[first + at] = buffer;
      if (held < places) held++;
      if (held === places) bar = leading[held - 1];
    }
    visits.count += held;
  }
}
