// The public library. Every name here is kept from release to release; test/release.test.js pins them.
export { InputError, type Fault } from './input/input-error.js';
export { isWarning } from './text/warning.js';
export { version } from './input/package.js';
export type { TableOptions } from './input/table.js';

export { buildModel } from './model/build.js';
export { changeModel, type Changes } from './model/changes.js';
export { loadModel, type LoadOptions } from './model/load.js';
export type { Model } from './model/records.js';
export type { RuleName } from './model/rule-names.js';
export type { BufferDefinition, ModelDefinition } from './model/schema.js';
export type { NextRow } from './advice/next/rows.js';
export type { BufferState } from './advice/next/state.js';

export type { RuleChoice } from './rules/choice.js';
export type { BufferFacts, PriorityRule, RuleView } from './rules/own/priority-rule.js';
export type { ModelFacts } from './rules/own/facts.js';
export type { Policy, PolicyStart } from './rules/own/policy.js';
export type { BufferView, PolicyView, Visit } from './rules/own/view.js';

export { lowerBound } from './analysis/lower-bound.js';
export type { LowerBound } from './bandit/bound.js';
export { compare, run, type Comparison } from './experiment/compare.js';
export {
  indexTable,
  type AgeIndexRow,
  type ContentIndexRow,
  type IndexOptions,
  type IndexTable,
} from './analysis/index-table.js';
export { rotaTable, type RotaRow } from './analysis/rota-table.js';
export type { WeekRow } from './analysis/week-table.js';
export { weeklyRota, type WeeklyRota } from './advice/weekly-rota.js';
export { next, type NextOptions, type NextVisits } from './advice/next/next.js';
export { plan } from './advice/plan/plan.js';
export type { Plan, PlanOptions, PlanRow } from './advice/plan/result.js';
export { runWorker, type WorkerOptions } from './execution/machines.js';
export type { BufferRow, ReplicationRow, RuleRow, TeamRow, TimelineRow, WaitRow } from './experiment/rows.js';
export type { CompareOptions, RunOptions } from './experiment/settings.js';
export type { Settings, SimulationOptions } from './execution/options.js';
export { solve, type LongRunRow, type Solution, type SolveOptions, type TotalRow } from './analysis/solve.js';
export { startRun, type StartOptions, type SteppedRun, type StepResult } from './experiment/stepping/start-run.js';
export { sweep, type Sweep, type SweepOptions, type SweepRow } from './experiment/sweep.js';

export { fit, type FitOptions, type FitResult, type FitRow } from './orders/fit.js';
export type { ColumnCandidate } from './orders/log/columns/candidate.js';
export { replay, type ReplayOptions } from './orders/replay.js';

export { toCsv } from './report/csv.js';
export { writeReport, type ReportOptions } from './report/write-report.js';
