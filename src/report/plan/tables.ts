// A plan's results as tables.
import type { Plan } from '../../advice/plan/result.js';
import { WEEKDAYS } from '../../model/weekdays.js';
import { COLUMNS, type Table } from '../tables.js';

export const NEXT_COLUMNS = ['slot', 'buffer', 'description'];
export const TIMETABLE_COLUMNS = ['weekday', 'buffer', 'description'];

/** By the name of the file. */
export function planTables(plan: Plan): Record<string, Table> {
  return {
    summary: planTable(plan),
    next: nextTable(plan),
    ...(plan.timetable && { timetable: timetableTable(plan) }),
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

function timetableTable(plan: Plan): Table {
  const descriptions = descriptionsOf(plan);
  const rows = (plan.timetable?.days ?? []).flatMap((buffers, day) =>
    buffers.map((buffer) => ({ weekday: WEEKDAYS[day], buffer, description: descriptions.get(buffer) })),
  );
  return { columns: TIMETABLE_COLUMNS, rows };
}

/** By name. Empty where there is none, or it only repeats the name. */
export function descriptionsOf({ replay }: Plan): ReadonlyMap<string, string> {
  return new Map(replay.model.buffers.map(({ name, description }) => [name, description === name ? '' : description]));
}

/** The rows of one rule, by servers. */
export function rowsOfRule({ summary }: Plan, rule: string): Plan['summary'] {
  return summary.filter((row) => row.rule === rule);
}
