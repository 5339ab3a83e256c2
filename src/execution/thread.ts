// What a worker thread runs.
import { parentPort } from 'node:worker_threads';
import { workerData } from 'piscina';
import { InputError, type Fault } from '../input/input-error.js';
import { restoredModel } from '../model/build.js';
import type { ModelDefinition } from '../model/schema.js';
import { chooseRules } from '../rules/choice.js';
import { runJob, type Job, type Study } from './job.js';

export interface ThreadData {
  readonly definition: ModelDefinition;
  /** Names, or the paths of the user's own. */
  readonly rules: readonly string[];
}

/** An error would lose its class on the way back, so bad input returns as data. */
export type ThreadResult = Float64Array | { readonly faults: readonly Fault[] };

const REPORT_MS = 100;
let study: Study | undefined;
let [unreported, lastReport] = [0, 0];

function report(slots: number): void {
  unreported += slots;
  if (performance.now() - lastReport < REPORT_MS) return;
  parentPort!.postMessage(unreported);
  [unreported, lastReport] = [0, performance.now()];
}

export default async function work(job: Job): Promise<ThreadResult> {
  const { definition, rules } = workerData as ThreadData;
  try {
    study ??= { model: restoredModel(definition), rules: await chooseRules(rules) };
    return await runJob(study, job, report);
  } catch (error) {
    if (error instanceof InputError) return { faults: error.faults };
    throw error;
  }
}
