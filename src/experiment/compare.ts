import { mappingOf } from '../bandit/mapping.js';
import { pause } from '../input/pause.js';
import { trusted } from '../model/origin.js';
import type { Model } from '../model/records.js';
import { checkRules, chooseRules, defaultRules } from '../rules/choice.js';
import { statefulNotices } from '../rules/own/stateful.js';
import { traitsOfRule } from '../rules/table.js';
import type { History, Past, Shipments } from '../model/history.js';
import { boundOrReason, type LowerBound } from '../bandit/bound.js';
import type { Study } from '../execution/job.js';
import { ACTUAL, actualSample } from './actual.js';
import { blockExcess, seriesOf } from './blocks.js';
import type { Sample } from './sample.js';
import { cappedLoadNotice, isGrowing, overloadSentence, unsettledWarning } from './verdicts/load-notices.js';
import { measure, type Measurement, type Recording } from './measure.js';
import {
  approximateNotice,
  bufferNotices,
  fittedNotice,
  forewarnings,
  partCycleWarning,
  runNotices,
  shortRunNotice,
  type Notices,
} from './verdicts/notices.js';
import { joinedRows, provideRows, type Rows } from './lazy-rows.js';
import { bufferRows, replicationRows, ruleRow, teamRows, timelineRows, waitRows } from './rows.js';
import type { BufferRow, ReplicationRow, RuleRow, TeamRow, TimelineRow, WaitRow } from './rows.js';
import { Runner } from './runner.js';
import { askedSettings, checkOptionNames } from './settings.js';
import type { AskedSettings, CompareOptions, RunOptions } from './settings.js';
import type { Settings } from '../execution/options.js';
import { noteSource, type Source } from './source.js';
import { isFeasible, verdictOf, type RuleResult } from './verdicts/verdict.js';

/** The result of `run`, `compare` or `replay`. Each list of rows is one of the CSV files, rule by rule. */
export interface Comparison {
  readonly command: 'run' | 'compare' | 'replay';
  readonly model: Model;
  /** As used, with whatever was found from the data. */
  readonly settings: Settings;
  readonly summary: readonly RuleRow[];
  readonly buffers: readonly BufferRow[];
  readonly replications: readonly ReplicationRow[];
  readonly timeline: readonly TimelineRow[];
  /** Empty in a model without teams. */
  readonly teams: readonly TeamRow[];
  /** Empty where the waits were not counted: see `percentiles`. */
  readonly waits: readonly WaitRow[];
  /** Null where none holds. A notice then says why. */
  readonly bound: LowerBound | null;
  /** The conclusion, in sentences. */
  readonly verdict: readonly string[];
  /** Warnings and limits that a reader should see. */
  readonly notices: readonly string[];
}

/**
 * Simulates one rule.
 * @throws InputError for a setting or a rule that does not suit the model.
 */
export async function run(model: Model, options: RunOptions = {}): Promise<Comparison> {
  checkOptionNames(options, ['rule']);
  model = trusted(model);
  return simulate('run', model, { ...options, rules: [options.rule ?? defaultRules(model)[0]] });
}

/**
 * Simulates several rules on the same demand.
 * @throws InputError for a setting or a rule that does not suit the model.
 */
export async function compare(model: Model, options: CompareOptions = {}): Promise<Comparison> {
  checkOptionNames(options, ['rules']);
  model = trusted(model);
  return simulate('compare', model, options);
}

/** Demand that really occurred, and where it came from. */
export interface Replay extends Pick<Source, 'files' | 'record'> {
  readonly history: History;
  readonly slots: number;
  readonly past?: Past;
  /** Adds a last row, `actual`. */
  readonly shipments?: Shipments;
  readonly notices?: readonly string[];
}

/** Runs recorded demand under several rules, once, with no warm-up. */
export async function compareOnHistory(model: Model, replay: Replay, options: CompareOptions): Promise<Comparison> {
  const once = { horizon: replay.slots, warmup: 0, replications: 1, estimator: 'sampled' } as const;
  return simulate('replay', model, { ...options, ...once }, replay);
}

async function simulate(
  command: Comparison['command'],
  model: Model,
  options: CompareOptions,
  replay?: Replay,
): Promise<Comparison> {
  const study: Study = {
    model,
    rules: await chooseRules(options.rules ?? defaultRules(model, { isReplay: replay !== undefined })),
    history: replay?.history,
    past: replay?.past,
  };
  const asked = { ...askedSettings(model, options), ...(replay && { precision: undefined }) };
  checkRules(study.rules, model);
  const { revisit } = forewarnings(model);
  if (revisit) options.onNotice?.(revisit);
  const recording = {
    changes: {},
    byBuffer: true,
    timeline: options.timeline ?? true,
    percentiles: options.percentiles || replay !== undefined,
  };
  // The threads end first, so that their memory is free for the bound and the rows.
  const measurement = await Runner.with(study, options, (runner) => measure(runner, model, asked, recording));
  const point = { model, asked, recording, shipments: replay?.shipments };
  const { settings, bound, results, notices, ...rows } = await resultOf(study, point, measurement);
  options.signal?.throwIfAborted();
  const { overload, ...others } = notices;
  const comparison: Comparison = {
    command,
    model,
    settings,
    summary: results.map(({ row }) => row),
    ...rows,
    replications: [],
    bound,
    verdict: verdictOf(model, results, settings, bound, rows.teams),
    notices: [
      overload,
      ...statefulNotices(study.rules, model),
      ...(replay?.notices ?? []),
      ...Object.values(others),
    ].filter((notice) => notice !== undefined),
  };
  provideRows(comparison, 'replications', rows.replications);
  noteSource(comparison, { study, asked, results, files: replay?.files, record: replay?.record });
  return comparison;
}

export interface PointResult extends Pick<
  Comparison,
  'settings' | 'bound' | 'buffers' | 'timeline' | 'teams' | 'waits'
> {
  readonly replications: Rows<ReplicationRow>;
  readonly results: readonly RuleResult[];
  readonly notices: Notices;
}

const ONE_HISTORY = 'This is one history, so the lower bound, which is for the model’s long run, does not apply to it.';

/** All of `compare`, or one point of a sweep. */
interface Point {
  readonly model: Model;
  readonly asked: AskedSettings;
  readonly recording: Recording;
  readonly shipments?: Shipments;
}

/** The study's rules on one model. */
export async function comparePoint(
  runner: Runner,
  model: Model,
  asked: AskedSettings,
  recording: Recording,
): Promise<PointResult> {
  return resultOf(runner.study, { model, asked, recording }, await measure(runner, model, asked, recording));
}

async function resultOf(
  study: Study,
  { model, asked, recording, shipments }: Point,
  measurement: Measurement,
): Promise<PointResult> {
  const { settings, samples: simulated } = measurement;
  const ruleNames = study.rules.map(({ name }) => name);
  const [rules, samples] = shipments
    ? [
        [...ruleNames, ACTUAL],
        [...simulated, actualSample(model, simulated[0].spec, shipments)],
      ]
    : [ruleNames, simulated];
  const isReplay = study.history !== undefined;
  await pause();
  const overload = overloadSentence(model);
  const found = isReplay ? ONE_HISTORY : overload ? undefined : boundOrReason(model);
  const bound = typeof found === 'object' ? found : null;
  await pause();

  const rowsOf = <Row>(rows: (rule: string, sample: Sample, model: Model) => Row[]): Row[] =>
    samples.flatMap((sample, at) => rows(rules[at], sample, model));
  const timeline = recording.timeline || isReplay ? rowsOf(timelineRows) : [];
  const plain = samples.map((sample, at): RuleResult => {
    const row = ruleRow(rules[at], sample, samples[0], model, bound?.cost ?? null);
    return { row, cost: row.cost_per_slot, costs: sample.costs, isGrowing: isGrowing(model, sample) };
  });
  const results = isReplay ? withBlocks(plain, timeline) : plain;
  const usesIndex = rules.some((rule) => traitsOfRule(rule).usesIndex) || mappingOf(model).noBound;
  return {
    settings,
    bound,
    results,
    buffers: recording.byBuffer ? rowsOf(bufferRows) : [],
    replications: joinedRows(samples.map((sample, at) => replicationRows(rules[at], sample))),
    timeline: recording.timeline ? timeline : [],
    teams: rowsOf(teamRows).filter(({ rule }) => rule !== ACTUAL),
    waits: rowsOf(waitRows),
    notices: {
      overload: overload && `Warning: ${overload}`,
      ...forewarnings(model),
      ...(isReplay ? {} : longRunNotices(model, asked, measurement, results)),
      approximate: usesIndex ? approximateNotice(model) : undefined,
      bound: typeof found === 'string' ? found : found && shortRunNotice(results.filter(isFeasible), found.cost),
      looseBound: bound?.loose,
      ...bufferNotices(model, ruleNames, simulated, isReplay),
    },
  };
}

function longRunNotices(
  model: Model,
  asked: AskedSettings,
  measurement: Measurement,
  results: readonly RuleResult[],
): Notices {
  return {
    unsettled: unsettledWarning(model, results, measurement.settings),
    partCycle: partCycleWarning(model, measurement.settings, results),
    load: cappedLoadNotice(model),
    ...runNotices(asked, measurement),
    fitted: fittedNotice(model),
  };
}

/** A replay's results, each with its costs through time and the interval that those give. */
function withBlocks(results: readonly RuleResult[], timeline: readonly TimelineRow[]): RuleResult[] {
  const series = results.map(({ row }) => seriesOf(row, timeline));
  return results.map(({ row, ...result }, at) => {
    const { margin } = blockExcess(series[at], series[0]);
    const [excess_low, excess_high] = [-1, 1].map((side) =>
      margin === null ? null : row.excess_per_slot + side * margin,
    );
    return { ...result, series: series[at], row: { ...row, excess_low, excess_high } };
  });
}
