import type { VisitList } from './dispatcher.js';
import { Heap, HeapKeys } from './heap.js';
import { Leaders } from './leaders.js';
import { seniority } from './ranking.js';
import { TeamScan } from './team-scan.js';

/** A move in a heap takes about as long as this many looks at an array. */
const HEAP_MOVE = 50;
/** The slots over which the two are weighed. */
const TRIAL_SLOTS = 32;

/**
 * Follows priorities that change only when it is told. It looks through them all in each slot, unless so few change
 * that a heap is quicker. A buffer that gets a server drops out until its priority is set again.
 */
export class Standings {
  /** -Infinity for a buffer that is left out. After writing to it, call `noteChange`. */
  readonly priorities: Float64Array;
  private leaders?: Leaders;
  private teamScan?: TeamScan;
  private heap?: Heap;
  private slots = 0;
  private moves = 0;

  constructor(
    private readonly lastEmpty: Int32Array,
    private readonly floor: number,
  ) {
    this.priorities = new Float64Array(lastEmpty.length);
  }

  noteChange(buffer: number): void {
    this.moves++;
    if (this.heap) this.place(this.heap, buffer);
  }

  noteChanges(buffers: Int32Array, start: number, end: number): void {
    this.moves += end - start;
    if (this.heap) for (let at = start; at < end; at++) this.place(this.heap, buffers[at]);
  }

  choose(servers: number, visits: VisitList): void {
    const { priorities, lastEmpty, floor, heap } = this;
    const { buffers, count: forced, gate } = visits;
    for (let at = 0; at < forced; at++) priorities[buffers[at]] = -Infinity;
    if (heap) this.chooseFromHeap(heap, servers, visits);
    else if (gate) (this.teamScan ??= new TeamScan(lastEmpty, floor)).choose(priorities, servers, visits, gate);
    else if (servers > forced)
      (this.leaders ??= new Leaders(lastEmpty, floor)).choose(priorities, servers - forced, visits);
    for (let at = forced; at < visits.count; at++) priorities[buffers[at]] = -Infinity;
    this.moves += visits.count;
    // With teams, a heap would be emptied in the search for the work of an idle one.
    if (++this.slots === TRIAL_SLOTS) this.reconsider(!gate && HEAP_MOVE * this.moves < TRIAL_SLOTS * lastEmpty.length);
  }

  private chooseFromHeap(heap: Heap, servers: number, visits: VisitList): void {
    for (let at = 0; at < visits.count; at++) heap.remove(visits.buffers[at]);
    while (visits.count < servers && heap.size > 0) {
      visits.add(heap.top);
      heap.remove(heap.top);
    }
  }

  private reconsider(isQuiet: boolean): void {
    this.slots = this.moves = 0;
    if (this.heap || !isQuiet) return;
    const size = this.priorities.length;
    this.heap = new Heap(size, new HeapKeys(size));
    for (let buffer = 0; buffer < size; buffer++) this.place(this.heap, buffer);
  }

  private place(heap: Heap, buffer: number): void {
    if (this.priorities[buffer] < this.floor) heap.remove(buffer);
    else heap.set(buffer, this.priorities[buffer], seniority(buffer, this.lastEmpty[buffer]));
  }
}
