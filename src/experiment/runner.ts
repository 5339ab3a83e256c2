import { totalmem } from 'node:os';
import { demandChance } from '../model/demand.js';
import { meanServers, onceFor, type Model } from '../model/records.js';
import { inlineExecutor, type Executor } from '../execution/executor.js';
import { outcomePlaces, resultsByRule, type RunSpec, type Study } from '../execution/job.js';
import { LongRunWatch } from './long-run.js';
import { Sample } from './sample.js';
import type { SimulationOptions } from '../execution/options.js';
import { threadCount } from '../execution/thread-count.js';

// Rough times and sizes, which only decide how work is cut up and where it runs.
const STEP_SECONDS = 40e-9;
const UNCACHED_BUFFERS = 20_000;
const JOB_SECONDS = 0.03;
const THREAD_START_SECONDS = 0.25;
const BUFFER_SETUP_SECONDS = 20e-6;
const THREAD_BYTES = 50e6;
const BUFFER_BYTES = 5000;
const MOST_JOB_NUMBERS = 2 ** 20;
const JOBS_PER_THREAD = 6;
const QUEUED_JOBS = 64;
const BUFFERS_TOGETHER = 100_000;

/** The engine's steps in a mean slot: the slot itself, its visits and its arrivals. */
export const stepsPerSlot = onceFor((model: Model): number =>
  model.buffers.reduce(
    (sum, { arrivals }) => sum + demandChance(arrivals),
    1 + Math.min(meanServers(model), model.buffers.size),
  ),
);

/** Cuts replications into jobs, has them run, and takes in their results in order, so that where they ran cannot show. */
export class Runner {
  private executor: Promise<Executor>;
  private isInline: boolean;
  private isClosed = false;
  private readonly threads: number;
  private readonly started = { slots: 0, seconds: 0 };
  private readonly foreseen = { slots: 0, seconds: 0 };
  private readonly watch?: LongRunWatch;
  private slotsDone = 0;

  private constructor(
    readonly study: Study,
    private readonly options: SimulationOptions,
  ) {
    const threads = threadCount(options.threads);
    const canTravel = !study.history && study.rules.every(({ own, file }) => !own || file);
    this.threads = canTravel ? threads : 1;
    const hasPrecision = (options.precision ?? study.model.run.precision) !== undefined;
    const shape = {
      rules: study.rules.length,
      threads: canTravel && !options.queue ? threads : Infinity,
      hasPrecision,
    };
    if (options.onNotice && !study.history) this.watch = new LongRunWatch(shape, options.onNotice);
    this.isInline = options.queue === undefined;
    this.executor = this.isInline
      ? Promise.resolve(inlineExecutor(study, this.noteSlots))
      : import('../execution/machines.js').then(({ queueExecutor }) => queueExecutor(study, options, this.noteSlots));
  }

  /** Does `work` with a runner, and then stops whatever that started. */
  static async with<Result>(
    study: Study,
    options: SimulationOptions,
    work: (runner: Runner) => Promise<Result>,
  ): Promise<Result> {
    const { signal } = options;
    signal?.throwIfAborted();
    const runner = new Runner(study, options);
    let [finished, onAbort] = [false, (): void => {}];
    const aborted = new Promise<never>((_, reject) => (onAbort = () => reject(signal!.reason as Error)));
    signal?.addEventListener('abort', onAbort);
    try {
      const result = await Promise.race([runner.executor.then(() => work(runner)), aborted]);
      finished = true;
      return result;
    } finally {
      signal?.removeEventListener('abort', onAbort);
      runner.isClosed = true;
      await runner.executor.then(
        (executor) => executor.close(finished),
        () => {},
      );
    }
  }

  /** Counts work that will be asked for later, so that progress and the use of threads can allow for it. */
  foresee(model: Model, slots: number): void {
    this.foreseen.slots += slots * this.study.rules.length;
    this.foreseen.seconds += slots * this.study.rules.length * this.slotSeconds(model);
  }

  async lanes(): Promise<number> {
    return (await this.executorFor(2)).lanes;
  }

  /** Each rule's sample of this many replications. Given `samples`, it adds to those. */
  async sample(
    model: Model,
    spec: RunSpec,
    replications: number,
    samples?: readonly Sample[],
  ): Promise<readonly Sample[]> {
    samples ??= this.study.rules.map(() => new Sample(spec, model));
    const [done, slots] = [samples[0].count, spec.warmup + spec.horizon];
    const seconds = slots * this.slotSeconds(model) + (model.buffers.size + 20) * (spec.points + 10) * STEP_SECONDS;
    const groups = this.groupsOfRules(model, replications - done);
    const together = groups.reduce((most, { rules }) => Math.max(most, rules), 1);
    const fitting = Math.min(JOB_SECONDS / seconds, MOST_JOB_NUMBERS / outcomePlaces(spec, model).size) / together;
    const perJob = Math.max(1, Math.floor(fitting));
    this.started.slots += (replications - done) * samples.length * slots;
    this.started.seconds += (replications - done) * samples.length * seconds;
    const executor = await this.executorFor(groups.length * Math.ceil((replications - done) / perJob));

    const underWay: Promise<void>[] = [];
    let takenIn = Promise.resolve();
    for (const group of groups) {
      for (let first = done + 1; first <= replications; first += perJob) {
        const job = { ...spec, ...group, first, count: Math.min(perJob, replications - first + 1) };
        const result = executor.run(job);
        // A failure is thrown when its turn comes, so that it is the same failure on any executor.
        result.catch(() => {});
        takenIn = takenIn.then(async () =>
          resultsByRule(await result, job).forEach((own, at) => samples[job.rule + at].add(own, job.count)),
        );
        takenIn.catch(() => {});
        if (underWay.push(takenIn) >= executor.lanes) await underWay.shift();
      }
    }
    await takenIn;
    return samples;
  }

  /**
   * The rules that share a job, and so one drawing of the demand. They are kept apart where there would be too few jobs
   * to go round, or too many engines in memory. The user's own always are, so that the first to fail is the same one.
   */
  private groupsOfRules(model: Model, replications: number): { rule: number; rules: number }[] {
    const { rules } = this.study;
    const jobsWanted = this.options.queue === undefined ? JOBS_PER_THREAD * (this.threads - 1) : QUEUED_JOBS;
    const most = Math.min(Math.ceil((rules.length * replications) / jobsWanted), BUFFERS_TOGETHER / model.buffers.size);
    const groups: { rule: number; rules: number }[] = [];
    for (const [rule, { own }] of rules.entries()) {
      const last = groups.at(-1);
      if (last && last.rules + 1 <= most && !own && !rules[last.rule].own) last.rules++;
      else groups.push({ rule, rules: 1 });
    }
    return groups;
  }

  private readonly noteSlots = (slots: number): void => {
    this.slotsDone += slots;
    const slotsInAll = Math.max(this.started.slots, this.foreseen.slots);
    this.options.onProgress?.(Math.min(1, this.slotsDone / slotsInAll));
    this.watch?.note(this.slotsDone, slotsInAll);
  };

  private slotSeconds(model: Model): number {
    const asked = this.study.rules.some(({ own }) => own) ? model.buffers.size : 0;
    const isSlow = model.visibility === 'always' || model.buffers.size > UNCACHED_BUFFERS;
    return (stepsPerSlot(model) * (isSlow ? 4 : 1) + asked) * STEP_SECONDS;
  }

  /** Moves to threads once there is enough work to repay their start. */
  private executorFor(jobs: number): Promise<Executor> {
    // After an abort or an error, a sweep's other points go on until they next ask for work.
    if (this.isClosed) throw new Error('The run was stopped.');
    const { study, threads, started, foreseen } = this;
    const seconds = Math.max(started.seconds, foreseen.seconds);
    const startSeconds = THREAD_START_SECONDS + study.model.buffers.size * BUFFER_SETUP_SECONDS;
    if (this.isInline && jobs > 1 && seconds * (1 - 1 / threads) > startSeconds) {
      this.isInline = false;
      // Each thread holds its own copy of the model and its tables.
      const affordable = totalmem() / 2 / (THREAD_BYTES + study.model.buffers.size * BUFFER_BYTES);
      const useful = Math.min(threads, Math.max(2, Math.floor(Math.min((4 * seconds) / startSeconds, affordable))));
      this.executor = import('../execution/threads.js').then(({ threadExecutor }) =>
        threadExecutor(study, useful, this.noteSlots),
      );
    }
    return this.executor;
  }
}
