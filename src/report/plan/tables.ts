// A plan's results as tables.
import type { Plan } from '../../advice/plan/result.js';
import { WEEK_COLUMNS } from '../../analysis/week-table.js';
import { COLUMNS, type Table } from '../tables.js';

export const NEXT_COLUMNS = ['slot', 'buffer', 'description'];
export const TIMETABLE_COLUMNS = WEEK_COLUMNS;

/** By the name of the file. */
export function planTables(plan: Plan): Record<string, Table> {
  return {
    summary: planTable(plan),
    next: nextTable(plan),
    ...(plan.timetable && { timetable: { columns: TIMETABLE_COLUMNS, rows: plan.timetable.rows } }),
  };
}

export function planTable({ summary, recommended }: Plan): Table {
  const extras = ['server_cost_per_slot', 'cost_with_servers_per_slot', 'shifts'].filter((name) => name in recommended);
  const replays = COLUMNS.summary.filter((name) => name !== 'rule');
  return { columns: ['servers', 'rule', 'recommended', ...replays, ...extras], rows: summary };
}

function nextTable(plan: Plan): Table {
  const descriptions = descriptionsOf(plan);
  const { slot, buffers } = plan.next;
  return {
    columns: NEXT_COLUMNS,
    rows: buffers.map((buffer) => ({ slot, buffer, description: descriptions.get(buffer) })),
  };
}

/** By name. Empty where there is none, or it only repeats the name. */
export function descriptionsOf({ replay }: Plan): ReadonlyMap<string, string> {
  return new Map(replay.model.buffers.map(({ name, description }) => [name, description === name ? '' : description]));
}

/** The rows of one rule, by servers. */
export function rowsOfRule({ summary }: Plan, rule: string): Plan['summary'] {
  return summary.filter((row) => row.rule === rule);
}
