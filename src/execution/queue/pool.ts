import { Piscina } from 'piscina';
import type { Task, TaskResult } from './thread.js';

/** After this long without a job the threads end, and the memory of their models is free again. */
const IDLE_MS = 30_000;

/** A worker's threads, which take the jobs of all its studies in turn. */
export class Pool {
  private piscina?: Piscina<Task, TaskResult>;
  private underWay = 0;
  private idleTimer?: NodeJS.Timeout;

  constructor(
    private readonly file: URL,
    private readonly threads: number,
  ) {}

  /** `signal` ends the thread that has the task, however busy it is. */
  async run(task: Task, signal: AbortSignal): Promise<TaskResult> {
    signal.throwIfAborted();
    clearTimeout(this.idleTimer);
    this.underWay++;
    try {
      return await (this.piscina ??= this.start()).run(task, { signal });
    } finally {
      if (--this.underWay === 0) this.idleTimer = setTimeout(() => void this.stop(), IDLE_MS).unref();
    }
  }

  async stop(): Promise<void> {
    const { piscina } = this;
    this.piscina = undefined;
    await piscina?.destroy();
  }

  private start(): Piscina<Task, TaskResult> {
    // Of a fixed size, because Piscina replaces an ended thread only up to minThreads, even with tasks waiting.
    const piscina = new Piscina<Task, TaskResult>({
      filename: this.file.href,
      name: 'queued',
      minThreads: this.threads,
      maxThreads: this.threads,
    });
    // A thread that fails rejects its job, which is where the failure is reported.
    return piscina.on('error', () => {});
  }
}
