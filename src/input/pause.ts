import { setImmediate } from 'node:timers/promises';

const BUSY_MS = 50;
let lastPause = 0;

/** Call often in long work. Now and then it lets the event loop turn, so that Ctrl-C and timers are heard. */
export async function pause(): Promise<void> {
  if (performance.now() - lastPause < BUSY_MS) return;
  await setImmediate();
  lastPause = performance.now();
}
