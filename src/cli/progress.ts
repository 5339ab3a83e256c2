import { duration } from '../text/wording.js';

const QUIET_MS = 400;
const REDRAW_MS = 100;
const BAR = 30;

/** Does `work` with a bar and the time left on a terminal's standard error, and with nothing in a pipe. */
export async function withProgress<Result>(
  work: (onProgress?: (share: number) => void) => Promise<Result>,
): Promise<Result> {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === 'dumb') return work();
  const began = performance.now();
  let drawn: number | undefined;
  const erase = (): void => void (drawn && stderr.write('\r\x1b[K'));
  const draw = (share: number): void => {
    const now = performance.now();
    if (now - began < QUIET_MS || now - (drawn ?? 0) < REDRAW_MS || share <= 0) return;
    drawn = now;
    const bar = '█'.repeat(Math.floor(share * BAR)).padEnd(BAR, '░');
    const line = `${bar} ${Math.floor(100 * share)}%  ${duration(((now - began) * (1 - share)) / share)} left`;
    // A line that wraps could not be erased.
    stderr.write(`\r${line.slice(-((stderr.columns || 80) - 1))}\x1b[K`);
  };
  process.once('exit', erase);
  try {
    return await work(draw);
  } finally {
    process.off('exit', erase);
    erase();
  }
}
