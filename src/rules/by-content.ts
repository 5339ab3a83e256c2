import { AgeTable } from '../bandit/age-table.js';
import type { Bandit } from '../bandit/bandit.js';
import type { ContentArm } from '../bandit/content-arm.js';
import { Heap, HeapKeys } from '../ranking/heap.js';
import { Scan } from '../ranking/scan.js';
import { ANY_PRIORITY, seniority } from '../ranking/ranking.js';
import type { Dispatcher, VisitList } from '../ranking/dispatcher.js';
import type { Observation, PreparedRule } from './rule.js';

type ContentPriority = (buffer: number, content: number, seen: Observation) => number;

/** Follows a priority of what is waiting. Empty buffers are left out. */
export function byContent(priority: ContentPriority, floor = ANY_PRIORITY): PreparedRule {
  const start = (seen: Observation): Dispatcher => {
    const current = (buffer: number): number => {
      const content = seen.content(buffer);
      return content > 0 ? priority(buffer, content, seen) : -Infinity;
    };
    return seen.floor?.hasSpecialists ? rememberingScan(seen, current, floor) : new ContentHeap(seen, current, floor);
  };
  return { basis: { content: true }, start };
}

/** A heap would be emptied in the search for the work of an idle team. */
function rememberingScan({ lastEmpty }: Observation, current: (buffer: number) => number, floor: number): Dispatcher {
  const priorities = Float64Array.from(lastEmpty, (_, buffer) => current(buffer));
  const scan = new Scan({ floor, priority: (buffer) => priorities[buffer] }, lastEmpty);
  return {
    choose: (slot, servers, visits) => scan.choose(slot, servers, visits),
    noteChange: (buffer) => void (priorities[buffer] = current(buffer)),
  };
}

/** A priority that each buffer's arm gives. */
export function byContentArm(
  bandit: Bandit,
  priority: (arm: ContentArm, content: number) => number,
  floor?: number,
): PreparedRule {
  const { contentArms, armOf } = bandit;
  const known = new AgeTable(contentArms.length, (arm, content) => priority(contentArms[arm], content));
  return byContent((buffer, content) => known.get(armOf[buffer], content), floor);
}

/** Such a priority changes only with the content, so a heap holds the order from slot to slot. */
class ContentHeap implements Dispatcher {
  private readonly heap: Heap;

  constructor(
    private readonly seen: Observation,
    private readonly current: (buffer: number) => number,
    private readonly floor: number,
  ) {
    const size = seen.lastEmpty.length;
    this.heap = new Heap(size, new HeapKeys(size));
    for (let buffer = 0; buffer < size; buffer++) this.noteChange(buffer);
  }

  noteChange(buffer: number): void {
    const { seen, heap } = this;
    const priority = this.current(buffer);
    if (priority < this.floor) heap.remove(buffer);
    else heap.set(buffer, priority, seniority(buffer, seen.lastEmpty[buffer]));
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
