// The one place that knows simjs.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';

/** Something that happens at a time. One object can be scheduled again and again, but only once at a time. */
export class CalendarEvent {
  // The fields that simjs reads and writes. Its timers would allocate several objects for each event.
  deliverAt = 0.5;
  order = 0;
  readonly cancelled = false;

  constructor(readonly deliver: () => void) {}
}

interface Sim {
  readonly queue: { insert(event: CalendarEvent): void };
  step(): boolean;
}

let Sim: (new () => Sim) | undefined;

/** Under Node simjs exports nothing, and only sets `window.Sim`. So it is given a window of its own. */
function loadSim(): new () => Sim {
  const filename = createRequire(import.meta.url).resolve('simjs');
  const window = {} as { Sim: { Sim: new () => Sim } };
  (compileFunction(readFileSync(filename, 'utf8'), ['window'], { filename }) as (window: object) => void)(window);
  return window.Sim.Sim;
}

/** The clock and the events to come. */
export class Calendar {
  private readonly sim = new (Sim ??= loadSim())();

  schedule(event: CalendarEvent, time: number): void {
    event.deliverAt = time;
    this.sim.queue.insert(event);
  }

  /** Delivers the next event. (`simulate(t)` cannot be resumed: it drops the first event after t.) */
  step(): void {
    this.sim.step();
  }
}
