// The unit of work. Every executor runs it through runJob, which is why they all give the same bytes.
import { tryChanges, type Changes } from '../model/changes.js';
import { onceFor, type Model } from '../model/records.js';
import { preparedRule, type ChosenRule } from '../rules/choice.js';
import { advance } from '../simulation/advance.js';
import type { History } from '../simulation/demand.js';
import { Engine } from '../simulation/engine.js';
import { TALLY, TALLY_SIZE } from '../simulation/tally.js';
import type { Settings } from './options.js';

/** What all jobs of a command share. An executor sends it once. */
export interface Study {
  readonly model: Model;
  readonly rules: readonly ChosenRule[];
  /** Recorded demand, for a replay. */
  readonly history?: History;
}

/** What each replication does and records. */
export interface RunSpec extends Omit<Settings, 'replications' | 'precision'> {
  /** From the study's model to this point of a sweep. */
  readonly changes: Changes;
  /** At how many evenly spaced slots the cumulative cost is noted. The last ends the run. */
  readonly points: number;
  /** Whether each buffer's own tally is wanted. */
  readonly byBuffer: boolean;
}

/** Some replications of one rule. Plain data. */
export interface Job extends RunSpec {
  /** A place in the study's rules. */
  readonly rule: number;
  /** The first replication, from 1. */
  readonly first: number;
  readonly count: number;
}

/** The numbers of one replication in a job's result: its tally, its cumulative costs, and any tallies by buffer. */
export function outcomeSize({ points, byBuffer }: RunSpec, buffers: number): number {
  return TALLY_SIZE + points + (byBuffer ? buffers * TALLY_SIZE : 0);
}

/** The slot of a point, numbered from 1. */
export function slotOfPoint({ warmup, horizon, points }: RunSpec, point: number): number {
  return warmup + Math.round((horizon * point) / points);
}

/** `onSlots` is told of slots as they are run, and may throw to stop the job. */
export async function runJob(study: Study, job: Job, onSlots: (slots: number) => void): Promise<Float64Array> {
  const model = modelAt(study.model, job.changes);
  const policy = await preparedRule(study.rules[job.rule], model);
  const size = outcomeSize(job, model.buffers.size);
  const outcomes = new Float64Array(size * job.count);
  for (let done = 0; done < job.count; done++) {
    const outcome = outcomes.subarray(done * size, (done + 1) * size);
    const { seed, estimator, points } = job;
    const engine = new Engine(model, policy, {
      seed,
      estimator,
      replication: job.first + done,
      history: study.history,
    });
    const stops = Array.from({ length: points + 1 }, (_, point) => slotOfPoint(job, point));
    await advance(engine, stops, onSlots, (point) => {
      if (point === 0) return engine.beginMeasuring();
      const tally = engine.tally(point === points && job.byBuffer ? outcome.subarray(TALLY_SIZE + points) : undefined);
      outcome.set(tally);
      outcome[TALLY_SIZE + point - 1] = tally[TALLY.cost];
    });
  }
  return outcomes;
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
