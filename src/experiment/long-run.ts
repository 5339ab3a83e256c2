import { availableParallelism } from 'node:os';
import { duration, listed } from '../text/wording.js';

const LONG_MS = 30_000;
/** The pace is judged over this long, so that the start of threads and the first, slow slots do not set it. */
const TRIAL_MS = 2000;

/** What could be changed about a run. */
export interface RunShape {
  readonly rules: number;
  readonly threads: number;
  readonly hasPrecision: boolean;
}

/** Says once, early, that a run will take long. It goes by the measured pace, as machines differ too much to foretell. */
export class LongRunWatch {
  private first?: { readonly time: number; readonly slots: number };
  private hasSaid = false;

  constructor(
    private readonly shape: RunShape,
    private readonly notice: (message: string) => void,
  ) {}

  note(slotsDone: number, slotsInAll: number, time = performance.now()): void {
    const first = (this.first ??= { time, slots: slotsDone });
    if (this.hasSaid || time - first.time < TRIAL_MS || slotsDone <= first.slots) return;
    const left = ((time - first.time) * (slotsInAll - slotsDone)) / (slotsDone - first.slots);
    if (left < LONG_MS - TRIAL_MS) return;
    this.hasSaid = true;
    const { rules, threads, hasPrecision } = this.shape;
    const remedies = [
      ...(hasPrecision ? ['a wider --precision'] : ['a shorter --horizon', 'fewer --replications']),
      ...(rules > 1 ? ['fewer --rules'] : []),
      ...(threads < availableParallelism() ? ['more --threads'] : []),
    ];
    this.notice(
      `This will take ${hasPrecision ? 'at least' : 'about'} ${duration(left)} more. To shorten it, give ${listed(remedies, { last: 'or' })}.`,
    );
  }
}
