import type { Dispatcher } from '../../ranking/dispatcher.js';
import type { DemandWindow } from './demand-window.js';
import type { Watcher } from '../events.js';
import type { FillCurves } from './fill-curves.js';
import type { Stock } from '../stock.js';

/** Moves outside demand into the stock. */
export class Inflow {
  watcher?: Watcher;
  /** The dispatcher, if it sees the contents. */
  listener?: Dispatcher;

  /** Unless `isPrompt`, nothing looks at a buffer between its visits, so a fill curve can catch up at the next. */
  constructor(
    private readonly window: DemandWindow,
    private readonly stock: Stock,
    private readonly curves: FillCurves | undefined,
    private readonly isPrompt: boolean,
  ) {}

  /** Admits the slot's demand, in file order. */
  arrive(slot: number): void {
    const { arrivals } = this.window;
    this.window.reach(slot);
    const end = arrivals.endOf(slot);
    const start = this.curves && this.isPrompt ? this.admitThroughCurves(slot, end) : arrivals.startOf(slot);
    this.admitAll(slot, start, end);
  }

  /** Fills the buffer, if its curve did so by the end of `lastSlot`. */
  catchUp(buffer: number, lastSlot: number): void {
    const { curves } = this;
    if (curves && curves.next(buffer) <= lastSlot) this.admit(buffer, curves.next(buffer), curves.take(buffer));
  }

  /** Admits the slot's demand as far as the last curve that fills in it, and gives the place in the window after that. */
  private admitThroughCurves(slot: number, end: number): number {
    const { arrivals } = this.window;
    const curves = this.curves!;
    let at = arrivals.startOf(slot);
    for (const buffer of curves.buffers) {
      if (curves.next(buffer) > slot) continue;
      const start = at;
      while (at < end && arrivals.buffers[at] < buffer) at++;
      this.admitAll(slot, start, at);
      this.catchUp(buffer, slot);
      this.listener?.noteChange?.(buffer);
    }
    return at;
  }

  private admitAll(slot: number, start: number, end: number): void {
    const { stock, listener } = this;
    const { buffers, units } = this.window.arrivals;
    if (this.watcher) for (let at = start; at < end; at++) this.admit(buffers[at], slot, units[at]);
    else stock.admitAll(slot, buffers, units, start, end);
    if (listener?.noteChanges) listener.noteChanges(buffers, start, end);
    else if (listener?.noteChange) for (let at = start; at < end; at++) listener.noteChange(buffers[at]);
  }

  private admit(buffer: number, slot: number, units: number): void {
    const lost = this.stock.admit(buffer, slot, units);
    this.watcher?.(slot, 'arrival', buffer, units);
    if (lost > 0) this.watcher?.(slot, 'loss', buffer, lost);
  }
}
