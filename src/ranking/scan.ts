import { Leaders } from './leaders.js';
import { Podium, PODIUM_PLACES } from './podium.js';
import { TeamScan } from './team-scan.js';
import type { Ranking } from './ranking.js';
import type { Dispatcher, VisitList } from './dispatcher.js';

/** The plain way to follow a ranking: ask every buffer in every slot. The faster ways must choose exactly as it does. */
export class Scan implements Dispatcher {
  private readonly priorities: Float64Array;
  private readonly podium: Podium;
  private leaders?: Leaders;
  private teamScan?: TeamScan;

  constructor(
    private readonly ranking: Ranking,
    private readonly lastEmpty: Int32Array,
  ) {
    this.priorities = new Float64Array(lastEmpty.length);
    this.podium = new Podium(ranking, lastEmpty);
  }

  choose(slot: number, servers: number, visits: VisitList): void {
    const places = servers - visits.count;
    if (places <= 0) return;
    if (places <= PODIUM_PLACES && !visits.gate) this.podium.choose(slot, places, visits);
    else this.chooseMany(slot, servers, visits);
  }

  private chooseMany(slot: number, servers: number, visits: VisitList): void {
    const { ranking, lastEmpty, priorities } = this;
    const { buffers, count: forced, gate } = visits;
    for (let buffer = 0; buffer < lastEmpty.length; buffer++)
      priorities[buffer] = ranking.priority(buffer, slot - lastEmpty[buffer], slot);
    for (let at = 0; at < forced; at++) priorities[buffers[at]] = -Infinity;
    if (gate) (this.teamScan ??= new TeamScan(lastEmpty, ranking.floor)).choose(priorities, servers, visits, gate);
    else (this.leaders ??= new Leaders(lastEmpty, ranking.floor)).choose(priorities, servers - forced, visits);
  }
}
