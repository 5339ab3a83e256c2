import { VisitList, type Gate } from './dispatcher.js';
import type { Ranking } from './ranking.js';
import { TopK } from './top-k.js';

/**
 * Goes down a ranking where teams serve only some buffers. It offers the best few in order, and then the best of the
 * rest that are not closed, so a team with no work does not make it sort every buffer.
 */
export class TeamScan {
  private readonly topK: TopK;
  private readonly priorities: Float64Array;
  private readonly best: VisitList;
  private readonly inOrder: (one: number, other: number) => number;

  constructor(
    private readonly ranking: Ranking,
    private readonly lastEmpty: Int32Array,
  ) {
    this.topK = new TopK(lastEmpty);
    this.best = new VisitList(lastEmpty.length);
    const priorities = (this.priorities = new Float64Array(lastEmpty.length));
    // Two infinite priorities differ by NaN, which passes on to the ties as 0 does.
    this.inOrder = (one, other) =>
      priorities[other] - priorities[one] || lastEmpty[one] - lastEmpty[other] || one - other;
  }

  choose(slot: number, servers: number, visits: VisitList, gate: Gate): void {
    const { ranking, lastEmpty, priorities, topK, best } = this;
    topK.size = 0;
    for (let buffer = 0; buffer < lastEmpty.length; buffer++) {
      priorities[buffer] = ranking.priority(buffer, slot - lastEmpty[buffer], slot);
      if (priorities[buffer] >= ranking.floor && !visits.forced[buffer]) topK.enter(buffer, priorities[buffer]);
    }
    while (topK.size > 0 && visits.count < servers) {
      const places = servers - visits.count;
      best.count = 0;
      topK.award(places, topK.size > places ? topK.priorityAt(places) : -Infinity, best);
      for (const buffer of Array.from(best.buffers.subarray(0, best.count)).sort(this.inOrder)) visits.offer(buffer);
      if (visits.count === servers) return;
      const passedOver = topK.size - best.count;
      topK.size = 0;
      for (let at = 0; at < passedOver; at++) {
        const buffer = topK.buffers[at];
        if (!gate.isClosed(buffer)) topK.enter(buffer, priorities[buffer]);
      }
    }
  }
}
