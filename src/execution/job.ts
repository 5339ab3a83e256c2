// The unit of work. Every executor runs it through runJob, which is why they all give the same bytes.
import { tryChanges, type Changes } from '../model/changes.js';
import { onceFor, type Model } from '../model/records.js';
import { preparedRule, type ChosenRule } from '../rules/choice.js';
import { advance } from '../simulation/advance.js';
import type { History, Past } from '../model/history.js';
import { Engine } from '../simulation/engine.js';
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

/** Some replications of one rule. Plain data. */
export interface Job extends RunSpec {
  /** A place in the study's rules. */
  readonly rule: number;
  /** The first replication, from 1. */
  readonly first: number;
  readonly count: number;
}

/**
 * Where the parts of one replication's outcome begin: its tally at 0, its cumulative costs, each team's slots of work,
 * and any tallies by buffer. A job's result is its outcomes, and then the counts of all their waits.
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

/** `onSlots` is told of slots as they are run, and may throw to stop the job. */
export async function runJob(study: Study, job: Job, onSlots: (slots: number) => void): Promise<Float64Array> {
  const model = modelAt(study.model, job.changes);
  const rule = await preparedRule(study.rules[job.rule], model);
  const { seed, estimator, points } = job;
  const places = outcomePlaces(job, model);
  const outcomes = new Float64Array(places.size * job.count);
  const waits = job.percentiles ? new WaitCounts(model.buffers.size) : undefined;
  const stops = Array.from({ length: points + 1 }, (_, point) => slotOfPoint(job, point));
  for (let done = 0; done < job.count; done++) {
    const outcome = outcomes.subarray(done * places.size, (done + 1) * places.size);
    const engine = new Engine(model, rule, {
      seed,
      estimator,
      replication: job.first + done,
      history: study.history,
      past: study.past,
      waits,
    });
    await advance(engine, stops, onSlots, (point) => {
      if (point === 0) return engine.beginMeasuring();
      const tally = engine.tally(point === points && job.byBuffer ? outcome.subarray(places.buffers) : undefined);
      outcome.set(tally);
      outcome[places.timeline + point - 1] = tally[TALLY.cost];
    });
    if (model.teams.size > 0) outcome.set(engine.floor!.crew!.busy, places.teams);
  }
  return waits ? joined(outcomes, waits.pack()) : outcomes;
}

function joined(first: Float64Array, second: readonly number[]): Float64Array {
  const both = new Float64Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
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
