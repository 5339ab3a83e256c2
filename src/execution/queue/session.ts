// A study's time on one link to Redis.
import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../input/input-error.js';
import { counted, quote } from '../../text/wording.js';
import type { Job } from '../job.js';
import { Dispatch, keysLost, type OnProgress } from './dispatch.js';
import type { Link } from './link.js';
import { channelOf, parseMessage, PRESENCE_MS } from './protocol.js';
import { Results } from './results.js';
import { Roster } from './roster.js';
import { Store } from './store.js';

/** It has its own id, keys and queue, so nothing that a lost link left half done can reach the next session. */
export class Session {
  private readonly store: Store;
  private readonly results: Results;
  private readonly roster: Roster;
  private dispatch?: Dispatch;
  private inherited = new Set<string>();
  private stopping?: Promise<Error>;

  constructor(
    private readonly link: Link,
    private readonly kind: string,
    private readonly notice: (message: string) => void,
  ) {
    this.store = new Store(link.bulk, `${kind}-${randomBytes(4).toString('hex')}`);
    this.results = new Results(this.store, notice);
    this.roster = new Roster(link.address.shown, notice);
  }

  get id(): string {
    return this.store.id;
  }

  /** Of the workers that are there. */
  get threads(): number {
    return this.roster.threads;
  }

  /** Writes nothing to Redis until a worker is there. */
  async start(study: Buffer, formerIds: readonly string[]): Promise<void> {
    const { link, store, roster } = this;
    await link.control.on('message', (_, text: string) => this.hear(text)).subscribe(channelOf(link.control, store.id));
    link.every(1000, () => this.attempt(() => roster.tick()));
    do await sleep(PRESENCE_MS, undefined, { signal: link.signal });
    while (roster.threads === 0);

    this.inherited = new Set(await store.inherit(this.kind, formerIds));
    if (this.inherited.size > 0 && formerIds.length === 0)
      this.notice(`Reusing ${counted(this.inherited.size, 'finished job')} of an earlier run of this study.`);
    await store.saveStudy(study);
    link.signal.throwIfAborted();
    this.dispatch = new Dispatch(link, store);
  }

  async run(job: Job, fingerprint: string, onProgress: OnProgress): Promise<Float64Array> {
    try {
      if (!this.stopping) return await this.resultOf(job, fingerprint, onProgress);
    } catch (error) {
      // The job's own fault waits for its turn, as on any executor.
      if (error instanceof InputError) throw error;
      this.stopping ??= this.stop(error);
    }
    throw await this.stopping;
  }

  async close(finished: boolean): Promise<void> {
    await (this.stopping ??= this.stop(new Error('The run was stopped.'), finished));
  }

  private async resultOf(job: Job, fingerprint: string, onProgress: OnProgress): Promise<Float64Array> {
    if (!this.inherited.delete(fingerprint)) await this.dispatch!.send(job, fingerprint, onProgress);
    onProgress(Infinity);
    const result = await this.results.read(fingerprint);
    if (!result) throw keysLost(this.link);
    return result;
  }

  private hear(text: string): void {
    const message = parseMessage(text);
    if (!message) return;
    this.attempt(() => {
      if (message.kind === 'failure') throw new Error(`The worker ${quote(message.worker)} failed: ${message.reason}`);
      if (message.kind === 'presence') this.roster.hear(message);
      this.dispatch?.hear(message);
    });
  }

  /** For work that nobody awaits. Its error reaches the caller through the jobs under way. */
  private attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.stopping ??= this.stop(error);
    }
  }

  /** Clears the keys, but for the results of an unfinished study, and gives the error to show. */
  private async stop(reason: unknown, finished = false): Promise<Error> {
    await this.dispatch?.close();
    // If Redis is lost now, the results are no less good, and its keys expire.
    await this.store.clear({ keepResults: !finished }).catch(() => {});
    return this.link.end(reason);
  }
}
