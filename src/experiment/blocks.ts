// The noise of a replay. One history has no replications, so it is cut into blocks that are nearly independent.
import type { Measures, TimelineRow } from './rows.js';
import { estimate, type Estimate } from './statistics.js';

const FEWEST_BLOCKS = 4;
const MOST_BLOCKS = 20;
/** A block is this many times the backlog's memory, where the history allows. With 1, coverage fell to 89%. */
const MEMORIES = 3;
/** However quickly a rule clears, a block is no shorter than this. */
const SHORTEST_BLOCK = 3;

/** What a rule cost in the course of one replay. */
export interface CostSeries {
  readonly points: readonly Pick<TimelineRow, 'slot' | 'cumulative_cost'>[];
  /** The slots for which the backlog remembers a shock: twice a unit's mean stay, which is one round of visits. */
  readonly memory: number;
}

/** `timeline` may hold other rules' rows too. */
export function seriesOf(row: Measures, timeline: readonly TimelineRow[]): CostSeries {
  const points = timeline.filter(({ rule }) => rule === row.rule);
  // Little's law, which counts the units that were never cleared too.
  const admitted = row.units_demanded - row.units_lost;
  const stay = admitted > 0 ? (row.mean_backlog * points.at(-1)!.slot) / admitted : 0;
  return { points, memory: Math.max(SHORTEST_BLOCK, 2 * stay) };
}

/** The fewest slots from which a replay gives an interval. */
export function slotsForInterval(...series: CostSeries[]): number {
  return Math.ceil(FEWEST_BLOCKS * Math.min(...series.map(({ memory }) => memory)));
}

/**
 * By how much one series' cost per slot exceeds another's of the same history, with the half-width of a 95% interval by
 * batch means. That is null if the history is too short.
 */
export function blockExcess(one: CostSeries, other: CostSeries): Estimate {
  const points = [{ slot: 0, excess: 0 }].concat(
    one.points.map(({ slot, cumulative_cost }, at) => ({
      slot,
      excess: cumulative_cost - other.points[at].cumulative_cost,
    })),
  );
  const { slot: slots, excess } = points.at(-1)!;
  const mean = excess / slots;
  if (slots < slotsForInterval(one, other)) return { mean, margin: null };
  // A rule that lets its backlog grow remembers all of the history. It gets the longest blocks that give an interval.
  const fitting = Math.floor(slots / (MEMORIES * Math.max(one.memory, other.memory)));
  const blocks = Math.max(FEWEST_BLOCKS, Math.min(fitting, MOST_BLOCKS, one.points.length));
  const edge = (block: number): (typeof points)[number] => points[Math.round((block * one.points.length) / blocks)];
  const means = Array.from({ length: blocks }, (_, block) => {
    const [from, to] = [edge(block), edge(block + 1)];
    return (to.excess - from.excess) / (to.slot - from.slot);
  });
  return { mean, margin: estimate(means).margin };
}
