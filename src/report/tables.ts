// Which columns each table has, and in what order. A column may be added at the end; none is ever renamed or moved.
import type { Comparison } from '../experiment/compare.js';
import type { IndexTable } from '../analysis/index-table.js';
import type { RotaRow } from '../analysis/rota-table.js';
import type { BufferRow, ReplicationRow, RuleRow, TimelineRow } from '../experiment/rows.js';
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
  ] as (keyof RuleRow)[],
  buffers: [
    ...['rule', 'buffer', 'cost_per_slot', 'cost_ci95', ...COSTS, 'visits_per_slot', ...SERVICE, ...UNITS],
    ...[...SHOP_FLOOR, 'total_cost', 'empty_visit_share'],
  ] as (keyof BufferRow)[],
  replications: [
    ...['rule', 'replication', 'cost_per_slot', 'total_cost', ...COSTS, 'visits_per_slot', ...SERVICE, ...UNITS],
    ...[...SHOP_FLOOR, 'empty_visit_share'],
  ] as (keyof ReplicationRow)[],
  timeline: ['rule', 'slot', 'cumulative_cost', 'cumulative_cost_ci95'] satisfies (keyof TimelineRow)[],
  rota: ['slot', 'server', 'buffer'] satisfies (keyof RotaRow)[],
  trace: ['rule', 'replication', 'slot', 'event', 'buffer', 'units'] satisfies (keyof TraceRow)[],
};

/** One of a result's tables. A sweep's begin with the varied paths. */
export function tableOf(result: Comparison | Sweep, name: 'summary' | 'buffers' | 'replications'): Table {
  if (result.command !== 'sweep') return { columns: COLUMNS[name], rows: result[name] };
  const wages =
    name === 'summary' && result.serverCost !== null ? ['server_cost_per_slot', 'cost_with_servers_per_slot'] : [];
  return { columns: [...Object.keys(result.vary), ...COLUMNS[name], ...wages], rows: result[name] };
}

export function indexTableOf({ by, rows }: IndexTable): Table {
  const state = by === 'age' ? ['age', 'full_probability'] : ['content'];
  return {
    columns: ['buffer', ...state, 'index', 'pooled', 'idle_cost', 'visit_cost', 'relaxed_visits_per_slot'],
    rows,
  };
}
