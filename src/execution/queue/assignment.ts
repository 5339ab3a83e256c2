import { setMaxListeners } from 'node:events';
import { Worker, type Job as QueuedJob } from 'bullmq';
import { counted } from '../../text/wording.js';
import { isRefusal, type Link } from './link.js';
import { BULLMQ_OPTIONS, LOCKS, tell, type LiveStudy, type Message } from './protocol.js';
import { Store } from './store.js';
import type { Task, TaskResult } from './thread.js';

/** What a worker's assignments share. */
export interface Workshop {
  readonly link: Link;
  readonly name: string;
  readonly threads: number;
  readonly notice: (message: string) => void;
  readonly runTask: (task: Omit<Task, 'liveIds'>, signal: AbortSignal) => Promise<TaskResult>;
}

/** A study's id, short enough to read. */
export const labelOf = ({ id }: LiveStudy): string => id.slice(-8);

/** One worker's part in one study. */
export class Assignment {
  private readonly store: Store;
  private readonly taker: Worker<unknown>;
  private readonly jobs = new AbortController();
  private readonly underWay = new Map<string, Float64Array>();
  private packedStudy?: Promise<Uint8Array>;
  private jobsDone = 0;
  private hasFailed = false;
  private isStopping = false;

  constructor(
    private readonly workshop: Workshop,
    private readonly study: LiveStudy,
  ) {
    const { link, threads, notice } = workshop;
    setMaxListeners(0, this.jobs.signal);
    this.store = new Store(link.bulk, study.id);
    this.taker = new Worker(study.id, (job) => this.take(job).catch((error: Error) => this.fail(error.message)), {
      ...BULLMQ_OPTIONS,
      ...LOCKS,
      connection: link.control,
      concurrency: threads,
      skipStalledCheck: true,
      // Its wait after a lost connection outlasts `close`, and would keep the program from ending.
      runRetryDelay: 200,
    });
    // `take` never rejects, so BullMQ fails only a job that has stalled too often.
    this.taker.on('failed', () =>
      this.fail(`a job was lost ${LOCKS.maxStalledCount + 1} times with its worker. Check the workers' memory.`),
    );
    // Its other errors are about a job that has gone to another worker, or with its study.
    this.taker.on('error', (error) => isRefusal(error) && this.fail(error.message));
    // BullMQ opens one more connection. Without it, this worker would seem present and take nothing.
    this.taker.waitUntilReady().catch((error: Error) => this.isStopping || link.lose(error));
    notice(`Study ${labelOf(study)}: joined.`);
  }

  /** The slots run so far, by job. */
  get progress(): Record<string, number> {
    return Object.fromEntries([...this.underWay].map(([jobId, slots]) => [jobId, slots[0]]));
  }

  /** Drops the jobs under way, which BullMQ will find stalled. */
  async stop(): Promise<void> {
    this.isStopping = true;
    // In this order, or BullMQ would take a dropped job for a finished one.
    await this.taker.close(true);
    this.jobs.abort();
  }

  /** For when the coordinator has gone. If it was killed, it has left its queue behind. */
  async finish(): Promise<void> {
    await this.stop();
    await this.store.clear({ keepResults: true });
    this.workshop.notice(`Study ${labelOf(this.study)}: ended, after ${counted(this.jobsDone, 'job')} here.`);
  }

  private async take({ id, name: fingerprint, data: job }: QueuedJob<unknown>): Promise<void> {
    const slots = new Float64Array(new SharedArrayBuffer(Float64Array.BYTES_PER_ELEMENT));
    this.underWay.set(id!, slots);
    try {
      const study = await (this.packedStudy ??= this.fetchStudy());
      const result = await this.workshop.runTask({ studyId: this.study.id, study, job, slots }, this.jobs.signal);
      if ('faults' in result) {
        this.workshop.notice(`Study ${labelOf(this.study)}: ${result.faults[0].message}`);
        return await this.tell({ kind: 'faults', job: id!, faults: [...result.faults] });
      }
      await this.store.saveResult(fingerprint, result);
      this.jobsDone++;
      await this.tell({ kind: 'done', job: id! });
    } finally {
      this.underWay.delete(id!);
    }
  }

  private async fetchStudy(): Promise<Uint8Array> {
    const bytes = await this.store.study();
    if (!bytes) throw new Error('the model is no longer in Redis.');
    const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
    shared.set(bytes);
    return shared;
  }

  /** Tells the coordinator, which then ends the study. */
  private fail(reason: string): void {
    const { link, name, notice } = this.workshop;
    if (this.hasFailed || this.isStopping || link.signal.aborted) return;
    this.hasFailed = true;
    notice(`Study ${labelOf(this.study)}: failed: ${reason}`);
    this.tell({ kind: 'failure', worker: name, reason }).catch((error: unknown) => link.end(error));
  }

  private tell(message: Message): Promise<void> {
    return tell(this.workshop.link.control, this.study, message);
  }
}
