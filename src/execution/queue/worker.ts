// A worker: it joins every study that appears on the queue, and shares one pool of threads among them.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { hostname } from 'node:os';
import { version } from '../../input/package.js';
import { counted } from '../../text/wording.js';
import { Pool } from '../pool.js';
import type { Address } from './address.js';
import { Assignment, labelOf, type Workshop } from './assignment.js';
import { Outage, type Link } from './link.js';
import { liveStudies, PRESENCE_MS, tell } from './protocol.js';
import { connect, reconnect } from './reconnect.js';
import type { Task, TaskResult } from './thread.js';

/** After this long without a job, the memory of the threads' models is free again. */
const IDLE_MS = 30_000;

interface Terms extends Pick<Workshop, 'threads' | 'notice'> {
  readonly signal?: AbortSignal;
}

/** By the study's id. One of another version has no assignment. */
type Studies = Map<string, Assignment | undefined>;

export async function work(address: Address, { threads, notice, signal }: Terms): Promise<void> {
  const pool = new Pool<Task, TaskResult>({ entry: 'queued', threads, idleMs: IDLE_MS });
  const name = `${hostname()}-${randomBytes(3).toString('hex')}`;
  let link: Link | undefined;
  try {
    link = await connect(address, signal);
    notice(`Worker ${name}, version ${version}, is ready at ${address.shown} with ${counted(threads, 'thread')}.`);
    for (;;) {
      const terms = { link, name, threads, notice };
      await link.within(signal, () => serve(terms, pool));
      const ending = link.end();
      if (!(ending instanceof Outage)) throw ending;
      link = await reconnect(address, ending, notice, signal);
    }
  } catch (error) {
    if (!signal?.aborted) throw error;
  } finally {
    link?.end();
    await pool.close();
  }
}

/** Serves studies until the link ends. The jobs then under way are dropped, and go back in their queues. */
async function serve(terms: Omit<Workshop, 'runTask'>, pool: Pool<Task, TaskResult>): Promise<void> {
  const { link } = terms;
  const studies: Studies = new Map();
  const workshop: Workshop = {
    ...terms,
    runTask: (task, signal) => pool.run({ ...task, liveIds: [...studies.keys()] }, signal),
  };
  if (link.signal.aborted) return;
  link.every(PRESENCE_MS, () => attend(workshop, studies));
  await once(link.signal, 'abort');
  await Promise.all([...studies.values()].map(async (assignment) => assignment?.stop()));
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
