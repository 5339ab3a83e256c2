import { banditOf } from '../bandit/bandit.js';
import type { Model } from '../model/records.js';
import { CACHED_BUFFERS, VisitList, type Dispatcher } from '../ranking/dispatcher.js';
import { type PreparedRule } from '../rules/rule.js';
import { Calendar, CalendarEvent } from './calendar.js';
import { RandomDemand, RecordedDemand, type Demand, type History } from './demand.js';
import { Expectation } from './expectation.js';
import { flatModelOf, type FlatModel } from './flat-model.js';
import { Ledger } from './ledger.js';
import { Promises } from './promises.js';
import { Streams } from '../random/streams.js';
import { addTally, TALLY, TALLY_SIZE } from './tally.js';

/**
 * `start`: the units waiting when measuring begins. `visit`: the units cleared. `arrival`: the units demanded.
 * `loss`: those of them that were turned away.
 */
export type EventName = 'start' | 'visit' | 'arrival' | 'loss';

/** Told of every event of the measured slots, in order. */
export type Watcher = (slot: number, event: EventName, buffer: number, units: number) => void;

export interface EngineOptions {
  readonly seed: number;
  /** From 1. */
  readonly replication: number;
  readonly estimator: 'sampled' | 'conditional';
  /** In place of random demand. */
  readonly history?: History;
  readonly watcher?: Watcher;
}

/** Arrivals follow their slot's visits on the calendar, in file order. */
const ARRIVAL_SPACING = 2 ** -20;

/** Up to this many in a slot catch up one by one. */
const FEW_VISITS = 8;

/** One replication of one rule. */
export class Engine {
  /** The last slot that was run. */
  slot = 0;
  private readonly calendar = new Calendar();
  private readonly slotEvent = new CalendarEvent(() => this.runSlot());
  private readonly flat: FlatModel;
  private readonly ledger: Ledger;
  private readonly demand: Demand;
  /** For each buffer, the slot in which its age was 0. */
  private readonly lastEmpty: Int32Array;
  private readonly dispatcher: Dispatcher;
  private readonly visits: VisitList;
  private readonly promises?: Promises;
  private readonly expectation?: Expectation;
  private readonly streams: Streams;
  private watcher?: Watcher;
  /** Room for the buffers that have still to catch up. */
  private readonly behind: Int32Array;
  /** Kept only so that the compiler cannot drop the reads. */
  protected prefetched = 0;

  constructor(
    model: Model,
    policy: PreparedRule,
    private readonly options: EngineOptions,
  ) {
    const { size, keys, sources, opening, promises, shifts } = (this.flat = flatModelOf(model));
    const streams = (this.streams = new Streams(keys, options.seed, options.replication));
    const ledger = (this.ledger = new Ledger(opening));
    this.demand = options.history ? new RecordedDemand(options.history) : new RandomDemand(sources, streams);
    this.lastEmpty = new Int32Array(size).fill(1);
    this.visits = new VisitList(size);
    this.behind = new Int32Array(size);
    this.promises = promises && new Promises(promises, shifts);
    this.expectation = options.estimator === 'conditional' ? new Expectation(banditOf(model)) : undefined;
    this.dispatcher = policy.start(
      {
        lastEmpty: this.lastEmpty,
        content: (buffer) => ledger.content(buffer),
        oldest: (buffer) => ledger.oldest(buffer),
      },
      () => streams.uniform(size),
    );
    this.calendar.schedule(this.slotEvent, 1);
    // Where nothing watches arrivals, a buffer catches up on them when it is visited, which is several times faster.
    if (options.watcher || model.visibility === 'always')
      for (let buffer = 0; buffer < size; buffer++) this.watchArrivals(buffer);
  }

  runThrough(slot: number): void {
    while (this.slot < slot) this.calendar.step();
  }

  /** Ends the warm-up. */
  beginMeasuring(): void {
    const { slot, ledger, lastEmpty } = this;
    for (let buffer = 0; buffer < lastEmpty.length; buffer++) {
      this.catchUp(buffer, slot);
      this.expectation?.beginMeasuring(buffer, slot + 1 - lastEmpty[buffer]);
      if (ledger.content(buffer) > 0) this.options.watcher?.(slot + 1, 'start', buffer, ledger.content(buffer));
    }
    ledger.beginMeasuring(slot);
    this.watcher = this.options.watcher;
  }

  /** The tally of all buffers since measuring began. Each buffer's own goes into `byBuffer`. It changes no later result. */
  tally(byBuffer?: Float64Array): Float64Array {
    const { slot, expectation, lastEmpty } = this;
    const { holdingCosts, lossCosts, visitCosts } = this.flat;
    const [total, own] = [new Float64Array(TALLY_SIZE), new Float64Array(TALLY_SIZE)];
    for (let buffer = 0; buffer < lastEmpty.length; buffer++) {
      this.catchUp(buffer, slot);
      this.ledger.tally(buffer, slot, own);
      const nextAge = slot + 1 - lastEmpty[buffer];
      own[TALLY.holdingCost] = holdingCosts[buffer] * (expectation?.held(buffer, nextAge) ?? own[TALLY.held]);
      own[TALLY.lossCost] = lossCosts[buffer] * (expectation?.lost(buffer, nextAge) ?? own[TALLY.lost]);
      own[TALLY.visitCost] = visitCosts[buffer] * own[TALLY.visits];
      own[TALLY.cost] = own[TALLY.holdingCost] + own[TALLY.lossCost] + own[TALLY.visitCost];
      addTally(total, 0, own, 0);
      byBuffer?.set(own, buffer * TALLY_SIZE);
    }
    return total;
  }

  private runSlot(): void {
    const { visits } = this;
    const { shifts } = this.flat;
    const servers = shifts[this.slot % shifts.length];
    const slot = ++this.slot;
    visits.count = 0;
    this.promises?.force(slot, servers, visits);
    this.dispatcher.choose(slot, servers, visits);
    // The order changes no result, but a trace should not show which way the choice was found.
    if (this.watcher) visits.buffers.subarray(0, visits.count).sort();
    if (this.lastEmpty.length > CACHED_BUFFERS) this.prefetch(visits);
    if (visits.count > FEW_VISITS) this.catchUpTogether(visits, slot - 1);
    else for (let at = 0; at < visits.count; at++) this.catchUp(visits.buffers[at], slot - 1);
    for (let at = 0; at < visits.count; at++) this.visit(visits.buffers[at], slot);
    this.calendar.schedule(this.slotEvent, slot + 1);
  }

  /** Reads what the visits will need in a loop with no branches, where the processor can wait for many rows at once. */
  private prefetch({ buffers, count }: VisitList): void {
    const { ledger, demand, streams } = this;
    let sum = 0;
    for (let at = 0; at < count; at++)
      sum += ledger.touch(buffers[at]) + demand.next(buffers[at]) + streams.touch(buffers[at]);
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
      for (let at = 0; at < size; at++) this.arrive(behind[at]);
    }
  }

  private visit(buffer: number, slot: number): void {
    const { ledger, lastEmpty, demand } = this;
    this.watcher?.(slot, 'visit', buffer, ledger.content(buffer));
    this.expectation?.noteVisit(buffer, slot - lastEmpty[buffer], ledger.isFull(buffer));
    if (this.promises?.noteVisit(buffer, slot, this.visits)) ledger.noteLateVisit(buffer);
    lastEmpty[buffer] = slot + +ledger.isFull(buffer);
    ledger.clear(buffer, slot);
    if (this.flat.restarts && demand.restarts(buffer)) demand.restart(buffer, lastEmpty[buffer]);
  }

  /** Admits the buffer's demand up to the end of `lastSlot`. */
  private catchUp(buffer: number, lastSlot: number): void {
    while (this.demand.next(buffer) <= lastSlot) this.arrive(buffer);
  }

  /** Admits the buffer's next slot with demand. */
  private arrive(buffer: number): void {
    const { demand, watcher } = this;
    const slot = demand.next(buffer);
    const units = demand.take(buffer);
    // A buffer that began the slot full stays shut for it, even if a visit has emptied it.
    const lost = this.ledger.admit(buffer, slot, units, slot >= this.lastEmpty[buffer]);
    if (!watcher) return;
    watcher(slot, 'arrival', buffer, units);
    if (lost > 0) watcher(slot, 'loss', buffer, lost);
  }

  private watchArrivals(buffer: number): void {
    const { calendar, demand } = this;
    const scheduleNext = (): void => {
      // An event cannot be moved, so demand that a visit restarts is looked at in every slot.
      const slot = demand.restarts(buffer) ? this.slot + 1 : demand.next(buffer);
      if (slot < Infinity) calendar.schedule(event, slot + (buffer + 1) * ARRIVAL_SPACING);
    };
    const event = new CalendarEvent(() => {
      this.catchUp(buffer, this.slot);
      this.dispatcher.noteArrival?.(buffer);
      scheduleNext();
    });
    scheduleNext();
  }
}
