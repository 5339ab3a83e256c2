// The replays of one set of assumptions, by number of servers. Each is made once.
import { blockExcess, seriesOf, type CostSeries } from '../../experiment/blocks.js';
import type { Comparison } from '../../experiment/compare.js';
import type { RuleRow } from '../../experiment/rows.js';
import { isFeasible } from '../../experiment/verdicts/standings.js';
import { overloadsOf } from '../../model/load-factor.js';
import { meanServers } from '../../model/records.js';

/** One rule with one number of servers. A replay's rows by buffer are not kept, as there may be millions. */
export interface Trial {
  /** In the busiest shift. */
  readonly servers: number;
  readonly shifts: readonly number[];
  /** The mean of the shifts: the wages that are paid in a slot. */
  readonly onDuty: number;
  /** Whether they cannot keep up with the fitted demand, under any rule. */
  readonly isOverloaded: boolean;
  readonly row: RuleRow;
  readonly series: CostSeries;
}

/** A difference in cost per slot, with its 95% interval. That is null if the history is too short. */
export interface Difference {
  readonly mean: number;
  readonly low: number | null;
  readonly high: number | null;
}

export class Trials {
  /** Every row of each replay. */
  readonly all = new Map<number, readonly Trial[]>();
  /** The rows of rules that can be followed. */
  readonly tried = new Map<number, readonly Trial[]>();

  constructor(
    private readonly replayWith: (servers: number) => Promise<Pick<Comparison, 'model' | 'summary' | 'timeline'>>,
    /** The fewest servers that are not overloaded, if any number will do. */
    readonly keepingUp?: number,
  ) {}

  /** The rules that can be followed, with this many servers. */
  async at(servers: number): Promise<readonly Trial[]> {
    if (!this.tried.has(servers)) {
      const { model, summary, timeline } = await this.replayWith(servers);
      const isOverloaded = overloadsOf(model).length > 0;
      const staffing = { servers, shifts: model.servers.toArray(), onDuty: meanServers(model), isOverloaded };
      const trials = summary.map((row) => ({ ...staffing, row, series: seriesOf(row, timeline) }));
      this.all.set(servers, trials);
      this.tried.set(servers, trials.filter(isFeasible));
    }
    return this.tried.get(servers)!;
  }

  /** Only among those that were tried. */
  find(servers: number, rule: string): Trial | undefined {
    return this.all.get(servers)?.find(({ row }) => row.rule === rule);
  }
}

/** How much more one costs than the other, paired slot by slot. Wages are known, so they move the interval whole. */
export function excessOf(one: Trial, other: Trial, serverCost = 0): Difference {
  const mean = one.row.cost_per_slot - other.row.cost_per_slot + serverCost * (one.onDuty - other.onDuty);
  const { margin } = blockExcess(one.series, other.series);
  return margin === null ? { mean, low: null, high: null } : { mean, low: mean - margin, high: mean + margin };
}
