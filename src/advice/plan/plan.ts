import { ACTUAL } from '../../experiment/actual.js';
import type { Comparison } from '../../experiment/compare.js';
import { checkNames } from '../../input/option-names.js';
import { traitsOf } from '../../model/records.js';
import { readHistory } from '../../orders/history.js';
import { checkReplayOptions, REPLAY_OPTIONS } from '../../orders/replay.js';
import { refuseWarnings } from '../../orders/strict.js';
import { isWarning } from '../../text/warning.js';
import { EVERY_HOLDING_COST, premisesOf } from './assumptions.js';
import { checkedAssumptions } from './checks.js';
import { simplestOf } from './choice.js';
import { decide } from './decide.js';
import { isTodayBest, type Findings } from './findings.js';
import { checkGoal, checkGoalSuits, setsStaffing, type Goal } from './goal.js';
import { nextVisits } from './next-list.js';
import { Progress } from './progress.js';
import { remarksOf, warningsOf } from './remarks.js';
import type { LogFacts, Plan, PlanOptions } from './result.js';
import { planRows } from './rows.js';
import { around } from './search.js';
import { peakOf, rangeOf } from './staffing.js';
import { timetableOrNote } from './timetable.js';
import { excessOf } from './trials.js';
import { verdictOf } from './verdict.js';
import { Words } from './words.js';
import { Workbench } from './workbench.js';

const PLAN_OPTIONS = [...REPLAY_OPTIONS.filter((name) => name !== 'timeline'), 'target', 'serverCost'];

/**
 * From an order log to advice: which rule to follow, and with how many servers.
 * @throws InputError with the line, the value and the remedy.
 */
export async function plan(log: string, options: PlanOptions = {}): Promise<Plan> {
  checkNames(options, PLAN_OPTIONS);
  checkReplayOptions(options);
  const { target, serverCost, onProgress, ...replayOptions } = options;
  const goal = { target, serverCost };
  checkGoal(goal);
  const progress = new Progress(onProgress);
  const history = await readHistory(log, replayOptions, options.signal);
  const bench = Workbench.open(history, replayOptions, progress);
  const { model } = bench.setup;
  checkGoalSuits(goal, model);

  progress.begin(0.6, setsStaffing(goal) ? 16 : 9);
  const { findings, replay } = await study(bench, goal);
  const { chosen, baseline, source } = findings;
  const warnings = [...replay.notices.filter(isWarning), ...warningsOf(findings)];
  const notices = [...new Set([...(bench.setup.replay.notices ?? []), ...warnings])];
  refuseWarnings(notices, options);
  // Before the checks, whose own searches would add rows.
  const [summary, verdict, remarks] = [planRows(findings), verdictOf(findings), remarksOf(findings)];

  const premises = premisesOf({ ...findings, options: bench.options, history, model });
  const assumptions = await checkedAssumptions(premises, findings, bench, progress);
  const timetable = await timetableOrNote(findings, bench, replay.model);
  if (typeof timetable === 'string' && findings.log.slot === 'day') notices.push(timetable);
  const { after, buffers } = await nextVisits(replay, chosen.row.rule);
  progress.finish();
  return {
    command: 'plan',
    summary,
    recommended: summary.find(({ recommended }) => recommended)!,
    verdict,
    remarks,
    target: target ?? null,
    serverCost: serverCost ?? null,
    today: {
      row: summary.find((row) => row.servers === baseline.servers && row.rule === baseline.row.rule)!,
      source,
      isBest: isTodayBest(findings),
    },
    saving: excessOf(baseline, chosen, serverCost),
    isOverloaded: chosen.isOverloaded,
    next: { slot: history.calendar.label(history.calendar.slots - 1 + after), buffers },
    timetable: typeof timetable === 'string' ? null : timetable,
    assumptions,
    replay,
    log: findings.log,
    notices,
  };
}

async function study(bench: Workbench, goal: Goal): Promise<{ findings: Findings; replay: Comparison }> {
  const { model } = bench.setup;
  const [today, range, trials] = [peakOf(model), rangeOf(model), bench.trials()];
  let decision = await decide(trials, goal, today, range);
  for (const servers of around(decision.chosen.servers, range)) await trials.at(servers);
  // One of those may have done better still.
  decision = await decide(trials, goal, today, range);
  const { chosen } = decision;
  if (chosen.servers < range.most) await trials.at(chosen.servers + 1);

  const replay = await bench.replayWith(chosen.shifts);
  const log = factsOf(bench, replay);
  const [dueWithin, ...otherDues] = new Set(traitsOf(model).map((buffer) => buffer.dueWithin));
  const findings = {
    ...decision,
    goal,
    trials,
    baseline: trials.find(today, ACTUAL) ?? simplestOf(await trials.at(today)),
    source: bench.source,
    buffers: replay.buffers.filter(({ rule }) => rule === chosen.row.rule),
    dueWithin: otherDues.length === 0 ? dueWithin : undefined,
    costsDiffer: new Set(traitsOf(model).map((buffer) => buffer.holdingCost)).size > 1,
    log,
    words: new Words(log, replay.model),
  };
  return { findings, replay };
}

function factsOf({ history: { calendar, hasPrices }, options }: Workbench, { settings, model }: Comparison): LogFacts {
  // A model that was fitted without prices says so by its currency.
  const isOwnMoney = options.model !== undefined && model.currency !== `unit-${calendar.slot}s`;
  return {
    slot: calendar.slot,
    first: calendar.label(0),
    last: calendar.label(calendar.slots - 1),
    fitted: calendar.slots - settings.horizon,
    replayed: settings.horizon,
    isMoney: (options.model ? isOwnMoney : hasPrices) || options.set?.[EVERY_HOLDING_COST] !== undefined,
  };
}
