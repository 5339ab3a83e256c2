import { pause } from '../input/pause.js';

const SLICE_MS = 4;

/** An engine, or several that keep in step. */
export interface Runnable {
  readonly slot: number;
  runThrough(slot: number): void;
}

/**
 * Runs an engine through each of the ascending `stops`, and calls `atStop` there with the stop's position.
 * It works in slices of a few milliseconds. Between them the event loop may turn, and `between` hears of the slots run.
 */
export async function advance(
  engine: Runnable,
  stops: readonly number[],
  between: (slots: number) => void,
  atStop: (position: number) => void,
): Promise<void> {
  for (let slice = 1, position = 0; position < stops.length;) {
    const [from, began] = [engine.slot, performance.now()];
    for (; position < stops.length && stops[position] <= from + slice; position++) {
      engine.runThrough(stops[position]);
      atStop(position);
    }
    if (position < stops.length) engine.runThrough(from + slice);
    if (performance.now() - began < SLICE_MS / 8) slice *= 8;
    between(engine.slot - from);
    await pause();
  }
}
