// The executor that hands jobs to workers.
import { createHash } from 'node:crypto';
import { version } from '../../input/package.js';
import type { Executor, OnSlots } from '../executor.js';
import type { Job, Study } from '../job.js';
import { SETTING_NAMES, type SimulationOptions } from '../options.js';
import type { Address } from './address.js';
import { Outage } from './link.js';
import { packStudy } from './payload.js';
import { connect, reconnect, RECONNECT_SECONDS } from './reconnect.js';
import { Session } from './session.js';

/** A sweep asks for the lanes only once, so there are some for workers that come later. */
const FEWEST_LANES = 32;

/** Links in a row that are lost soon and with no job done, as when Redis hangs up on a model too large for it. */
const MOST_FRUITLESS_LINKS = 10;

export async function coordinate(
  address: Address,
  study: Study,
  options: SimulationOptions,
  onSlots: OnSlots,
): Promise<Executor> {
  const packed = await packStudy(study);
  const coordinator = new Coordinator(address, packed, options, onSlots);
  await coordinator.start();
  return coordinator;
}

/** Outlasts lost links: it then opens a new session, and sends again the jobs that are not done. */
class Coordinator implements Executor {
  private session!: Promise<Session>;
  private current?: Session;
  private readonly ids: string[] = [];
  private readonly closing = new AbortController();
  private fruitless = { links: 0, lostAt: 0 };

  constructor(
    private readonly address: Address,
    private readonly study: Buffer,
    private readonly options: SimulationOptions,
    private readonly onSlots: OnSlots,
  ) {}

  get lanes(): number {
    return Math.max(FEWEST_LANES, 3 * this.current!.threads);
  }

  async start(): Promise<void> {
    await (this.session = this.open(this.options.signal));
  }

  async run(job: Job): Promise<Float64Array> {
    const [fingerprint, allSlots] = [digest(JSON.stringify(job)), (job.warmup + job.horizon) * job.count];
    // A job that is redone adds nothing to the progress until it has caught up.
    let reported = 0;
    const onProgress = (slots: number): void => {
      const gain = Math.min(slots, allSlots) - reported;
      if (gain <= 0) return;
      reported += gain;
      this.onSlots(gain);
    };
    for (;;) {
      const { session } = this;
      const opened = await session;
      try {
        const result = await opened.run(job, fingerprint, onProgress);
        this.fruitless.links = 0;
        return result;
      } catch (error) {
        if (!(error instanceof Outage) || this.closing.signal.aborted) throw error;
        if (this.session === session) this.session = this.open(this.closing.signal, error);
      }
    }
  }

  async close(finished: boolean): Promise<void> {
    this.closing.abort(new Error('The run was stopped.'));
    await this.session.then(
      (session) => session.close(finished),
      () => {},
    );
  }

  /** A session that a worker has joined: the first, or one after an `outage`. */
  private async open(signal: AbortSignal | undefined, outage?: Outage): Promise<Session> {
    const { address, study, options, ids } = this;
    const { onNotice: notice = () => {} } = options;
    for (;;) {
      if (outage) this.refuseFutile(outage);
      const link = await (outage ? reconnect(address, outage, notice, signal) : connect(address, signal));
      const session = new Session(link, kindOf(study, options), notice);
      try {
        await link.within(signal, () => session.start(study, ids));
        return (this.current = session);
      } catch (error) {
        const ending = link.end(error);
        if (!(ending instanceof Outage)) throw ending;
        outage = ending;
      } finally {
        ids.push(session.id);
      }
    }
  }

  private refuseFutile({ why }: Outage): void {
    const now = performance.now();
    const isSoon = now - this.fruitless.lostAt < 1000 * RECONNECT_SECONDS;
    this.fruitless = { links: isSoon ? this.fruitless.links + 1 : 1, lostAt: now };
    if (this.fruitless.links < MOST_FRUITLESS_LINKS) return;
    throw new Error(
      `Lost Redis at ${this.address.shown} ${MOST_FRUITLESS_LINKS} times in a row with no job done (${why}). Check its log and the network, and run the same command again.`,
    );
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
