// What `plan` takes and gives.
import type { WeekRow } from '../../analysis/week-table.js';
import type { Comparison } from '../../experiment/compare.js';
import type { RuleRow } from '../../experiment/rows.js';
import type { ReplayOptions } from '../../orders/replay.js';
import type { Difference } from './trials.js';

/** How to plan. `servers` is today's staffing. Default: what `shipped` shows, the model's, or one for ten items. */
export interface PlanOptions extends Omit<ReplayOptions, 'timeline'> {
  /** The share of the units to ship on time, such as 0.95. It needs a due date. */
  readonly target?: number;
  /** What a server costs for a slot on duty. */
  readonly serverCost?: number;
}

/** One rule with one number of servers. After `recommended` it is that replay's row. */
export interface PlanRow extends RuleRow {
  /** In the busiest shift. */
  readonly servers: number;
  /** True in exactly one row. */
  readonly recommended: boolean;
  /** Only where the staffing varies: all its shifts, as `--servers` takes them. */
  readonly shifts?: string;
  /** Only with `serverCost`. */
  readonly server_cost_per_slot?: number;
  readonly cost_with_servers_per_slot?: number;
}

/** What the advice is set against. */
export interface Today {
  /** `actual`, or else the plainest rule with today's servers. */
  readonly row: PlanRow;
  /** Where the number of servers came from. */
  readonly source: 'given' | 'shipped' | 'model' | 'guess';
  /** Whether what was really done beat the recommended row, so that the advice is to keep to it. */
  readonly isBest: boolean;
}

/** The visits of the first working slot after the log. */
export interface NextList {
  /** Such as 2025-05-06. */
  readonly slot: string;
  readonly buffers: readonly string[];
}

/** A fixed week of visits, which needs no program to follow. */
export interface Timetable {
  /** As `weeklyRota` gives them. Where seven days have no room for every item, it runs for up to four weeks. */
  readonly rows: readonly WeekRow[];
  /** What it cost in the replay over the recommended rule, as a share. */
  readonly excess: number;
  readonly onTimeShare: number | null;
}

/** The advice once an assumption is changed. */
export interface Check {
  /** Such as `Halved`. */
  readonly change: string;
  /** Whether the recommended rule and servers are still as good as any. */
  readonly holds: boolean;
  readonly servers: number;
  readonly rule: string;
  /** In words. */
  readonly outcome: string;
}

/** Something that the log could not tell. */
export interface Assumption {
  readonly statement: string;
  /** The flag that changes it. */
  readonly flag: string;
  /** Empty where it is no amount. */
  readonly checks: readonly Check[];
}

/** The result of `plan`. */
export interface Plan {
  readonly command: 'plan';
  /** By servers, and then by rule. With `shipped`, the last row is `actual`. */
  readonly summary: readonly PlanRow[];
  /** The one row of `summary` that is recommended. */
  readonly recommended: PlanRow;
  /** The advice, in two or three sentences. */
  readonly verdict: readonly string[];
  /** What one more and one fewer would do, and what else bears on the advice. */
  readonly remarks: readonly string[];
  readonly target: number | null;
  readonly serverCost: number | null;
  readonly today: Today;
  /** Per slot against today, with any wages. Negative where the advice costs more. */
  readonly saving: Difference;
  /** Whether the recommended servers cannot keep up. The backlog then grows, and no cost carries over to a year. */
  readonly isOverloaded: boolean;
  readonly next: NextList;
  /** Only where it costs little more, and meets any target. */
  readonly timetable: Timetable | null;
  readonly assumptions: readonly Assumption[];
  /** The replay with the recommended servers: its model, and its rows by buffer. */
  readonly replay: Comparison;
  readonly log: LogFacts;
  /** What was read and skipped. One that begins `Warning: ` is a reason to doubt the advice. */
  readonly notices: readonly string[];
}

/** What the log covers. */
export interface LogFacts {
  /** Such as `day`. */
  readonly slot: string;
  readonly first: string;
  readonly last: string;
  /** The slots that the rules learnt from, and the later ones on which they were tried. */
  readonly fitted: number;
  readonly replayed: number;
  /** Without prices a cost is units times the slots that they wait, and not money. */
  readonly isMoney: boolean;
}
