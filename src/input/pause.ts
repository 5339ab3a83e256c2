import { setImmediate } from 'node:timers/promises';

/** Short, since a worker thread that has finished its job waits this long for the next. */
const BUSY_MS = 4;
let lastPause = 0;

/** Call often in long work. Now and then it lets the event loop turn, so that Ctrl-C and timers are heard. */
export async function pause(): Promise<void> {
  if (performance.now() - lastPause < BUSY_MS) return;
  await setImmediate();
  lastPause = performance.now();
}
