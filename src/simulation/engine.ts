import { banditOf } from '../bandit/bandit.js';
import { lastEmptyAfter } from '../model/age.js';
import { floorOf } from '../model/floor.js';
import type { Past } from '../model/history.js';
import type { Model } from '../model/records.js';
import { Streams } from '../random/streams.js';
import { VisitList, type Dispatcher } from '../ranking/dispatcher.js';
import type { Observation, PreparedRule } from '../rules/rule.js';
import { Calendar, CalendarEvent } from './calendar.js';
import { DemandWindow, type DemandOptions } from './demand/demand-window.js';
import type { Watcher } from './events.js';
import { Expectation } from './expectation.js';
import { FillCurves } from './demand/fill-curves.js';
import { flatModelOf, type FlatModel } from './flat-model.js';
import { FloorSteps } from './floor/floor-steps.js';
import { Inflow } from './demand/inflow.js';
import { Ledger } from './ledger.js';
import { Promises } from './promises.js';
import { CACHED_BUFFERS, FETCHED_ROWS, type Stock } from './stock.js';
import { addTally, TALLY } from './tally.js';
import type { WaitCounts } from './wait-counts.js';

export interface EngineOptions extends DemandOptions {
  readonly estimator: 'sampled' | 'conditional';
  /** The replication's demand, if it is shared with other rules' engines. */
  readonly window?: DemandWindow;
  readonly past?: Past;
  readonly watcher?: Watcher;
  /** Takes the waits of the units that are cleared in the measured slots. */
  readonly waits?: WaitCounts;
}

/** Arrivals follow their slot's visits on the calendar. */
const ARRIVAL_TIME = 0.5;

/** One replication of one rule. */
export class Engine {
  /** The last slot that was run. */
  slot = 0;
  /** What the rule may look at. */
  readonly observation: Observation;
  /** The buffers that have a server in the slot that was last observed. */
  readonly chosen: VisitList;
  /** Only where the model has more than the paper's, or the waits are counted. */
  readonly floor?: FloorSteps;
  private readonly calendar = new Calendar();
  private readonly slotEvent = new CalendarEvent(() => this.runSlot());
  private readonly arrivalEvent = new CalendarEvent(() => this.arrive());
  private readonly flat: FlatModel;
  private readonly stock: Stock;
  private readonly inflow: Inflow;
  private readonly curves?: FillCurves;
  private readonly lastEmpty: Int32Array;
  private readonly dispatcher: Dispatcher;
  private readonly promises?: Promises;
  private readonly expectation?: Expectation;
  /** Whether anything looks at a buffer between its visits. If not, arrivals need no event of their own. */
  private readonly isPrompt: boolean;
  private watcher?: Watcher;
  private observedSlot = 0;

  constructor(
    model: Model,
    rule: PreparedRule,
    private readonly options: EngineOptions,
  ) {
    const { size, keys, sources, promises, shifts } = (this.flat = flatModelOf(model));
    const { waits, history } = options;
    const streams = new Streams(keys, options.seed, options.replication);
    const isVisible = model.visibility === 'always';
    if (waits || !floorOf(model).isPlain) {
      this.floor = new FloorSteps(
        model,
        { streams, waits, leavesFreely: rule.leavesFreely ?? false },
        {
          onEvent: (event, buffer, units) => this.watcher?.(this.slot, event, buffer, units),
          onChange: (buffer) => this.dispatcher.noteChange?.(buffer),
        },
      );
    }
    const { floor } = this;
    const stock = (this.stock = floor?.stock ?? new Ledger(this.flat));
    this.lastEmpty = new Int32Array(size).fill(1);
    if (!history && sources.restarting.length > 0) this.curves = new FillCurves(sources, streams);
    this.isPrompt = isVisible || options.watcher !== undefined || floor?.needsArrivals === true;
    const window = options.window ?? new DemandWindow(model, options);
    this.inflow = new Inflow(window, stock, this.curves, this.isPrompt);
    this.chosen = new VisitList(size, floor?.observation.hasSpecialists ? floor.crew?.matching : undefined);
    this.promises = promises && new Promises(promises.intervals, shifts, promises.margins);
    this.expectation = options.estimator === 'conditional' ? new Expectation(banditOf(model)) : undefined;
    this.observation = {
      lastEmpty: this.lastEmpty,
      content: (buffer) => stock.content(buffer),
      oldest: (buffer) => stock.oldest(buffer),
      floor: floor?.observation,
      past: options.past,
    };
    this.dispatcher = rule.start(this.observation, () => streams.uniform(size));
    if (isVisible) this.inflow.listener = this.dispatcher;
    this.calendar.schedule(this.slotEvent, 1);
  }

  /** Runs the next slot: its visits, and then its arrivals. */
  step(): void {
    this.calendar.step();
    if (this.isPrompt) this.calendar.step();
  }

  runThrough(slot: number): void {
    while (this.slot < slot) this.step();
  }

  /** Opens the next slot, if that is still to do, and gives its servers. `chosen` then holds what no rule may refuse. */
  observe(): number {
    const { chosen, flat } = this;
    const servers = flat.shifts[this.slot % flat.shifts.length];
    if (this.observedSlot > this.slot) return servers;
    const slot = (this.observedSlot = this.slot + 1);
    const crew = this.floor?.crew;
    chosen.reset();
    crew?.resume(slot, chosen);
    this.promises?.force(slot, servers, chosen);
    crew?.stay(servers, chosen);
    return servers;
  }

  /** The charge is no step of its own: the stock works it out from the waits, when units leave or a tally is asked. */
  private runSlot(): void {
    const servers = this.observe();
    const slot = ++this.slot;
    this.decide(slot, servers);
    this.apply(slot);
    this.floor?.abandon(slot);
    if (this.isPrompt) this.calendar.schedule(this.arrivalEvent, slot + ARRIVAL_TIME);
    else this.arrive();
  }

  private decide(slot: number, servers: number): void {
    this.dispatcher.choose(slot, servers, this.chosen);
    // The order changes no result, but a trace should not show which way the choice was found.
    if (this.watcher) this.chosen.sort();
  }

  private apply(slot: number): void {
    const { chosen, floor, dispatcher } = this;
    const visits = floor ? floor.deploy(slot, chosen) : chosen;
    const { buffers, count } = visits;
    const isLarge = this.flat.size > CACHED_BUFFERS;
    for (let at = 0; at < count; at++) {
      if (isLarge && at % FETCHED_ROWS === 0) this.stock.prefetch?.(buffers, at, Math.min(at + FETCHED_ROWS, count));
      this.visit(buffers[at], slot);
    }
    if (floor && dispatcher.noteChange)
      for (let at = 0; at < chosen.count; at++) dispatcher.noteChange(chosen.buffers[at]);
  }

  private visit(buffer: number, slot: number): void {
    const { stock, lastEmpty, curves } = this;
    if (curves) this.inflow.catchUp(buffer, slot - 1);
    const wasFull = stock.isFull(buffer);
    this.expectation?.noteVisit(buffer, slot - lastEmpty[buffer], wasFull);
    if (this.promises?.noteVisit(buffer, slot)) stock.noteLateVisit(buffer);
    const cleared = stock.clear(buffer, slot);
    lastEmpty[buffer] = lastEmptyAfter(slot, wasFull);
    this.floor?.noteVisit(buffer);
    this.watcher?.(slot, 'visit', buffer, cleared);
    this.dispatcher.noteVisit?.(buffer, slot, cleared, stock.content(buffer));
    curves?.restart(buffer, lastEmpty[buffer]);
  }

  /** First what other buffers sent, and then outside demand. */
  private arrive(): void {
    const { slot } = this;
    this.floor?.receive(slot);
    this.inflow.arrive(slot);
    this.calendar.schedule(this.slotEvent, slot + 1);
  }

  /** Ends the warm-up. */
  beginMeasuring(): void {
    const { slot, stock, lastEmpty } = this;
    for (let buffer = 0; buffer < lastEmpty.length; buffer++) {
      this.inflow.catchUp(buffer, slot);
      this.expectation?.beginMeasuring(buffer, slot + 1 - lastEmpty[buffer]);
      if (stock.content(buffer) > 0) this.options.watcher?.(slot + 1, 'start', buffer, stock.content(buffer));
    }
    stock.beginMeasuring(slot);
    this.floor?.crew?.busy.fill(0);
    this.watcher = this.inflow.watcher = this.options.watcher;
  }

  /** `tally()[TALLY.cost]`, to the last digit, and several times sooner in the paper's model. */
  cost(): number {
    const { stock, flat } = this;
    if (!(stock instanceof Ledger) || this.expectation || this.curves) return this.tally()[TALLY.cost];
    return stock.cost(this.slot, flat.holdingCosts, flat.lossCosts, flat.visitCosts);
  }

  /** The tally of all buffers since measuring began. Each buffer's own goes into `byBuffer`. It changes no later result. */
  tally(byBuffer?: Float64Array): Float64Array {
    const { slot, expectation, lastEmpty } = this;
    const { holdingCosts, lossCosts, visitCosts, tallySize } = this.flat;
    const [total, own] = [new Float64Array(tallySize), new Float64Array(tallySize)];
    const isFloor = tallySize > TALLY.lateCost;
    for (let buffer = 0; buffer < lastEmpty.length; buffer++) {
      this.inflow.catchUp(buffer, slot);
      this.stock.tally(buffer, slot, own);
      const nextAge = slot + 1 - lastEmpty[buffer];
      const lost = expectation?.lost(buffer, nextAge) ?? own[TALLY.lost] + (isFloor ? own[TALLY.abandoned] : 0);
      own[TALLY.holdingCost] = holdingCosts[buffer] * (expectation?.held(buffer, nextAge) ?? own[TALLY.held]);
      own[TALLY.lossCost] = lossCosts[buffer] * lost;
      own[TALLY.visitCost] = visitCosts[buffer] * own[TALLY.visits];
      own[TALLY.cost] = own[TALLY.holdingCost] + own[TALLY.lossCost] + own[TALLY.visitCost];
      if (isFloor) own[TALLY.cost] += own[TALLY.lateCost] + own[TALLY.changeoverCost];
      addTally(total, 0, own, 0, tallySize);
      byBuffer?.set(own, buffer * tallySize);
    }
    return total;
  }
}
