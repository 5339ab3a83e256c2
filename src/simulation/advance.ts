import { pause } from '../input/pause.js';
import type { Engine } from './engine.js';

const SLICE_MS = 10;

/** Runs an engine through `slot` in slices of a few milliseconds, and tells `between` how many slots each had. */
export async function advance(
  engine: Engine,
  slot: number,
  between: (slots: number) => void | Promise<void>,
): Promise<void> {
  for (let slice = 1; engine.slot < slot;) {
    const [from, began] = [engine.slot, performance.now()];
    engine.runThrough(Math.min(slot, from + slice));
    if (performance.now() - began < SLICE_MS / 4) slice *= 4;
    await between(engine.slot - from);
    await pause();
  }
}
