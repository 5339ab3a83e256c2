import { mappingOf } from '../bandit/mapping.js';
import { pause } from '../input/pause.js';
import { trusted } from '../model/origin.js';
import type { Model } from '../model/records.js';
import { checkRules, chooseRules, defaultRules } from '../rules/choice.js';
import { traitsOfRule } from '../rules/table.js';
import type { History, Past } from '../model/history.js';
import { boundOrReason, type LowerBound } from '../bandit/bound.js';
import type { Study } from '../execution/job.js';
import { measure, type Recording } from './measure.js';
import { approximateNotice, bufferNotices, runNotices, shortRunNotice, type Notices } from './verdicts/notices.js';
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
  const recording = {
    changes: {},
    byBuffer: true,
    timeline: options.timeline ?? true,
    percentiles: options.percentiles || replay !== undefined,
  };
  const { settings, bound, results, notices, ...rows } = await Runner.with(study, options, (runner) =>
    comparePoint(runner, model, asked, recording),
  );
  const comparison: Comparison = {
    command,
    model,
    settings,
    summary: results.map(({ row }) => row),
    ...rows,
    bound,
    verdict: verdictOf(model, results, settings, bound),
    notices: [...(replay?.notices ?? []), ...Object.values(notices).filter((notice) => notice !== undefined)],
  };
  noteSource(comparison, { study, asked, files: replay?.files, record: replay?.record });
  return comparison;
}

export interface PointResult extends Pick<
  Comparison,
  'settings' | 'bound' | 'buffers' | 'replications' | 'timeline' | 'teams' | 'waits'
> {
  readonly results: readonly RuleResult[];
  readonly notices: Notices;
}

const ONE_HISTORY =
  'This is one history, so there is no interval and a small difference may be chance. The lower bound does not apply to it.';

/** The study's rules on one model: all of `compare`, or one point of a sweep. */
export async function comparePoint(
  runner: Runner,
  model: Model,
  asked: AskedSettings,
  recording: Recording,
): Promise<PointResult> {
  const measurement = await measure(runner, model, asked, recording);
  const { samples, settings } = measurement;
  const rules = runner.study.rules.map(({ name }) => name);
  const isReplay = runner.study.history !== undefined;
  await pause();
  const found = isReplay ? ONE_HISTORY : boundOrReason(model);
  const bound = typeof found === 'string' ? null : found;
  await pause();
  const usesIndex = rules.some((rule) => traitsOfRule(rule).usesIndex) || mappingOf(model).noBound;
  const results = samples.map((sample, at) => {
    const row = ruleRow(rules[at], sample, samples[0], model, bound?.cost ?? null);
    return { row, cost: row.cost_per_slot, costs: sample.costs };
  });
  return {
    settings,
    bound,
    results,
    buffers: recording.byBuffer ? samples.flatMap((sample, at) => bufferRows(rules[at], sample, model)) : [],
    replications: samples.flatMap((sample, at) => replicationRows(rules[at], sample)),
    timeline: recording.timeline ? samples.flatMap((sample, at) => timelineRows(rules[at], sample)) : [],
    teams: samples.flatMap((sample, at) => teamRows(rules[at], sample, model)),
    waits: samples.flatMap((sample, at) => waitRows(rules[at], sample)),
    notices: {
      ...(isReplay ? {} : runNotices(asked, measurement)),
      approximate: usesIndex ? approximateNotice(model) : undefined,
      bound: typeof found === 'string' ? found : shortRunNotice(results.filter(isFeasible), found.cost),
      ...bufferNotices(model, rules, samples, isReplay),
    },
  };
}
