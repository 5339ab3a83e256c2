import { availableParallelism } from 'node:os';
import { duration, listed } from '../text/wording.js';

const LONG_MS = 30_000;
/** A run's first slots fill its tables, and threads take time to start. So the pace is judged only after this trial. */
const TRIAL = { ms: 2000, slots: 1000, longestMs: 10_000 };
const LAP_MS = 1000;

interface Progress {
  readonly time: number;
  readonly slots: number;
}

/** What could be changed about a run. */
export interface RunShape {
  readonly rules: number;
  readonly threads: number;
  readonly hasPrecision: boolean;
}

/** Says once, early, that a run will take long. It goes by the measured pace, as machines differ too much to foretell. */
export class LongRunWatch {
  private first?: Progress;
  private lapStart?: Progress;
  private hasSaid = false;

  constructor(
    private readonly shape: RunShape,
    private readonly notice: (message: string) => void,
  ) {}

  note(slotsDone: number, slotsInAll: number, time = performance.now()): void {
    const first = (this.first ??= { time, slots: slotsDone });
    const lapStart = (this.lapStart ??= first);
    if (this.hasSaid || time - lapStart.time < LAP_MS) return;
    this.lapStart = { time, slots: slotsDone };
    const spent = time - first.time;
    if (spent < (slotsDone - first.slots < TRIAL.slots ? TRIAL.longestMs : TRIAL.ms)) return;
    const pace = Math.max(...[first, lapStart].map((from) => (slotsDone - from.slots) / (time - from.time)));
    const left = (slotsInAll - slotsDone) / pace;
    if (!(pace > 0 && left >= LONG_MS - TRIAL.ms)) return;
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
