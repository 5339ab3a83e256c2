import { runJob, type Job, type Study } from './job.js';

/** Where jobs run: on this thread, on others, or on other machines. */
export interface Executor {
  /** How many jobs are worth having under way at once. */
  readonly lanes: number;
  run(job: Job): Promise<Float64Array>;
  /** Ends all work. `finished` is false after an error or an abort. */
  close(finished: boolean): Promise<void>;
}

/** Told of slots as they are run, for the progress bar. */
export type OnSlots = (slots: number) => void;

export function inlineExecutor(study: Study, onSlots: OnSlots): Executor {
  let isClosed = false;
  const report: OnSlots = (slots) => {
    if (isClosed) throw new Error('The run was stopped.');
    onSlots(slots);
  };
  return {
    lanes: 1,
    async run(job) {
      report(0);
      return runJob(study, job, report);
    },
    close() {
      isClosed = true;
      return Promise.resolve();
    },
  };
}
