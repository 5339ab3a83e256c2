// The rows of a result. Their keys are the CSV columns, and null is a value that does not exist.
import type { Model } from '../model/records.js';
import { TALLY } from '../simulation/tally.js';
import { slotOfPoint } from '../execution/job.js';
import type { Sample } from './sample.js';
import { estimate, pairedExcess } from './statistics.js';

/** What every row reports, over the measured slots. Totals and units are means per replication. */
export interface Measures {
  readonly rule: string;
  readonly cost_per_slot: number;
  readonly total_cost: number;
  readonly holding_cost_per_slot: number;
  readonly loss_cost_per_slot: number;
  readonly visit_cost_per_slot: number;
  readonly visits_per_slot: number;
  /** The mean units waiting when a slot is charged. */
  readonly mean_backlog: number;
  /** In slots, over cleared units. */
  readonly mean_wait: number | null;
  /** The longest seen in any replication, units still waiting included. */
  readonly max_wait: number | null;
  /** Of the units demanded. */
  readonly lost_share: number | null;
  readonly empty_visit_share: number | null;
  /** Visits made after their promise was due. */
  readonly late_visits: number;
  readonly units_at_start: number;
  readonly units_demanded: number;
  readonly units_cleared: number;
  readonly units_lost: number;
  readonly units_left: number;
}

/** A row of summary.csv. */
export interface RuleRow extends Measures {
  /** The half-width of a 95% Student-t interval over replications. */
  readonly cost_ci95: number | null;
  /** Over the first rule's cost, paired by replication. */
  readonly excess_per_slot: number;
  readonly excess_ci95: number | null;
  /** The long-run cost per slot that no rule can beat. */
  readonly lower_bound: number | null;
  /** cost / bound − 1 */
  readonly gap_to_bound: number | null;
  /** Visits made, over the visits that the servers on duty could have made. */
  readonly server_busy_share: number | null;
}

/** A row of buffers.csv. */
export interface BufferRow extends Measures {
  readonly buffer: string;
  readonly cost_ci95: number | null;
}

/** A row of replications.csv. */
export interface ReplicationRow extends Measures {
  /** From 1. */
  readonly replication: number;
}

/** A row of timeline.csv. */
export interface TimelineRow {
  readonly rule: string;
  /** Counted from the start of the warm-up. */
  readonly slot: number;
  /** Of the measured slots up to this one. */
  readonly cumulative_cost: number;
  readonly cumulative_cost_ci95: number | null;
}

export function ruleRow(rule: string, sample: Sample, first: Sample, model: Model, bound: number | null): RuleRow {
  const { warmup, horizon } = sample.spec;
  const measures = measuresOf(rule, sample.total, sample.count, horizon);
  const excess = pairedExcess(sample.costs, first.costs);
  return {
    ...measures,
    cost_ci95: estimate(sample.costs).margin,
    excess_per_slot: excess.mean,
    excess_ci95: excess.margin,
    lower_bound: bound,
    gap_to_bound: bound ? measures.cost_per_slot / bound - 1 : null,
    server_busy_share: ratio(
      sample.total[TALLY.visits] / sample.count,
      onDuty(model, warmup + horizon) - onDuty(model, warmup),
    ),
  };
}

export function bufferRows(rule: string, sample: Sample, { buffers }: Model): BufferRow[] {
  return buffers.toArray().map(({ name }, at) =>
    Object.assign(measuresOf(rule, sample.bufferTally(at), sample.count, sample.spec.horizon), {
      buffer: name,
      cost_ci95: sample.bufferCosts.estimate(at).margin,
    }),
  );
}

export function replicationRows(rule: string, { tallies, spec }: Sample): ReplicationRow[] {
  return tallies.map((tally, at) => Object.assign(measuresOf(rule, tally, 1, spec.horizon), { replication: at + 1 }));
}

export function timelineRows(rule: string, { timeline, spec }: Sample): TimelineRow[] {
  return Array.from({ length: spec.points }, (_, point) => {
    const { mean, margin } = timeline.estimate(point);
    return { rule, slot: slotOfPoint(spec, point + 1), cumulative_cost: mean, cumulative_cost_ci95: margin };
  });
}

function measuresOf(rule: string, tally: Float64Array, replications: number, horizon: number): Measures {
  const slots = replications * horizon;
  return {
    rule,
    cost_per_slot: tally[TALLY.cost] / slots,
    total_cost: tally[TALLY.cost] / replications,
    holding_cost_per_slot: tally[TALLY.holdingCost] / slots,
    loss_cost_per_slot: tally[TALLY.lossCost] / slots,
    visit_cost_per_slot: tally[TALLY.visitCost] / slots,
    visits_per_slot: tally[TALLY.visits] / slots,
    mean_backlog: tally[TALLY.held] / slots,
    mean_wait: ratio(tally[TALLY.waited], tally[TALLY.cleared]),
    max_wait: tally[TALLY.cleared] + tally[TALLY.left] > 0 ? tally[TALLY.maxWait] : null,
    lost_share: ratio(tally[TALLY.lost], tally[TALLY.demanded]),
    empty_visit_share: ratio(tally[TALLY.emptyVisits], tally[TALLY.visits]),
    late_visits: tally[TALLY.lateVisits] / replications,
    units_at_start: tally[TALLY.atStart] / replications,
    units_demanded: tally[TALLY.demanded] / replications,
    units_cleared: tally[TALLY.cleared] / replications,
    units_lost: tally[TALLY.lost] / replications,
    units_left: tally[TALLY.left] / replications,
  };
}

function ratio(part: number, whole: number): number | null {
  return whole > 0 ? part / whole : null;
}

/** The servers of slots 1 to `slots`, added up. */
function onDuty({ servers }: Model, slots: number): number {
  return servers.reduce((sum, count, shift) => sum + count * Math.ceil((slots - shift) / servers.size), 0);
}
