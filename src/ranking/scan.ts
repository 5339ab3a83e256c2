import { TopK } from './top-k.js';
import { TeamScan } from './team-scan.js';
import type { Ranking } from './ranking.js';
import type { Dispatcher, VisitList } from './dispatcher.js';

/** Up to this many places, keeping the leaders in order is quicker than a selection. */
const FEW_PLACES = 8;

/** The plain way to follow a ranking: ask every buffer in every slot. The faster ways must choose exactly as it does. */
export class Scan implements Dispatcher {
  private readonly leading = new Float64Array(FEW_PLACES);
  private topK?: TopK;
  private teamScan?: TeamScan;

  constructor(
    private readonly ranking: Ranking,
    private readonly lastEmpty: Int32Array,
  ) {}

  choose(slot: number, servers: number, visits: VisitList): void {
    const places = servers - visits.count;
    if (visits.gate)
      (this.teamScan ??= new TeamScan(this.ranking, this.lastEmpty)).choose(slot, servers, visits, visits.gate);
    else if (places > FEW_PLACES) this.chooseMany(slot, places, visits);
    else if (places > 0) this.chooseFew(slot, places, visits);
  }

  private chooseFew(slot: number, places: number, visits: VisitList): void {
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
        if (leading[at - 1] > priority || (leading[at - 1] === priority && lastEmpty[rival] <= lastEmpty[buffer]))
          break;
        if (at === places) continue;
        leading[at] = leading[at - 1];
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

  private chooseMany(slot: number, places: number, visits: VisitList): void {
    const { ranking, lastEmpty } = this;
    const topK = (this.topK ??= new TopK(lastEmpty));
    topK.size = 0;
    for (let buffer = 0; buffer < lastEmpty.length; buffer++) {
      const priority = ranking.priority(buffer, slot - lastEmpty[buffer], slot);
      if (priority >= ranking.floor && !visits.forced[buffer]) topK.enter(buffer, priority);
    }
    topK.award(places, topK.size > places ? topK.priorityAt(places) : -Infinity, visits);
  }
}
