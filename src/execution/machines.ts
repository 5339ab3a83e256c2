// The door to queue/. What lies behind it needs the optional packages, so nothing of theirs is loaded or named before it.
import { InputError } from '../input/input-error.js';
import { quote } from '../text/wording.js';
import type { Executor, OnSlots } from './executor.js';
import type { Study } from './job.js';
import { parseAddress } from './queue/address.js';
import { checkNames } from '../input/option-names.js';
import type { SimulationOptions } from './options.js';
import { threadCount } from './thread-count.js';

export interface WorkerOptions {
  /** The `redis://` address that the studies are given. */
  readonly queue: string;
  /** The most jobs at once, over all studies. Default: all cores. */
  readonly threads?: number;
  /** Told when the worker is ready, and of each study that it joins, refuses or leaves. */
  readonly onNotice?: (message: string) => void;
  /** Stops the worker. Other workers redo the jobs that it had under way. */
  readonly signal?: AbortSignal;
}

/**
 * Runs the jobs of every study on a queue, and resolves once `signal` has stopped it. Needs the packages bullmq and ioredis.
 * @throws InputError for a bad option; Error if Redis cannot be reached, or is lost.
 */
export async function runWorker(options: WorkerOptions): Promise<void> {
  const address = parseAddress(options?.queue);
  checkNames(options, ['queue', 'threads', 'onNotice', 'signal']);
  const { signal, onNotice: notice = () => {} } = options;
  const threads = threadCount(options.threads);
  await loadPeers();
  const { work } = await import('./queue/worker.js');
  await work(address, { threads, notice, signal });
}

/** Runs jobs on the workers at `options.queue`. It resolves once one of them is there. */
export async function queueExecutor(study: Study, options: SimulationOptions, onSlots: OnSlots): Promise<Executor> {
  const address = parseAddress(options.queue);
  const own = study.rules.find(({ own }) => own);
  if (own) {
    throw new InputError(
      `The rule ${quote(own.name)} is your own code, and a queue carries only data. Leave out that rule, or run without --queue.`,
    );
  }
  if (study.history) throw new InputError('A replay runs on one machine. Leave out --queue.');
  await loadPeers();
  const { coordinate } = await import('./queue/coordinator.js');
  return coordinate(address, study, options, onSlots);
}

async function loadPeers(): Promise<void> {
  try {
    await Promise.all([import('bullmq'), import('ioredis')]);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new Error(
      'A queue needs the optional packages bullmq and ioredis. Install them beside backorder-sim: npm install bullmq@6 ioredis@6',
      { cause: error },
    );
  }
}
