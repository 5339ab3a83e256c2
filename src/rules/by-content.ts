import { AgeTable } from '../bandit/age-table.js';
import type { Bandit } from '../bandit/bandit.js';
import type { ContentArm } from '../bandit/content-arm.js';
import type { Dispatcher, VisitList } from '../ranking/dispatcher.js';
import { ANY_PRIORITY } from '../ranking/ranking.js';
import { Standings } from '../ranking/standings.js';
import type { Observation, PreparedRule } from './rule.js';

type ContentPriority = (buffer: number, content: number, seen: Observation) => number;

/** A priority that is remembered for each kind of buffer and content. */
interface Tabled {
  readonly table: AgeTable;
  readonly kindOf: Int32Array;
}

/** Follows a priority of what is waiting. Empty buffers are left out. */
export function byContent(priority: ContentPriority, floor = ANY_PRIORITY): PreparedRule {
  return prepared(priority, floor);
}

/** A priority that each buffer's arm gives. */
export function byContentArm(
  bandit: Bandit,
  priority: (arm: ContentArm, content: number) => number,
  floor = ANY_PRIORITY,
): PreparedRule {
  const { contentArms, armOf } = bandit;
  const table = new AgeTable(contentArms.length, (arm, content) => priority(contentArms[arm], content));
  return prepared((buffer, content) => table.get(armOf[buffer], content), floor, { table, kindOf: armOf });
}

function prepared(priority: ContentPriority, floor: number, tabled?: Tabled): PreparedRule {
  return {
    basis: { content: true },
    start: (seen) => new ContentDispatcher(seen, priority, floor, tabled),
    ranking: (seen) => ({
      floor,
      priority: (buffer) => (seen.content(buffer) > 0 ? priority(buffer, seen.content(buffer), seen) : -Infinity),
    }),
  };
}

class ContentDispatcher implements Dispatcher {
  private readonly standings: Standings;

  constructor(
    private readonly seen: Observation,
    private readonly priority: ContentPriority,
    floor: number,
    private readonly tabled?: Tabled,
  ) {
    this.standings = new Standings(seen.lastEmpty, floor);
    for (let buffer = 0; buffer < seen.lastEmpty.length; buffer++) this.ask(buffer);
  }

  choose(_slot: number, servers: number, visits: VisitList): void {
    this.standings.choose(servers, visits);
  }

  noteChange(buffer: number): void {
    if (this.tabled) this.lookUp(this.tabled, buffer);
    else this.ask(buffer);
    this.standings.noteChange(buffer);
  }

  noteChanges(buffers: Int32Array, start: number, end: number): void {
    const { tabled } = this;
    if (tabled) for (let at = start; at < end; at++) this.lookUp(tabled, buffers[at]);
    else for (let at = start; at < end; at++) this.ask(buffers[at]);
    this.standings.noteChanges(buffers, start, end);
  }

  private ask(buffer: number): void {
    const { seen, standings } = this;
    const content = seen.content(buffer);
    standings.priorities[buffer] = content > 0 ? this.priority(buffer, content, seen) : -Infinity;
  }

  /** As `ask`, but with no call of a function that differs from rule to rule, which V8 could not inline. */
  private lookUp({ table, kindOf }: Tabled, buffer: number): void {
    const content = this.seen.content(buffer);
    this.standings.priorities[buffer] = content > 0 ? table.get(kindOf[buffer], content) : -Infinity;
  }
}
