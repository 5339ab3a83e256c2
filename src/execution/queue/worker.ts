// A worker: it joins every study that appears on the queue, and shares one pool of threads among them.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { hostname } from 'node:os';
import { version } from '../../input/package.js';
import { counted } from '../../text/wording.js';
import { Pool } from '../pool.js';
import type { Address } from './address.js';
import { Assignment, labelOf, type Workshop } from './assignment.js';
import { Link } from './link.js';
import { liveStudies, PRESENCE_MS, tell } from './protocol.js';
import type { Task, TaskResult } from './thread.js';

/** After this long without a job, the memory of the threads' models is free again. */
const IDLE_MS = 30_000;

interface Terms extends Pick<Workshop, 'threads' | 'notice'> {
  readonly signal?: AbortSignal;
}

/** By the study's id. One of another version has no assignment. */
type Studies = Map<string, Assignment | undefined>;

export async function work(address: Address, { threads, notice, signal }: Terms): Promise<void> {
  if (signal?.aborted) return;
  const link = new Link(address);
  const onAbort = (): void => void link.end();
  signal?.addEventListener('abort', onAbort);
  const pool = new Pool<Task, TaskResult>({ entry: 'queued', threads, idleMs: IDLE_MS });
  const studies: Studies = new Map();
  const workshop: Workshop = {
    link,
    name: `${hostname()}-${randomBytes(3).toString('hex')}`,
    threads,
    notice,
    runTask: (task, signal) => pool.run({ ...task, liveIds: [...studies.keys()] }, signal),
  };
  try {
    await link.ready();
    notice(
      `Worker ${workshop.name}, version ${version}, is ready at ${address.shown} with ${counted(threads, 'thread')}.`,
    );
    link.every(PRESENCE_MS, () => attend(workshop, studies));
    if (!link.signal.aborted) await once(link.signal, 'abort');
    link.signal.throwIfAborted();
  } catch (error) {
    if (!signal?.aborted) throw link.end(error);
  } finally {
    signal?.removeEventListener('abort', onAbort);
    await Promise.all([...studies.values()].map(async (assignment) => assignment?.stop()));
    await pool.close();
  }
}

/** Leaves the studies that have ended, joins the new ones, and tells each that this worker is there. */
async function attend(workshop: Workshop, studies: Studies): Promise<void> {
  const { link, name: worker, threads, notice } = workshop;
  const live = await liveStudies(link.control);
  for (const [id, assignment] of studies) {
    if (live.some((study) => study.id === id)) continue;
    studies.delete(id);
    assignment?.finish().catch((error: unknown) => link.end(error));
  }
  for (const study of live) {
    link.signal.throwIfAborted();
    if (!studies.has(study.id)) {
      const fits = study.version === version;
      studies.set(study.id, fits ? new Assignment(workshop, study) : undefined);
      if (!fits) notice(`Study ${labelOf(study)}: refused, because it has version ${study.version}.`);
    }
    const progress = studies.get(study.id)?.progress;
    await tell(link.control, study, { kind: 'presence', worker, version, threads, progress });
  }
}
