import { Piscina } from 'piscina';
import { InputError } from '../input/input-error.js';
import { originOf } from '../model/origin.js';
import type { Executor, OnSlots } from './executor.js';
import type { Job, Study } from './job.js';
import type { ThreadData, ThreadResult } from './thread.js';

/** Runs jobs on worker threads. Each is sent the model once, as plain data. */
export function threadExecutor({ model, rules }: Study, threads: number, onSlots: OnSlots): Executor {
  const workerData: ThreadData = {
    definition: originOf(model).definition,
    rules: rules.map(({ name, file }) => file ?? name),
  };
  const pool = new Piscina<Job, ThreadResult>({
    filename: new URL('../../dist/execution/thread-entry.cjs', import.meta.url).href,
    name: 'local',
    minThreads: threads,
    maxThreads: threads,
    // Waiting on the event loop, not in Atomics.wait, lets a rule's own console output through.
    atomics: 'disabled',
    workerData,
  });
  pool.on('message', onSlots);
  // A thread that fails rejects its job, which is where the failure is reported.
  pool.on('error', () => {});
  return {
    // Some to spare, so that no thread waits while results are taken in order.
    lanes: 3 * threads,
    async run(job) {
      const result = await pool.run(job);
      if (result instanceof Float64Array) return result;
      throw new InputError(result.faults);
    },
    close: () => pool.destroy(),
  };
}
