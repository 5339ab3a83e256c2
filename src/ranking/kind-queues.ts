import type { AgeRanking } from './age-ranking.js';
import { Heap, HeapKeys } from './heap.js';
import { seniority } from './ranking.js';
import type { Dispatcher, VisitList } from './dispatcher.js';

/** For many buffers of few kinds, whose priority rises with age: each kind is Lemma 3's queue, and only heads compete. */
export class KindQueues implements Dispatcher {
  private readonly queues: Heap[];
  private readonly heads: Heap;
  /** Those to be queued again, once their new ages are known. */
  private readonly visited: Int32Array;
  private visitedCount: number;

  constructor(
    private readonly ranking: AgeRanking,
    private readonly lastEmpty: Int32Array,
  ) {
    const members = new Int32Array(ranking.settledAges.length);
    for (const kind of ranking.kindOf) members[kind]++;
    const keys = new HeapKeys(lastEmpty.length);
    this.queues = Array.from(members, (count) => new Heap(count, keys));
    this.heads = new Heap(members.length, new HeapKeys(members.length));
    this.visited = lastEmpty.map((_, buffer) => buffer);
    this.visitedCount = lastEmpty.length;
  }

  choose(slot: number, servers: number, visits: VisitList): void {
    const { queues, heads, lastEmpty, visited } = this;
    const { kindOf } = this.ranking;
    for (let at = 0; at < this.visitedCount; at++) {
      const buffer = visited[at];
      queues[kindOf[buffer]].set(buffer, 0, seniority(buffer, lastEmpty[buffer]));
    }
    for (let at = 0; at < visits.count; at++) queues[kindOf[visits.buffers[at]]].remove(visits.buffers[at]);
    for (let kind = 0; kind < queues.length; kind++) this.enterHead(kind, slot);
    while (visits.count < servers && heads.size > 0) {
      const kind = heads.top;
      visits.add(queues[kind].top);
      queues[kind].remove(queues[kind].top);
      this.enterHead(kind, slot);
    }
    for (let at = 0; at < visits.count; at++) visited[at] = visits.buffers[at];
    this.visitedCount = visits.count;
  }

  private enterHead(kind: number, slot: number): void {
    const { size, top } = this.queues[kind];
    const priority = size > 0 ? this.ranking.ofKind(kind, slot - this.lastEmpty[top]) : -Infinity;
    if (priority < this.ranking.floor) this.heads.remove(kind);
    else this.heads.set(kind, priority, seniority(top, this.lastEmpty[top]));
  }
}
