// Which columns each table has, and in what order. A column may be added at the end; none is ever renamed or moved.
import type { Comparison } from '../experiment/compare.js';
import type { IndexTable } from '../analysis/index-table.js';
import type { RotaRow } from '../analysis/rota-table.js';
import type { BufferRow, ReplicationRow, RuleRow, TeamRow, TimelineRow, WaitRow } from '../experiment/rows.js';
import type { Sweep } from '../experiment/sweep.js';
import type { TraceRow } from '../experiment/trace.js';

/** Rows, and the keys of theirs to write. */
export interface Table {
  readonly columns: readonly string[];
  readonly rows: readonly object[];
}

const COSTS = ['holding_cost_per_slot', 'loss_cost_per_slot'] as const;
const SERVICE = ['mean_backlog', 'mean_wait', 'max_wait', 'lost_share'] as const;
const UNITS = ['units_at_start', 'units_demanded', 'units_cleared', 'units_lost', 'units_left'] as const;
const SHOP_FLOOR = ['visit_cost_per_slot', 'late_visits'] as const;
const FLOOR = [
  ...['units_abandoned', 'units_received', 'changeovers', 'late_cost_per_slot', 'changeover_cost_per_slot'],
  ...['served_share', 'on_time_share'],
] as const;
const PERCENTILES = ['wait_p50', 'wait_p90', 'wait_p95'] as const;
/** In a sweep with wages, those stand before these, where they were released. */
const LATER_SUMMARY = [...FLOOR, ...PERCENTILES, 'excess_low', 'excess_high'];

export const COLUMNS = {
  summary: [
    ...['rule', 'cost_per_slot', 'cost_ci95', 'total_cost', ...COSTS, 'excess_per_slot', 'excess_ci95', ...SERVICE],
    ...[
      'empty_visit_share',
      'lower_bound',
      'gap_to_bound',
      ...SHOP_FLOOR,
      'visits_per_slot',
      'server_busy_share',
      ...UNITS,
    ],
    ...LATER_SUMMARY,
  ] as (keyof RuleRow)[],
  buffers: [
    ...['rule', 'buffer', 'cost_per_slot', 'cost_ci95', ...COSTS, 'visits_per_slot', ...SERVICE, ...UNITS],
    ...[...SHOP_FLOOR, 'total_cost', 'empty_visit_share', ...FLOOR, ...PERCENTILES],
  ] as (keyof BufferRow)[],
  replications: [
    ...['rule', 'replication', 'cost_per_slot', 'total_cost', ...COSTS, 'visits_per_slot', ...SERVICE, ...UNITS],
    ...[...SHOP_FLOOR, 'empty_visit_share', ...FLOOR],
  ] as (keyof ReplicationRow)[],
  timeline: ['rule', 'slot', 'cumulative_cost', 'cumulative_cost_ci95'] satisfies (keyof TimelineRow)[],
  teams: ['rule', 'team', 'servers', 'busy_share'] satisfies (keyof TeamRow)[],
  waits: ['rule', 'wait', 'units'] satisfies (keyof WaitRow)[],
  rota: ['slot', 'server', 'buffer'] satisfies (keyof RotaRow)[],
  trace: ['rule', 'replication', 'slot', 'event', 'buffer', 'units'] satisfies (keyof TraceRow)[],
};

type TableName = 'summary' | 'buffers' | 'replications' | 'teams';

export function tableOf(result: Comparison | Sweep, name: TableName): Table {
  return { columns: columnsOf(result, name), rows: result[name] };
}

/** A sweep's begin with the varied paths. */
export function columnsOf(result: Comparison | Sweep, name: TableName): readonly string[] {
  const columns: string[] = COLUMNS[name];
  if (result.command !== 'sweep') return columns;
  const wages =
    name === 'summary' && result.serverCost !== null ? ['server_cost_per_slot', 'cost_with_servers_per_slot'] : [];
  return [...Object.keys(result.vary), ...columns.toSpliced(-LATER_SUMMARY.length, 0, ...wages)];
}

export function indexTableOf({ by, rows }: IndexTable): Table {
  const state = by === 'age' ? ['age', 'full_probability'] : ['content'];
  return {
    columns: ['buffer', ...state, 'index', 'pooled', 'idle_cost', 'visit_cost', 'relaxed_visits_per_slot'],
    rows,
  };
}
