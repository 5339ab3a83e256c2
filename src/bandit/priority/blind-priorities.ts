import { meanDemand } from '../../model/demand.js';
import { floorOf } from '../../model/floor.js';
import { routesOf, type Routes } from '../../model/network.js';
import { meanServers } from '../../model/records.js';
import type { Bandit } from '../bandit.js';
import { blindRelaxationOf, leastServers } from '../relaxation.js';
import { blindArmsOf, type BlindArm, type ByAge } from './blind-arm.js';
import { NextStage } from './next-stage.js';
import { closedAfter, closuresOf, cyclicDemandOf, type CyclicDemand } from './outlook.js';
import { followsPaper, FULL_LOAD, inProportion, savingPerSlot, tempered, type Priorities } from './ranked.js';
import type { Sight } from './sight.js';

/** Each arm's steady value by what is known and by age, corrected for the calendar and the next stages. */
export class BlindPriorities implements Priorities {
  private readonly arms: readonly BlindArm[];
  private readonly armOf: Int32Array;
  /** By arm: the share of its demand that comes from outside, and so unseen. */
  private readonly unseen: readonly number[];
  private readonly closures: readonly (Float64Array | undefined)[];
  private readonly cycles: readonly (CyclicDemand | undefined)[];
  private readonly routes?: Routes;
  private readonly followsPaper: boolean;
  private readonly hasChangeovers: boolean;
  private readonly gains: (ByAge | undefined)[];
  private readonly isOverloaded: boolean;
  private readonly nextStage = new NextStage();
  private knownPrice?: number;

  constructor(private readonly bandit: Bandit) {
    const { model, kinds } = bandit;
    const arms = (this.arms = blindArmsOf(bandit));
    this.armOf = bandit.armOf;
    this.routes = routesOf(model);
    const receivers = new Set(this.routes?.flatMap((own) => own.map(({ to }) => this.armOf[to])));
    this.unseen = kinds.map((buffer, kind) => (receivers.has(kind) ? meanDemand(buffer) / arms[kind].demand : 1));
    this.closures = closuresOf(model);
    this.cycles = kinds.map(cyclicDemandOf);
    this.followsPaper = followsPaper(model);
    this.hasChangeovers = floorOf(model).hasChangeovers;
    this.gains = kinds.map(() => undefined);
    this.isOverloaded = arms.some((arm) => arm.never().rate >= 1) || leastServers(bandit, arms) >= meanServers(model);
  }

  whittle(buffer: number, sight: Sight, slot: number, looksAhead = true): number {
    const kind = this.armOf[buffer];
    if (this.followsPaper) return this.bandit.arms[kind].index(slot - sight.lastEmpty[buffer]);
    const arm = this.arms[kind];
    const known = this.known(buffer, sight, slot);
    const age = this.age(buffer, sight, slot);
    const isSetUp = sight.isSetUp(buffer);
    let index = arm.index(known, age, isSetUp);
    if (this.hasChangeovers) index = tempered(index, this.gainsOf(kind)(known, age, isSetUp), this.price);
    const isFull = index === Infinity;
    if (isFull) {
      const units = arm.expected(known, age);
      index = (FULL_LOAD * arm.buffer.clearLimit * arm.slotCost(units / arm.demand)) / units;
    }
    if (!looksAhead || (!this.closures[buffer] && !this.cycles[kind] && !this.routes?.[buffer].length)) return index;
    const steady = this.gainsOf(kind)(known, age, isSetUp);
    // Among sure loads the calendar is the same for all, so only the next stage changes the order.
    const ahead = isFull ? steady : this.gainAhead(buffer, known, age, isSetUp, slot);
    return inProportion(index, arm.buffer.visitCost, ahead - this.flood(buffer, sight, slot, known, age), steady);
  }

  gain(buffer: number, sight: Sight, slot: number, looksAhead = true): number {
    // Gains grow with backlogs, and would share an overload out among all. The cμ rule leaves it with the cheapest.
    if (this.isOverloaded) return this.whittle(buffer, sight, slot, looksAhead);
    const known = this.known(buffer, sight, slot);
    const age = this.age(buffer, sight, slot);
    if (!looksAhead) return this.gainsOf(this.armOf[buffer])(known, age, sight.isSetUp(buffer));
    return (
      this.gainAhead(buffer, known, age, sight.isSetUp(buffer), slot) - this.flood(buffer, sight, slot, known, age)
    );
  }

  myopic(buffer: number, sight: Sight, slot: number): number {
    const kind = this.armOf[buffer];
    if (this.followsPaper) return this.bandit.arms[kind].saving(slot - sight.lastEmpty[buffer]);
    const arm = this.arms[kind];
    const known = this.known(buffer, sight, slot);
    const age = this.age(buffer, sight, slot);
    const whole = arm.wholeSaving(known, age);
    const units = arm.expected(known, age);
    const first = units > 0 ? whole * Math.min(1, arm.cleared(known, age) / units) : whole;
    return savingPerSlot(arm.buffer, sight.isSetUp(buffer), first, whole, units);
  }

  /** What a visit left has given up by the time that the age reaches the patience. */
  private known(buffer: number, sight: Sight, slot: number): number {
    const kind = this.armOf[buffer];
    const isGone = this.unseen[kind] === 1 && slot - sight.lastEmpty[buffer] >= this.arms[kind].buffer.patience;
    return isGone ? 0 : sight.known(buffer);
  }

  /** The slots of mean demand that would bring what is expected to have come unseen. */
  private age(buffer: number, { lastEmpty }: Sight, slot: number): number {
    const kind = this.armOf[buffer];
    const age = slot - lastEmpty[buffer];
    const cycle = this.cycles[kind];
    return cycle ? Math.max(0, cycle.over(lastEmpty[buffer], age)) / this.arms[kind].demand : age * this.unseen[kind];
  }

  /** What a visit clears would wait through the closed slots, and then counts on top of what they bring. */
  private gainAhead(buffer: number, known: number, age: number, isSetUp: boolean, slot: number): number {
    const kind = this.armOf[buffer];
    const gains = this.gainsOf(kind);
    const closed = closedAfter(this.closures[buffer], slot);
    const cycle = this.cycles[kind];
    if (closed === 0 && !cycle) return gains(known, age, isSetUp);
    const arm = this.arms[kind];
    const coming = closed + (cycle ? cycle.surplus(slot, 1 + closed) / arm.demand : 0);
    const cleared = arm.cleared(known, age);
    const asAge = age + known / arm.demand;
    const leftAge = arm.buffer.clearLimit < arm.buffer.capacity ? Math.max(0, asAge - cleared / arm.demand) : 0;
    const midway = (1 + Math.max(0, coming)) / 2;
    const waiting = closed && closed * (arm.slotCost(asAge + midway) - arm.slotCost(leftAge + midway));
    if (coming <= 0) return gains(known, age, isSetUp) + waiting;
    const anyway = (gains(0, coming, isSetUp) - gains(0, 0, isSetUp)) * (1 - cleared / arm.buffer.clearLimit);
    return Math.max(gains(known, age + coming, isSetUp) - anyway, gains(0, 0, isSetUp)) + waiting;
  }

  private flood(buffer: number, sight: Sight, slot: number, known: number, age: number): number {
    if (!this.routes?.[buffer].length) return 0;
    const { nextStage, arms, armOf } = this;
    const sender = arms[armOf[buffer]];
    nextStage.begin(sender.buffer, sender.cleared(known, age));
    for (const { to, share } of this.routes[buffer]) {
      if (to === buffer) continue;
      const receiver = arms[armOf[to]];
      nextStage.add(receiver.buffer, share, receiver.expected(this.known(to, sight, slot), this.age(to, sight, slot)));
    }
    return nextStage.cost;
  }

  private gainsOf(kind: number): ByAge {
    return (this.gains[kind] ??= this.arms[kind].gainsAt(this.price));
  }

  private get price(): number {
    return (this.knownPrice ??= blindRelaxationOf(this.bandit).price);
  }
}
