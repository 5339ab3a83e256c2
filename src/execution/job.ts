// The unit of work. Every executor runs it through runJob, which is why they all give the same bytes.
import { tryChanges, type Changes } from '../model/changes.js';
import { onceFor, type Model } from '../model/records.js';
import { preparedRule, type ChosenRule } from '../rules/choice.js';
import type { PreparedRule } from '../rules/rule.js';
import { advance } from '../simulation/advance.js';
import type { History, Past } from '../model/history.js';
import type { Engine } from '../simulation/engine.js';
import { CrowdedError, Lockstep } from '../simulation/lockstep.js';
import { TALLY, tallySizeOf } from '../simulation/tally.js';
import { WaitCounts } from '../simulation/wait-counts.js';
import type { Settings } from './options.js';

/** What all jobs of a command share. An executor sends it once. */
export interface Study {
  readonly model: Model;
  readonly rules: readonly ChosenRule[];
  /** Recorded demand, for a replay. */
  readonly history?: History;
  readonly past?: Past;
}

/** What each replication does and records. */
export interface RunSpec extends Omit<Settings, 'replications' | 'precision'> {
  /** From the study's model to this point of a sweep. */
  readonly changes: Changes;
  /** At how many evenly spaced slots the cumulative cost is noted. The last ends the run. */
  readonly points: number;
  /** Whether each buffer's own tally is wanted. */
  readonly byBuffer: boolean;
  /** Whether the waits of the cleared units are counted. */
  readonly percentiles?: boolean;
}

/** Some replications of one rule, or of a few on the same demand. Plain data. */
export interface Job extends RunSpec {
  /** A place in the study's rules. */
  readonly rule: number;
  /** How many of the rules from there on. Default 1. */
  readonly rules?: number;
  /** The first replication, from 1. */
  readonly first: number;
  readonly count: number;
}

/**
 * Where the parts of one replication's outcome begin: its tally at 0, its cumulative costs, each team's slots of work,
 * and any tallies by buffer. A rule's result is its outcomes, and then the counts of all their waits.
 */
export interface OutcomePlaces {
  readonly timeline: number;
  readonly teams: number;
  readonly buffers: number;
  readonly size: number;
}

export function outcomePlaces({ points, byBuffer }: RunSpec, model: Model): OutcomePlaces {
  const timeline = tallySizeOf(model);
  const buffers = timeline + points + model.teams.size;
  return {
    timeline,
    teams: timeline + points,
    buffers,
    size: buffers + (byBuffer ? model.buffers.size * timeline : 0),
  };
}

/** The slot of a point, numbered from 1. */
export function slotOfPoint({ warmup, horizon, points }: RunSpec, point: number): number {
  return warmup + Math.round((horizon * point) / points);
}

/** A job's result is its rules' results, and then their lengths. */
export function resultsByRule(result: Float64Array, { rules = 1 }: Job): Float64Array[] {
  let end = 0;
  return Array.from(result.subarray(-rules), (length) => result.subarray(end, (end += length)));
}

/** `onSlots` is told of slots as they are run, and may throw to stop the job. */
export async function runJob(study: Study, job: Job, onSlots: (slots: number) => void): Promise<Float64Array> {
  const model = modelAt(study.model, job.changes);
  const rules: PreparedRule[] = [];
  for (const rule of study.rules.slice(job.rule, job.rule + (job.rules ?? 1)))
    rules.push(await preparedRule(rule, model));
  try {
    return joined(await runRules(study, model, rules, job, onSlots));
  } catch (error) {
    if (!(error instanceof CrowdedError)) throw error;
    const results: Recorded[] = [];
    for (const rule of rules) results.push(...(await runRules(study, model, [rule], job, onSlots)));
    return joined(results);
  }
}

/** What one rule's replications leave. */
interface Recorded {
  readonly outcomes: Float64Array;
  readonly waits?: WaitCounts;
}

async function runRules(
  { history, past }: Study,
  model: Model,
  rules: readonly PreparedRule[],
  job: Job,
  onSlots: (slots: number) => void,
): Promise<Recorded[]> {
  const { seed, estimator, points } = job;
  const places = outcomePlaces(job, model);
  const records = rules.map((rule) => ({
    rule,
    outcomes: new Float64Array(places.size * job.count),
    waits: job.percentiles ? new WaitCounts(model.buffers.size) : undefined,
  }));
  const stops = Array.from({ length: points + 1 }, (_, point) => slotOfPoint(job, point));
  const onSteps = (slots: number): void => onSlots(slots * rules.length);
  for (let done = 0, at = 0; done < job.count; done++, at += places.size) {
    const options = { seed, estimator, replication: job.first + done, history, past };
    const lockstep = new Lockstep(model, records, options, stops[points]);
    await advance(lockstep, stops, onSteps, (point) => {
      for (const [rule, engine] of lockstep.engines.entries()) {
        const { outcomes } = records[rule];
        if (point === 0) engine.beginMeasuring();
        else if (point < points) outcomes[at + places.timeline + point - 1] = engine.cost();
        else recordEnd(engine, outcomes.subarray(at, at + places.size), places);
      }
    });
  }
  return records;
}

function recordEnd(engine: Engine, outcome: Float64Array, { teams, buffers, size }: OutcomePlaces): void {
  outcome.set(engine.tally(buffers < size ? outcome.subarray(buffers) : undefined));
  // The last point of the timeline.
  outcome[teams - 1] = outcome[TALLY.cost];
  if (teams < buffers) outcome.set(engine.floor!.crew!.busy, teams);
}

function joined(records: readonly Recorded[]): Float64Array {
  const parts = records.map(({ outcomes, waits }) => ({ outcomes, waits: waits?.pack() ?? [] }));
  const lengths = parts.map(({ outcomes, waits }) => outcomes.length + waits.length);
  const result = new Float64Array(lengths.reduce((sum, length) => sum + length, lengths.length));
  let at = 0;
  for (const part of [...parts.flatMap(({ outcomes, waits }) => [outcomes, waits]), lengths]) {
    result.set(part, at);
    at += part.length;
  }
  return result;
}

const RECENT_POINTS = 3;
const recentPointsOf = onceFor<Model, Map<string, Model>>(() => new Map());

/** A sweep's point. The last few are kept, with their tables, since jobs come point by point. */
export function modelAt(model: Model, changes: Changes): Model {
  const [recent, key] = [recentPointsOf(model), JSON.stringify(changes)];
  if (key === '{}') return model;
  if (!recent.has(key)) recent.set(key, tryChanges(model, changes).model);
  if (recent.size > RECENT_POINTS) recent.delete(recent.keys().next().value!);
  return recent.get(key)!;
}
