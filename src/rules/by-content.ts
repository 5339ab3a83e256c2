import { AgeTable } from '../bandit/age-table.js';
import type { Bandit } from '../bandit/bandit.js';
import type { ContentArm } from '../bandit/content-arm.js';
import { Heap, HeapKeys } from './heap.js';
import { ANY_PRIORITY, seniority } from './ranking.js';
import type { Desk, Dispatcher, Policy, VisitList } from './rule.js';

type ContentPriority = (buffer: number, content: number, desk: Desk) => number;

/** Follows a priority of what is waiting. Empty buffers are left out. */
export function byContent(priority: ContentPriority, floor = ANY_PRIORITY): Policy {
  return { basis: { content: true }, start: (desk) => new Standings(desk, priority, floor) };
}

/** A priority that each buffer's arm gives. */
export function byContentArm(
  bandit: Bandit,
  priority: (arm: ContentArm, content: number) => number,
  floor?: number,
): Policy {
  const { contentArms, armOf } = bandit;
  const known = new AgeTable(contentArms.length, (arm, content) => priority(contentArms[arm], content));
  return byContent((buffer, content) => known.get(armOf[buffer], content), floor);
}

/** Such a priority changes only when units arrive, so a heap holds the order from slot to slot. */
class Standings implements Dispatcher {
  private readonly heap: Heap;

  constructor(
    private readonly desk: Desk,
    private readonly priority: ContentPriority,
    private readonly floor: number,
  ) {
    const size = desk.born.length;
    this.heap = new Heap(size, new HeapKeys(size));
    for (let buffer = 0; buffer < size; buffer++) this.noteArrival(buffer);
  }

  noteArrival(buffer: number): void {
    const { desk, heap } = this;
    const content = desk.content(buffer);
    const priority = content > 0 ? this.priority(buffer, content, desk) : -Infinity;
    if (priority < this.floor) heap.remove(buffer);
    else heap.set(buffer, priority, seniority(buffer, desk.born[buffer]));
  }

  choose(_slot: number, servers: number, visits: VisitList): void {
    const { heap } = this;
    for (let at = 0; at < visits.count; at++) heap.remove(visits.buffers[at]);
    while (visits.count < servers && heap.size > 0) {
      visits.add(heap.top);
      heap.remove(heap.top);
    }
  }
}
