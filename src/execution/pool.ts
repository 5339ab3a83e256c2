import { Piscina } from 'piscina';

export interface PoolOptions {
  /** What the threads run, by its name in thread-entry.cts. */
  readonly entry: 'local' | 'queued';
  readonly threads: number;
  /** Copied to each thread, once. */
  readonly workerData?: unknown;
  /** Told of the slots that a thread reports. */
  readonly onSlots?: (slots: number) => void;
  /** After this long without a task the threads end, and their memory is free until the next. Default: they stay. */
  readonly idleMs?: number;
}

/** A fixed number of threads, which take tasks in turn. They start with the first task. */
export class Pool<Task, Result> {
  private piscina?: Piscina<Task, Result>;
  private underWay = 0;
  private idleTimer?: NodeJS.Timeout;
  private isClosed = false;

  constructor(private readonly options: PoolOptions) {}

  /** `signal` ends the thread that has the task, however busy it is. */
  async run(task: Task, signal?: AbortSignal): Promise<Result> {
    signal?.throwIfAborted();
    if (this.isClosed) throw new Error('The run was stopped.');
    clearTimeout(this.idleTimer);
    this.underWay++;
    try {
      return await (this.piscina ??= this.startThreads()).run(task, { signal });
    } finally {
      const { idleMs } = this.options;
      if (--this.underWay === 0 && idleMs) this.idleTimer = setTimeout(() => void this.endThreads(), idleMs).unref();
    }
  }

  /** Ends the threads for good, and fails the tasks under way. */
  close(): Promise<void> {
    this.isClosed = true;
    return this.endThreads();
  }

  private async endThreads(): Promise<void> {
    const { piscina } = this;
    this.piscina = undefined;
    await piscina?.destroy();
  }

  private startThreads(): Piscina<Task, Result> {
    const { entry, threads, workerData, onSlots = () => {} } = this.options;
    const piscina = new Piscina<Task, Result>({
      filename: new URL('../../dist/execution/thread-entry.cjs', import.meta.url).href,
      name: entry,
      // Of a fixed size, because Piscina replaces an ended thread only up to minThreads, even with tasks waiting.
      minThreads: threads,
      maxThreads: threads,
      // Waiting on the event loop, not in Atomics.wait, lets a rule's own console output through.
      atomics: 'disabled',
      workerData,
    });
    // A thread that fails rejects its task, which is where the failure is reported.
    return piscina.on('message', onSlots).on('error', () => {});
  }
}
