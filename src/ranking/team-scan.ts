import { VisitList, type Gate } from './dispatcher.js';
import { Leaders } from './leaders.js';
import { TopK } from './top-k.js';

/** Up to this many are sorted by insertion, which allocates nothing and calls nothing. */
const FEW = 96;

/**
 * Goes down a ranking where teams serve only some buffers. It offers the best few in order, and then the best of the
 * rest that are not closed, so a team with no work does not make it sort every buffer.
 */
export class TeamScan {
  private readonly leaders: Leaders;
  private readonly topK: TopK;
  private readonly best: VisitList;

  constructor(
    private readonly lastEmpty: Int32Array,
    private readonly floor: number,
  ) {
    this.leaders = new Leaders(lastEmpty, floor);
    this.topK = new TopK(lastEmpty);
    this.best = new VisitList(lastEmpty.length);
  }

  /** Forced buffers must have a priority of -Infinity. */
  choose(priorities: Float64Array, servers: number, visits: VisitList, gate: Gate): void {
    const { topK, best, floor } = this;
    const places = servers - visits.count;
    if (places <= 0) return;
    best.count = 0;
    this.leaders.choose(priorities, places, best);
    this.offerInOrder(priorities, visits);
    if (visits.count === servers || best.count < places) return;

    topK.size = 0;
    for (let buffer = 0; buffer < priorities.length; buffer++)
      if (priorities[buffer] >= floor && gate.mayAdmit(buffer)) topK.enter(buffer, priorities[buffer]);
    while (topK.size > 0) {
      best.count = 0;
      topK.select(servers - visits.count, best);
      this.offerInOrder(priorities, visits);
      if (visits.count === servers) return;
      const entered = topK.size;
      topK.size = 0;
      for (let at = 0; at < entered; at++) {
        const buffer = topK.buffers[at];
        if (gate.mayAdmit(buffer)) topK.enter(buffer, priorities[buffer]);
      }
    }
  }

  private offerInOrder(priorities: Float64Array, visits: VisitList): void {
    const { buffers, count } = this.best;
    if (count > FEW) buffers.subarray(0, count).sort((one, other) => (this.beats(priorities, one, other) ? -1 : 1));
    else {
      for (let sorted = 1; sorted < count; sorted++) {
        const buffer = buffers[sorted];
        let at = sorted;
        for (; at > 0 && this.beats(priorities, buffer, buffers[at - 1]); at--) buffers[at] = buffers[at - 1];
        buffers[at] = buffer;
      }
    }
    for (let at = 0; at < count; at++) visits.offer(buffers[at]);
  }

  private beats(priorities: Float64Array, one: number, other: number): boolean {
    if (priorities[one] !== priorities[other]) return priorities[one] > priorities[other];
    return (this.lastEmpty[one] - this.lastEmpty[other] || one - other) < 0;
  }
}
