// What piscina loads in each thread. It tries require() first, and Node 20 aborts the whole process if a thread is
// stopped while it requires an ES module. So this file is CommonJS, and imports the rest.
const BUNDLED_THREAD = '../bin/thread.js';

export = {
  local: async (job: never): Promise<unknown> =>
    ((await import(BUNDLED_THREAD)) as typeof import('./thread.js')).default(job),
  queued: async (task: never): Promise<unknown> => (await import('./queue/thread.js')).default(task),
};
