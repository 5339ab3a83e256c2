import { Queue, Worker } from 'bullmq';
import { InputError } from '../../input/input-error.js';
import type { Job } from '../job.js';
import type { Link } from './link.js';
import { BULLMQ_OPTIONS, LOCKS, type Message } from './protocol.js';
import type { Store } from './store.js';

/** Those of BullMQ's keys that are in use here and have no expiry of their own. */
const LASTING_KEYS = ['wait', 'active', 'stalled', 'marker', 'id', 'meta', 'events'];

/** Told how many of a job's slots have been run. A job that is redone starts again from 0. */
export type OnProgress = (slots: number) => void;

interface SentJob {
  readonly onProgress: OnProgress;
  readonly settle: (error?: Error) => void;
}

/** A study's own BullMQ queue, from the coordinator's side. */
export class Dispatch {
  private readonly queue: Queue<Job>;
  /** Takes no jobs. It alone looks for stalled ones, because that writes keys, and must stop before they are cleared. */
  private readonly overseer: Worker;
  private readonly awaited = new Map<string, SentJob>();
  private sent = 0;
  private missing: string[] = [];
  private isClosed = false;

  constructor(
    private readonly link: Link,
    private readonly store: Store,
  ) {
    const options = { ...BULLMQ_OPTIONS, connection: link.bulk };
    this.queue = new Queue(store.id, {
      ...options,
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
      streams: { events: { maxLen: 100 } },
    });
    this.overseer = new Worker(store.id, null, { ...options, ...LOCKS, autorun: false });
    // The link reports what goes wrong with the connection.
    this.queue.on('error', () => {});
    this.overseer.on('error', () => {});
    void this.overseer.startStalledCheckTimer();
    link.every(1000, () => this.renewKeys());
    link.signal.addEventListener('abort', () => void this.close());
  }

  /** Resolves when a worker has saved the job's result under `fingerprint`. */
  async send(job: Job, fingerprint: string, onProgress: OnProgress): Promise<void> {
    this.link.signal.throwIfAborted();
    const jobId = `job-${++this.sent}`;
    const settled = new Promise<Error | undefined>((settle) => this.awaited.set(jobId, { onProgress, settle }));
    await this.queue.add(fingerprint, job, { jobId });
    await this.store.renew([jobId, ...LASTING_KEYS].map(this.queue.toKey));
    const error = await settled;
    if (error) throw error;
  }

  hear(message: Message): void {
    if (message.kind === 'presence') {
      for (const [jobId, slots] of Object.entries(message.progress ?? {})) this.awaited.get(jobId)?.onProgress(slots);
    } else if (message.kind !== 'failure') {
      this.awaited.get(message.job)?.settle(message.kind === 'faults' ? new InputError(message.faults) : undefined);
      this.awaited.delete(message.job);
    }
  }

  async close(): Promise<void> {
    this.isClosed = true;
    for (const { settle } of this.awaited.values()) settle(new Error('The queue was closed.'));
    this.awaited.clear();
    await Promise.allSettled([this.overseer.close(true), this.queue.close()]);
  }

  /** BullMQ lets nothing expire, and would not notice a job that is gone. */
  private async renewKeys(): Promise<void> {
    if (this.isClosed) return;
    const needed = new Set([this.store.studyKey, ...[...this.awaited.keys()].map(this.queue.toKey)]);
    const absent = await this.store.renew([...needed, this.store.resultsKey, ...LASTING_KEYS.map(this.queue.toKey)]);
    // Twice in a row, because a job that has just finished is gone too.
    if (!this.isClosed && absent.some((key) => needed.has(key) && this.missing.includes(key)))
      throw keysLost(this.link);
    this.missing = absent;
  }
}

export function keysLost({ address }: Link): Error {
  return new Error(
    `Redis at ${address.shown} has lost this study's keys: it was flushed, or evicts keys. Set its maxmemory-policy to noeviction, and run the command again.`,
  );
}
