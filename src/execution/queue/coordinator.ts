// The executor that hands jobs to workers.
import { createHash, randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../input/input-error.js';
import { version } from '../../input/package.js';
import { counted, quote } from '../../text/wording.js';
import type { Executor, OnSlots } from '../executor.js';
import type { Job, Study } from '../job.js';
import { SETTING_NAMES, type SimulationOptions } from '../options.js';
import type { Address } from './address.js';
import { Dispatch, keysLost, slotsOf } from './dispatch.js';
import { Link } from './link.js';
import { packStudy } from './payload.js';
import { channelOf, parseMessage, PRESENCE_MS } from './protocol.js';
import { Results } from './results.js';
import { Roster } from './roster.js';
import { Store } from './store.js';

/** A sweep asks for the lanes only once, so there are some for workers that come later. */
const FEWEST_LANES = 32;

export async function coordinate(
  address: Address,
  study: Study,
  options: SimulationOptions,
  onSlots: OnSlots,
): Promise<Executor> {
  const { signal, onNotice: notice = () => {} } = options;
  const packed = await packStudy(study);
  signal?.throwIfAborted();
  const link = new Link(address);
  const onAbort = (): void => void link.end(signal!.reason);
  signal?.addEventListener('abort', onAbort);
  try {
    const coordinator = new Coordinator(link, kindOf(packed, options), notice, onSlots);
    await coordinator.start(packed);
    return coordinator;
  } catch (error) {
    throw link.end(error);
  } finally {
    signal?.removeEventListener('abort', onAbort);
  }
}

class Coordinator implements Executor {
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
    private readonly onSlots: OnSlots,
  ) {
    this.store = new Store(link.bulk, `${kind}-${randomBytes(4).toString('hex')}`);
    this.results = new Results(this.store, notice);
    this.roster = new Roster(link.address.shown, notice);
  }

  get lanes(): number {
    return Math.max(FEWEST_LANES, 3 * this.roster.threads);
  }

  /** Writes nothing to Redis until a worker is there. */
  async start(study: Buffer): Promise<void> {
    const { link, store, roster } = this;
    await link.ready();
    await link.control.on('message', (_, text: string) => this.hear(text)).subscribe(channelOf(link.control, store.id));
    link.every(1000, () => this.attempt(() => roster.tick()));
    do await sleep(PRESENCE_MS, undefined, { signal: link.signal });
    while (roster.threads === 0);

    this.inherited = new Set(await store.inherit(this.kind));
    if (this.inherited.size > 0)
      this.notice(`Reusing ${counted(this.inherited.size, 'finished job')} of an earlier run of this study.`);
    await store.saveStudy(study);
    link.signal.throwIfAborted();
    this.dispatch = new Dispatch(link, store, this.onSlots);
  }

  async run(job: Job): Promise<Float64Array> {
    try {
      if (!this.stopping) return await this.resultOf(job);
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

  private async resultOf(job: Job): Promise<Float64Array> {
    const fingerprint = digest(JSON.stringify(job));
    if (this.inherited.delete(fingerprint)) this.onSlots(slotsOf(job));
    else await this.dispatch!.send(job, fingerprint);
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

/** The same for the same command, which is how a restart finds its results. */
function kindOf(study: Buffer, options: SimulationOptions): string {
  const asked = Object.entries(options).filter(([name]) => [...SETTING_NAMES, 'timeline', 'vary'].includes(name));
  return digest(version, JSON.stringify(Object.fromEntries(asked)), study);
}

function digest(...parts: (string | Buffer)[]): string {
  return parts
    .reduce((hash, part) => hash.update(part), createHash('sha256'))
    .digest('hex')
    .slice(0, 32);
}
