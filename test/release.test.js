// What users' programs and files rely on. Add to these lists; never rename or remove.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as library from '../src/index.js';
import { RULE_NAMES } from '../src/model/rule-names.js';
import { backorder, example, ROOT, scratch } from './support/command.js';

const words = (text) => text.trim().split(/[\s,]+/);
const docs = ['commands', 'columns', 'library', 'model', 'exact']
  .map((page) => readFileSync(join(ROOT, 'docs', `${page}.md`), 'utf8'))
  .join();
const undocumented = (names) => names.filter((name) => !new RegExp(`[\` ]${name}\\b`).test(docs));

test('the exports', () => {
  const names =
    words(`InputError buildModel changeModel compare fit indexTable isWarning loadModel lowerBound next plan replay rotaTable
    run runWorker solve startRun sweep toCsv version weeklyRota writeReport`);
  expect(Object.keys(library).sort()).toEqual(names);
  expect(undocumented(names)).toEqual([]);
});

test('the exported types', () => {
  const declarations = readFileSync(join(ROOT, 'dist/index.d.ts'), 'utf8');
  const exported = [...declarations.matchAll(/\{([^}]*)\}/g)]
    .flatMap(([, names]) => words(names))
    .filter((name) => /^[A-Z]/.test(name));
  expect(exported.sort()).toEqual(
    words(`AgeIndexRow BufferDefinition BufferFacts BufferRow BufferState Changes CompareOptions Comparison
      ContentIndexRow Fault FitOptions FitResult FitRow IndexOptions IndexTable InputError LoadOptions LongRunRow
      LowerBound Model ModelDefinition NextOptions NextRow NextVisits PriorityRule ReplayOptions ReplicationRow
      ReportOptions RotaRow RuleChoice RuleName RuleRow RuleView RunOptions Settings SimulationOptions Solution
      SolveOptions Sweep SweepOptions SweepRow TableOptions TimelineRow TotalRow WorkerOptions
      BufferView ColumnCandidate ModelFacts Plan PlanOptions PlanRow Policy PolicyStart PolicyView StartOptions
      StepResult SteppedRun TeamRow Visit WaitRow WeekRow WeeklyRota`).sort(),
  );
});

test('the rules', () => {
  const names = words(
    `whittle myopic likeliest-full oldest-first round-robin random rota relaxed optimal costliest longest-queue first-come
    max-weight earliest-due gain adaptive weekly-rota`,
  );
  expect(RULE_NAMES).toEqual(names);
  expect(undocumented(names)).toEqual([]);
});

const MODEL = 'servers visibility set format encoding decimal sheet';
const RUN = `${MODEL} horizon warmup replications seed precision estimator threads queue percentiles`;
const LOG = `slot holding-rate capacity loss-cost date item quantity price date-order out
  clear-limit due-within late-cost weekdays where sign strict`;
const REPLAY = `${MODEL} ${LOG} rules train seed model trace shipped`;

test.each([
  ['run', `${RUN} out rule trace`],
  ['compare', `${RUN} out rules trace`],
  ['sweep', `${RUN} out rules vary server-cost`],
  ['index', `${MODEL} ages`],
  ['solve', `${MODEL} rules horizon`],
  ['rota', RUN],
  ['fit', `${MODEL.replace(' set', '')} ${LOG} explain`],
  ['replay', REPLAY],
  ['plan', `${REPLAY} target server-cost no-weekdays`],
  ['next', `${MODEL} state shift visits rule today slot item date quantity date-order`],
  ['step', `${MODEL.replace(' format', '')} horizon warmup seed replication index`],
  ['worker', 'queue threads'],
])('the flags of %s', (command, names) => {
  const flags = words(names).map((name) => `--${name}`);
  expect(
    backorder([command, '--help'])
      .stdout.match(/(?<=^ {2})--[a-z-]+/gm)
      .sort(),
  ).toEqual(flags.sort());
  expect(undocumented(flags)).toEqual([]);
});

const UNITS = 'units_at_start units_demanded units_cleared units_lost units_left';
const SERVICE = 'mean_backlog mean_wait max_wait lost_share';
const COSTS = 'holding_cost_per_slot loss_cost_per_slot';
const SUMMARY = `rule cost_per_slot cost_ci95 total_cost ${COSTS} excess_per_slot excess_ci95 ${SERVICE} empty_visit_share
  lower_bound gap_to_bound visit_cost_per_slot late_visits visits_per_slot server_busy_share ${UNITS}`;
const BUFFERS = `rule buffer cost_per_slot cost_ci95 ${COSTS} visits_per_slot ${SERVICE} ${UNITS} visit_cost_per_slot late_visits
  total_cost empty_visit_share`;
const FLOOR =
  'units_abandoned units_received changeovers late_cost_per_slot changeover_cost_per_slot served_share on_time_share';
const WAITS = 'wait_p50 wait_p90 wait_p95';
const SUMMARY_END = `${FLOOR} ${WAITS} excess_low excess_high`;
const ARM = 'index pooled idle_cost visit_cost relaxed_visits_per_slot';

function expectHeader(csv, columns) {
  expect(words(csv.split('\n')[0])).toEqual(words(columns));
  expect(undocumented(words(columns))).toEqual([]);
}

test.each([
  ['run identical.yaml --horizon 9', `${BUFFERS} ${FLOOR} ${WAITS}`],
  ['compare identical.yaml --horizon 9', `${SUMMARY} ${SUMMARY_END}`],
  [
    'sweep identical.yaml --horizon 9 --vary servers=1 --server-cost 1',
    `servers ${SUMMARY} server_cost_per_slot cost_with_servers_per_slot ${SUMMARY_END}`,
  ],
  ['index identical.yaml', `buffer age full_probability ${ARM}`],
  ['index identical.yaml --visibility always', `buffer content ${ARM}`],
  ['solve figure-2.yaml', 'policy cost_per_slot'],
  ['solve figure-2.yaml --horizon 2', 'policy total_cost'],
  ['fit orders.csv', 'buffer units active_slots slots probability mean_batch holding_cost'],
  ['replay orders.csv --servers 3', `${SUMMARY} ${SUMMARY_END}`],
  [
    'next items.csv --servers 3 --state state.csv',
    'rank buffer index visit age content promise_due description team sets_up left_behind mean_demand',
  ],
  ['plan orders.csv', `servers rule recommended ${SUMMARY.replace('rule', '')} ${SUMMARY_END}`],
  ['rota items.csv --servers 3', 'week weekday team server buffer description'],
])('the columns of %s', (command, columns) => {
  expectHeader(backorder([...command.split(' '), '--format', 'csv'], { cwd: example('') }).stdout, columns);
});

test('the columns of the files', () => {
  const out = scratch();
  backorder(['compare', example('identical.yaml'), '--rules', 'rota', '--horizon', 9, '--out', out, '--trace']);
  for (const [name, columns] of Object.entries({
    summary: `${SUMMARY} ${SUMMARY_END}`,
    buffers: `${BUFFERS} ${FLOOR} ${WAITS}`,
    replications: `rule replication cost_per_slot total_cost ${COSTS} visits_per_slot ${SERVICE} ${UNITS} visit_cost_per_slot late_visits empty_visit_share ${FLOOR}`,
    timeline: 'rule slot cumulative_cost cumulative_cost_ci95',
    trace: 'rule replication slot event buffer units',
    rota: 'slot server buffer',
  })) {
    expectHeader(readFileSync(join(out, `${name}.csv`), 'utf8'), columns);
  }
});

test.each(['model.yaml', 'run.json'])('%s of version 1 opens whole, and runs', async (name) => {
  const model = await library.loadModel(join(ROOT, 'test/fixtures/version-1', name));
  const copy = { holdingCost: 2.5, capacity: 10, lossCost: 8, visitCost: 1, initialBacklog: 3, revisitWithin: 14 };
  expect(model.toJS()).toMatchObject({
    name: 'Version 1',
    servers: [2, 1, 0],
    visibility: 'always',
    buffers: [
      { name: '007-1', ...copy, arrivals: { probability: 0.2 }, batch: { sizes: [1, 2], weights: [5, 3] } },
      { name: '007-2', ...copy },
      { name: 'poisson', capacity: Infinity, lossCost: 0, arrivals: { rate: 1.5 }, batch: { mean: 3 } },
      { name: 'curve', capacity: 1, arrivals: { fillCurve: [0, 0.5, 0.7] } },
      { name: 'bursts', lossCost: 5, arrivals: { afterQuiet: 0.1, afterOrder: 0.6 }, batch: { sizes: [2] } },
    ],
  });
  const { settings, summary } = await library.compare(model);
  expect(settings).toEqual({ horizon: 200, warmup: 30, replications: 3, seed: 2 ** 32 + 1, estimator: 'sampled' });
  expect(summary.map(({ rule }) => rule)).toEqual(['costliest', 'whittle']);
});
