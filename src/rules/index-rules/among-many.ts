import { skillGroupsOf } from '../../bandit/priority/outlook.js';
import type { Model } from '../../model/records.js';
import type { VisitList } from '../../ranking/dispatcher.js';
import { TopK } from '../../ranking/top-k.js';
import { Ceilings, Shortlist, type RisingPriority } from './shortlist.js';

/** Looking ahead reorders a shortlist of this many times the servers, and this many more. */
const DEPTH = 1.5;
const MORE_DEPTH = 10;

/**
 * Chooses among many buffers without asking each in every slot. Buffers that the same teams serve have one shortlist,
 * since no more of them can be taken than those teams have servers.
 */
export class AmongMany {
  readonly ceilings: Ceilings;
  private readonly groups: { readonly shortlist: Shortlist; readonly shifts: readonly number[] }[];
  private readonly finalists: TopK;
  private readonly priorities: Float64Array;

  /** @param lookingAhead The priority that decides among the shortlisted, if it is another. It may rise and fall. */
  constructor(
    model: Model,
    private readonly lastEmpty: Int32Array,
    steady: RisingPriority,
    private readonly lookingAhead?: (buffer: number, slot: number) => number,
  ) {
    const topK = new TopK(lastEmpty);
    this.ceilings = new Ceilings(lastEmpty.length);
    this.finalists = new TopK(lastEmpty);
    this.priorities = new Float64Array(lastEmpty.length);
    this.groups = skillGroupsOf(model).map(({ buffers, shifts }) => ({
      shortlist: new Shortlist(Int32Array.from(buffers), steady, this.ceilings, topK),
      shifts,
    }));
  }

  choose(slot: number, servers: number, visits: VisitList): void {
    const { groups, finalists, priorities, lookingAhead, lastEmpty } = this;
    const places = servers - visits.count;
    if (places <= 0) return;
    if (groups.length === 1 && !lookingAhead && !visits.gate) {
      const { buffers, count } = groups[0].shortlist.best(slot, places, visits.forced);
      for (let at = 0; at < count; at++) visits.add(buffers[at]);
      return;
    }
    finalists.size = 0;
    for (const { shortlist, shifts } of groups) {
      const own = Math.min(places, shifts[(slot - 1) % shifts.length]);
      if (own > 0) this.enterBest(shortlist, slot, own, visits.forced);
    }
    if (!visits.gate)
      return finalists.award(places, finalists.size > places ? finalists.priorityAt(places) : -Infinity, visits);
    const inOrder = Array.from(finalists.buffers.subarray(0, finalists.size)).sort(
      (one, other) => priorities[other] - priorities[one] || lastEmpty[one] - lastEmpty[other] || one - other,
    );
    for (const buffer of inOrder) if (visits.count < servers) visits.offer(buffer);
  }

  private enterBest(shortlist: Shortlist, slot: number, places: number, forced: Uint8Array): void {
    const { finalists, priorities, lookingAhead } = this;
    const before = finalists.size;
    for (let depth = lookingAhead ? Math.ceil(DEPTH * places) + MORE_DEPTH : places; ; depth *= 4) {
      const { buffers, count } = shortlist.best(slot, depth, forced);
      finalists.size = before;
      for (let at = 0; at < count; at++) {
        const buffer = buffers[at];
        priorities[buffer] = lookingAhead ? lookingAhead(buffer, slot) : this.ceilings.values[buffer];
        if (priorities[buffer] >= 0) finalists.enter(buffer, priorities[buffer]);
      }
      if (count < depth || finalists.size - before >= places) return;
    }
  }
}
