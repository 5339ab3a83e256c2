import { CACHED_BUFFERS, type VisitList } from '../ranking/dispatcher.js';
import type { Streams } from '../random/streams.js';
import type { Demand } from './demand.js';
import type { Watcher } from './events.js';
import type { Stock } from './stock.js';

/** Up to this many in a slot catch up one by one. */
const FEW_VISITS = 8;

/**
 * Moves outside demand into the stock. Where nothing watches arrivals, a buffer catches up on them only when it is
 * visited, which is several times faster than taking them slot by slot.
 */
export class Inflow {
  watcher?: Watcher;
  /** Room for the buffers that have still to catch up. */
  private readonly behind: Int32Array;
  /** Kept only so that the compiler cannot drop the reads. */
  protected prefetched = 0;

  constructor(
    private readonly demand: Demand,
    private readonly stock: Stock,
    private readonly lastEmpty: Int32Array,
    private readonly streams: Streams,
  ) {
    this.behind = new Int32Array(lastEmpty.length);
  }

  /** Admits the buffer's demand up to the end of `lastSlot`. */
  catchUp(buffer: number, lastSlot: number): void {
    while (this.demand.next(buffer) <= lastSlot) this.admitNext(buffer);
  }

  catchUpAll(visits: VisitList, lastSlot: number): void {
    if (this.behind.length > CACHED_BUFFERS) this.prefetch(visits);
    if (visits.count > FEW_VISITS) this.catchUpTogether(visits, lastSlot);
    else for (let at = 0; at < visits.count; at++) this.catchUp(visits.buffers[at], lastSlot);
  }

  /** Reads what the visits will need in a loop with no branches, where the processor can wait for many rows at once. */
  private prefetch({ buffers, count }: VisitList): void {
    const { stock, demand, streams } = this;
    let sum = 0;
    for (let at = 0; at < count; at++)
      sum += stock.touch(buffers[at]) + demand.next(buffers[at]) + streams.touch(buffers[at]);
    this.prefetched = sum;
  }

  /** `catchUp` for many, one arrival each in turn. The processor can then overlap them, and has no branch to guess. */
  private catchUpTogether({ buffers, count }: VisitList, lastSlot: number): void {
    const { demand, behind } = this;
    for (let list = buffers, size = count; size > 0; list = behind) {
      let left = 0;
      for (let at = 0; at < size; at++) {
        const buffer = list[at];
        const isBehind = demand.next(buffer) <= lastSlot;
        behind[left] = buffer;
        left += +isBehind;
      }
      size = left;
      for (let at = 0; at < size; at++) this.admitNext(behind[at]);
    }
  }

  /** Admits the buffer's next slot with demand. */
  private admitNext(buffer: number): void {
    const { demand, watcher } = this;
    const slot = demand.next(buffer);
    const units = demand.take(buffer);
    // A buffer that began the slot full stays shut for it, even if a visit has emptied it.
    const lost = this.stock.admit(buffer, slot, units, slot >= this.lastEmpty[buffer]);
    if (!watcher) return;
    watcher(slot, 'arrival', buffer, units);
    if (lost > 0) watcher(slot, 'loss', buffer, lost);
  }
}
