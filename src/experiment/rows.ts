// The rows of a result. Their keys are the CSV columns, and null is a value that does not exist.
import type { Model } from '../model/records.js';
import { TALLY } from '../simulation/tally.js';
import { waitOfBin, waitPercentile } from '../simulation/wait-counts.js';
import { slotOfPoint, type RunSpec } from '../execution/job.js';
import { lazyRows, type Rows } from './lazy-rows.js';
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
  /** Turned away, of the units demanded; at one buffer, of those demanded and received. */
  readonly lost_share: number | null;
  readonly empty_visit_share: number | null;
  /** Visits made later than `revisitWithin` allows. */
  readonly late_visits: number;
  readonly units_at_start: number;
  readonly units_demanded: number;
  readonly units_cleared: number;
  readonly units_lost: number;
  readonly units_left: number;
  readonly units_abandoned: number;
  /** From other buffers, those turned away included. */
  readonly units_received: number;
  readonly changeovers: number;
  readonly late_cost_per_slot: number;
  readonly changeover_cost_per_slot: number;
  /** Of the units that came in, those that a visit let out. */
  readonly served_share: number | null;
  /** Of the units with a due date whose outcome is known, those cleared in time. */
  readonly on_time_share: number | null;
}

/** Percentiles of the cleared units' waits, over all replications. Exact up to 256 slots, and within 1% beyond. */
export interface Percentiles {
  readonly wait_p50: number | null;
  readonly wait_p90: number | null;
  readonly wait_p95: number | null;
}

/** A row of summary.csv. */
export interface RuleRow extends Measures, Percentiles {
  /** The half-width of a 95% Student-t interval over replications. */
  readonly cost_ci95: number | null;
  /** Over the first rule's cost, paired by replication. */
  readonly excess_per_slot: number;
  readonly excess_ci95: number | null;
  /** The long-run cost per slot that no rule can beat. */
  readonly lower_bound: number | null;
  /** cost / bound − 1 */
  readonly gap_to_bound: number | null;
  /** The slots that servers spent on visits and change-overs, over their slots on duty. */
  readonly server_busy_share: number | null;
  /** In a replay, a 95% interval for the excess, from blocks of slots. Null if the history is too short. */
  readonly excess_low: number | null;
  readonly excess_high: number | null;
}

/** A row of buffers.csv. */
export interface BufferRow extends Measures, Percentiles {
  readonly buffer: string;
  readonly cost_ci95: number | null;
}

/** A row of replications.csv. */
export interface ReplicationRow extends Measures {
  /** From 1. */
  readonly replication: number;
}

/** A row of teams.csv. */
export interface TeamRow {
  readonly rule: string;
  readonly team: string;
  /** The mean on duty in a slot. */
  readonly servers: number;
  /** The slots spent on visits and change-overs, over the slots on duty. */
  readonly busy_share: number | null;
}

/** A row of waits.csv. */
export interface WaitRow {
  readonly rule: string;
  /** In slots, in one buffer. Past 256, the middle of a bin that is 1% wide. */
  readonly wait: number;
  /** The units cleared after that wait, per replication. */
  readonly units: number;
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
  const measures = measuresOf(rule, sample.total, sample.count, sample.spec.horizon);
  const excess = pairedExcess(sample.costs, first.costs);
  return {
    ...measures,
    ...percentilesOf(sample.waits?.total()),
    cost_ci95: estimate(sample.costs).margin,
    excess_per_slot: excess.mean,
    excess_ci95: excess.margin,
    lower_bound: bound,
    gap_to_bound: bound ? measures.cost_per_slot / bound - 1 : null,
    server_busy_share: ratio(sample.serverWork / sample.count, onDuty(model.servers, sample.spec)),
    excess_low: null,
    excess_high: null,
  };
}

/** The half-width of the excess: from replications, or in a replay from blocks of slots. */
export function excessMargin(row: RuleRow): number | null {
  return row.excess_high === null ? row.excess_ci95 : row.excess_high - row.excess_per_slot;
}

export function bufferRows(rule: string, sample: Sample, { buffers }: Model): BufferRow[] {
  return buffers.toArray().map(({ name }, at) =>
    Object.assign(
      measuresOf(rule, sample.bufferTally(at), sample.count, sample.spec.horizon, true),
      percentilesOf(sample.waits?.of(at)),
      {
        buffer: name,
        cost_ci95: sample.bufferCosts.estimate(at).margin,
      },
    ),
  );
}

export function replicationRows(rule: string, { tallies, total, count, spec }: Sample): Rows<ReplicationRow> {
  const size = total.length;
  return lazyRows(count, (at) =>
    Object.assign(measuresOf(rule, tallies.subarray(at * size, (at + 1) * size), 1, spec.horizon), {
      replication: at + 1,
    }),
  );
}

export function timelineRows(rule: string, { timeline, spec }: Sample): TimelineRow[] {
  return Array.from({ length: spec.points }, (_, point) => {
    const { mean, margin } = timeline.estimate(point);
    return { rule, slot: slotOfPoint(spec, point + 1), cumulative_cost: mean, cumulative_cost_ci95: margin };
  });
}

export function teamRows(rule: string, { teamWork, count, spec }: Sample, { teams }: Model): TeamRow[] {
  return teams.toArray().map(({ name, servers }, at) => {
    const slots = onDuty(servers, spec);
    return { rule, team: name, servers: slots / spec.horizon, busy_share: ratio(teamWork[at] / count, slots) };
  });
}

export function waitRows(rule: string, { waits, count }: Sample): WaitRow[] {
  const rows = Array.from(waits?.total() ?? [], (units, bin) => ({ rule, wait: waitOfBin(bin), units: units / count }));
  return rows.filter(({ units }) => units > 0);
}

function percentilesOf(waits: Float64Array | undefined): Percentiles {
  const at = (percent: number): number | null => (waits ? waitPercentile(waits, percent) : null);
  return { wait_p50: at(50), wait_p90: at(90), wait_p95: at(95) };
}

function measuresOf(
  rule: string,
  tally: Float64Array,
  replications: number,
  horizon: number,
  isOneBuffer = false,
): Measures {
  const slots = replications * horizon;
  // The tally of the paper's model ends before these.
  const floor = (place: number): number => tally[place] ?? 0;
  // What passes between buffers neither enters nor leaves the network.
  const [received, sent] = isOneBuffer ? [floor(TALLY.received), 0] : [0, floor(TALLY.sent)];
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
    max_wait: tally[TALLY.cleared] + tally[TALLY.left] + floor(TALLY.abandoned) > 0 ? tally[TALLY.maxWait] : null,
    lost_share: ratio(tally[TALLY.lost], tally[TALLY.demanded] + received),
    empty_visit_share: ratio(tally[TALLY.emptyVisits], tally[TALLY.visits]),
    late_visits: tally[TALLY.lateVisits] / replications,
    units_at_start: tally[TALLY.atStart] / replications,
    units_demanded: tally[TALLY.demanded] / replications,
    units_cleared: tally[TALLY.cleared] / replications,
    units_lost: tally[TALLY.lost] / replications,
    units_left: tally[TALLY.left] / replications,
    units_abandoned: floor(TALLY.abandoned) / replications,
    units_received: floor(TALLY.received) / replications,
    changeovers: floor(TALLY.changeovers) / replications,
    late_cost_per_slot: floor(TALLY.lateCost) / slots,
    changeover_cost_per_slot: floor(TALLY.changeoverCost) / slots,
    served_share: ratio(tally[TALLY.cleared] - sent, tally[TALLY.atStart] + tally[TALLY.demanded] + received),
    on_time_share: ratio(floor(TALLY.onTime), floor(TALLY.judged)),
  };
}

function ratio(part: number, whole: number): number | null {
  return whole > 0 ? part / whole : null;
}

/** The servers of the measured slots, added up. */
function onDuty(shifts: Model['servers'], { warmup, horizon }: RunSpec): number {
  const upTo = (slots: number): number =>
    shifts.reduce((sum, count, shift) => sum + count * Math.ceil((slots - shift) / shifts.size), 0);
  return upTo(warmup + horizon) - upTo(warmup);
}
