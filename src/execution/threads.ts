import { InputError } from '../input/input-error.js';
import { originOf } from '../model/origin.js';
import { inlineExecutor, type Executor, type OnSlots } from './executor.js';
import type { Job, Study } from './job.js';
import { Pool } from './pool.js';
import type { ThreadData, ThreadResult } from './thread.js';

type Lane = (job: Job) => Promise<Float64Array>;

/** Jobs under way for each thread: some to spare, so that none waits while results are taken in order. */
const JOBS_AHEAD = 5;

/**
 * Runs jobs on several threads. This one is among them, as it has the model already and need not start. Not so with a
 * rule of the user's, which may hang, and must then leave this thread free to hear Ctrl-C.
 */
export function threadExecutor(study: Study, threads: number, onSlots: OnSlots): Executor {
  const { model, rules } = study;
  const here = rules.some(({ own }) => own) ? undefined : inlineExecutor(study, onSlots);
  const workers = here ? threads - 1 : threads;
  const workerData: ThreadData = {
    definition: originOf(model).definition,
    rules: rules.map(({ name, file }) => file ?? name),
  };
  const pool = new Pool<Job, ThreadResult>({ entry: 'local', threads: workers, workerData, onSlots });
  const onWorker: Lane = async (job) => {
    const result = await pool.run(job);
    if (result instanceof Float64Array) return result;
    throw new InputError(result.faults);
  };
  const lanes = Array.from({ length: workers }, () => onWorker);
  if (here) lanes.push((job) => here.run(job));
  return {
    lanes: JOBS_AHEAD * threads,
    run: onFirstFree(lanes),
    async close(finished) {
      await here?.close(finished);
      await pool.close();
    },
  };
}

/** Gives each job, in turn, to the first lane that is free. */
function onFirstFree(free: Lane[]): Lane {
  const waiting: ((lane: Lane) => void)[] = [];
  return async (job) => {
    const lane = free.shift() ?? (await new Promise<Lane>((resolve) => waiting.push(resolve)));
    try {
      return await lane(job);
    } finally {
      if (waiting.length > 0) waiting.shift()!(lane);
      else free.push(lane);
    }
  };
}
