// What a worker's threads run. Even the unpacking is done here, so that the main thread is always free to renew locks.
import { InputError, type Fault } from '../../input/input-error.js';
import { runJob, type Study } from '../job.js';
import { checkedJob, packResult, unpackStudy } from './payload.js';

export interface Task {
  readonly studyId: string;
  /** Packed, in shared memory, so that it is not copied with each job. */
  readonly study: Uint8Array;
  /** The studies that are worth keeping unpacked. */
  readonly liveIds: readonly string[];
  readonly job: unknown;
  /** One number, in shared memory, where the thread counts the slots it has run. */
  readonly slots: Float64Array;
}

/** An error would lose its class on the way back, so bad input returns as data. */
export type TaskResult = Uint8Array | { readonly faults: readonly Fault[] };

const studies = new Map<string, Study>();

export default async function work({ studyId, study: packed, liveIds, job, slots }: Task): Promise<TaskResult> {
  for (const id of studies.keys()) if (!liveIds.includes(id)) studies.delete(id);
  try {
    const study = studies.get(studyId) ?? (await unpackStudy(packed));
    studies.set(studyId, study);
    return packResult(await runJob(study, checkedJob(job, study), (run) => (slots[0] += run)));
  } catch (error) {
    if (error instanceof InputError) return { faults: error.faults };
    throw error;
  }
}
