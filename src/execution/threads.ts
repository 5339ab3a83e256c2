import { InputError } from '../input/input-error.js';
import { originOf } from '../model/origin.js';
import type { Executor, OnSlots } from './executor.js';
import type { Job, Study } from './job.js';
import { Pool } from './pool.js';
import type { ThreadData, ThreadResult } from './thread.js';

/** Runs jobs on worker threads. Each is sent the model once, as plain data. */
export function threadExecutor({ model, rules }: Study, threads: number, onSlots: OnSlots): Executor {
  const workerData: ThreadData = {
    definition: originOf(model).definition,
    rules: rules.map(({ name, file }) => file ?? name),
  };
  const pool = new Pool<Job, ThreadResult>({ entry: 'local', threads, workerData, onSlots });
  return {
    // Some to spare, so that no thread waits while results are taken in order.
    lanes: 3 * threads,
    async run(job) {
      const result = await pool.run(job);
      if (result instanceof Float64Array) return result;
      throw new InputError(result.faults);
    },
    close: () => pool.close(),
  };
}
