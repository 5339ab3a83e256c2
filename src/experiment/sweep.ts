import { InputError, type Fault } from '../input/input-error.js';
import { pause } from '../input/pause.js';
import { grouped } from '../text/wording.js';
import { refuseIdle, tryChanges, type Changes } from '../model/changes.js';
import { shown } from '../model/flaw.js';
import { LIMITS } from '../model/limits.js';
import { trusted } from '../model/origin.js';
import { meanServers, type Model } from '../model/records.js';
import type { RuleName } from '../model/rule-names.js';
import { checkRules, chooseRules, defaultRules, type ChosenRule } from '../rules/choice.js';
import { statefulNotices } from '../rules/own/stateful.js';
import { comparePoint } from './compare.js';
import { cellOf, describePoint, gridOf, type Variations } from './grid.js';
import { joinedRows, mappedRows, provideRows, type Rows } from './lazy-rows.js';
import { modelAt } from '../execution/job.js';
import type { BufferRow, ReplicationRow, RuleRow, TeamRow } from './rows.js';
import { Runner } from './runner.js';
import { askedSettings, checkOptionNames, type AskedSettings, type CompareOptions } from './settings.js';
import { SETTING_NAMES, type Settings } from '../execution/options.js';
import { noteSource } from './source.js';
import { unitsOf } from '../text/units.js';
import { isServers, sweepNotices, sweepVerdict, type SweptPoint } from './verdicts/sweep-verdict.js';

export interface SweepOptions extends Omit<CompareOptions, 'timeline'> {
  /** Such as `{ servers: [1, 2, 3], 'defaults.capacity': [10, 'unlimited'] }`. Several paths make a grid. */
  readonly vary: Variations;
  /** What a server costs per slot on duty. With it, the verdict names the number of servers with the least total cost. */
  readonly serverCost?: number;
}

/** A row with a column for each varied path. A list or a set of fields stands there as JSON. */
export type Swept<Row> = Row & Readonly<Record<string, string | number | null>>;

/** A row of a sweep's summary.csv. The two costs are there only with `serverCost`. */
export type SweepRow = Swept<
  RuleRow & { readonly server_cost_per_slot?: number; readonly cost_with_servers_per_slot?: number }
>;

/** The result of `sweep`. Its rows go point by point, and within a point rule by rule. */
export interface Sweep {
  readonly command: 'sweep';
  /** Before any variation. */
  readonly model: Model;
  readonly vary: Variations;
  readonly serverCost: number | null;
  /** As used, point by point. */
  readonly settings: readonly Settings[];
  readonly summary: readonly SweepRow[];
  /** Empty, with a notice, where it would pass a million rows. */
  readonly buffers: readonly Swept<BufferRow>[];
  readonly replications: readonly Swept<ReplicationRow>[];
  readonly teams: readonly Swept<TeamRow>[];
  /** With `serverCost`: the row with the least total cost, for each combination of the other varied values. */
  readonly cheapest: readonly SweepRow[];
  readonly verdict: readonly string[];
  readonly notices: readonly string[];
}

const MOST_BUFFER_ROWS = 1e6;
const MOST_FAULTS = 20;

/**
 * Compares rules at every point of a grid, on the same random numbers.
 * @throws InputError, before anything is run, if any point is not valid.
 */
export async function sweep(model: Model, options: SweepOptions): Promise<Sweep> {
  checkOptionNames(options ?? {}, ['rules', 'vary', 'serverCost']);
  model = trusted(model);
  const grid = gridOf(options?.vary);
  const { vary, serverCost } = options;
  checkConflicts(options);
  const study = { model, rules: await chooseRules(options.rules ?? sweptRules(model, grid)) };

  const plans = await checkedPoints(model, grid, study.rules, options);
  const byBuffer = plans.reduce((rows, { buffers }) => rows + buffers * study.rules.length, 0) <= MOST_BUFFER_ROWS;
  const points: SweptPoint[] = [];
  await Runner.with(study, options, async (runner) => {
    for (const { asked } of plans)
      runner.foresee(model, (asked.horizon + (Number(asked.warmup) || 0)) * asked.replications);
    let next = 0;
    const runPoints = async (): Promise<void> => {
      for (let at = next++; at < grid.length; at = next++) {
        const [changes, point] = [grid[at], modelAt(model, grid[at])];
        const result = await comparePoint(runner, point, plans[at].asked, {
          changes,
          byBuffer,
          timeline: false,
          percentiles: options.percentiles,
        });
        points[at] = { ...result, changes, servers: meanServers(point) };
      }
    };
    // Enough points at once to fill the lanes, and one more to cover the wait at a point's end.
    const lanes = await runner.lanes();
    const atOnce = lanes > 1 ? 1 + Math.ceil(lanes / (study.rules.length * plans[0].asked.replications)) : 1;
    await Promise.all(Array.from({ length: atOnce }, runPoints));
  });

  const swept = <Row>({ changes }: SweptPoint, row: Row): Swept<Row> => ({
    ...Object.fromEntries(Object.entries(changes).map(([path, value]) => [path, cellOf(value)])),
    ...row,
  });
  const priced = (point: SweptPoint, row: RuleRow): SweepRow => {
    if (serverCost === undefined) return swept(point, row);
    const wages = serverCost * point.servers;
    return swept(point, { ...row, server_cost_per_slot: wages, cost_with_servers_per_slot: row.cost_per_slot + wages });
  };
  const { sentences, cheapest } = sweepVerdict(points, unitsOf(model), serverCost);
  const tooMany = `Results by buffer are left out, and so are warnings about buffers: they would pass ${grouped(MOST_BUFFER_ROWS)} rows. Use compare on one point for those.`;
  const result: Sweep = {
    command: 'sweep',
    model,
    vary,
    serverCost: serverCost ?? null,
    settings: points.map(({ settings }) => settings),
    summary: points.flatMap((point) => point.results.map(({ row }) => priced(point, row))),
    buffers: [],
    replications: [],
    teams: points.flatMap((point) => point.teams.map((row) => swept(point, row))),
    cheapest: cheapest.map(({ point, row }) => priced(point, row)),
    verdict: sentences,
    notices: [
      ...statefulNotices(study.rules, modelAt(model, grid[0])),
      ...sweepNotices(points),
      ...(byBuffer ? [] : [tooMany]),
    ],
  };
  const ofAllPoints = <Row>(rowsOf: (point: SweptPoint) => Rows<Row>): Rows<Swept<Row>> =>
    joinedRows(points.map((point) => mappedRows(rowsOf(point), (row) => swept(point, row))));
  provideRows(
    result,
    'buffers',
    ofAllPoints(({ buffers }) => buffers),
  );
  provideRows(
    result,
    'replications',
    ofAllPoints(({ replications }) => replications),
  );
  noteSource(result, {
    study,
    asked: sharedSettings(
      plans.map(({ asked }) => asked),
      vary,
    ),
    record: { vary, serverCost },
  });
  return result;
}

/** The default rules of the grid's first point, which has every varied field. They must see what they need at all points. */
function sweptRules(model: Model, grid: readonly Changes[]): RuleName[] {
  const isVisible = grid.every(({ visibility = model.visibility }) => visibility === 'always');
  let first = model;
  try {
    first = modelAt(model, grid[0]);
  } catch (error) {
    // The check of the points tells of it, beside the other points' faults.
    if (!(error instanceof InputError)) throw error;
  }
  return defaultRules(first.set('visibility', isVisible ? 'always' : 'on-visit'));
}

function checkConflicts({ vary, serverCost, ...options }: SweepOptions): void {
  const paths = Object.keys(vary);
  const fixed = SETTING_NAMES.find((name) => options[name] !== undefined && paths.includes(`run.${name}`));
  if (fixed) throw new InputError(`run.${fixed} is varied, but --${fixed} fixes it. Remove one.`);
  if (paths.some((path) => /^run($|\.rules)/.test(path)))
    throw new InputError('The rules cannot be varied: list them with --rules, and each point compares them all.');
  if (serverCost === undefined) return;
  if (typeof serverCost !== 'number' || !(serverCost >= 0 && serverCost <= LIMITS.cost)) {
    throw new InputError(`The server cost is ${shown(serverCost)}, but must be a number from 0 to 1e15.`);
  }
  if (!paths.some(isServers))
    throw new InputError('A server cost needs numbers of servers to choose from. Add --vary servers=1..8.');
}

/** Builds each point, to check it, and lets it go: a large sweep's models would not fit in memory together. */
async function checkedPoints(
  model: Model,
  grid: readonly Changes[],
  rules: readonly ChosenRule[],
  options: SweepOptions,
): Promise<{ asked: AskedSettings; buffers: number }[]> {
  const plans = [];
  const faults = new Map<string, Fault>();
  let alwaysIdle = Object.keys(grid[0]);
  for (const changes of grid) {
    try {
      const { model: point, idle } = tryChanges(model, changes);
      alwaysIdle = alwaysIdle.filter((path) => idle.includes(path));
      checkRules(rules, point);
      plans.push({ asked: askedSettings(point, options), buffers: point.buffers.size });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const { message } of error.faults)
        if (!faults.has(message)) faults.set(message, { file: `at ${describePoint(changes)}`, message });
      if (faults.size >= MOST_FAULTS) break;
    }
    await pause();
    options.signal?.throwIfAborted();
  }
  if (faults.size > 0) throw new InputError([...faults.values()]);
  refuseIdle(alwaysIdle);
  return plans;
}

/** For run.json: the settings that are the same at every point. The others follow from the variation again. */
function sharedSettings([first, ...others]: readonly AskedSettings[], vary: Variations): Partial<AskedSettings> {
  const shared = SETTING_NAMES.filter(
    (name) => !(`run.${name}` in vary) && others.every((asked) => asked[name] === first[name]),
  );
  return Object.fromEntries(shared.map((name) => [name, first[name]]));
}
