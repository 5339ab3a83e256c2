// A plan's table: each replay's rows, behind the staffing and the mark of the one that is recommended.
import { ACTUAL } from '../../experiment/actual.js';
import type { Findings } from './findings.js';
import { totalOf } from './decide.js';
import type { PlanRow } from './result.js';
import type { Trial } from './trials.js';

export function planRows(findings: Findings): PlanRow[] {
  const { trials, baseline } = findings;
  const rules = [...trials.all.values()].flat().filter(({ row }) => row.rule !== ACTUAL);
  const actual = baseline.row.rule === ACTUAL ? [baseline] : [];
  return [...rules.sort((a, b) => a.servers - b.servers), ...actual].map((trial) => rowOf(trial, findings));
}

function rowOf(trial: Trial, { chosen, goal: { serverCost }, words }: Findings): PlanRow {
  const { rule, ...measures } = trial.row;
  return {
    servers: trial.servers,
    rule,
    recommended: trial === chosen,
    ...measures,
    ...(serverCost !== undefined && {
      server_cost_per_slot: serverCost * trial.onDuty,
      cost_with_servers_per_slot: totalOf(trial, serverCost),
    }),
    ...(trial.shifts.length > 1 && { shifts: words.shiftsFlag(trial.shifts) }),
  };
}
