import { meanDemand } from '../../model/demand.js';
import { floorOf, hasChangeover } from '../../model/floor.js';
import { routesOf, type Routes } from '../../model/network.js';
import { meanServers } from '../../model/records.js';
import { AgeTable } from '../age-table.js';
import type { Bandit } from '../bandit.js';
import { ContentArm } from '../content-arm.js';
import { hasDeadline } from '../age-arms/deadline-arm.js';
import { resolutionOf, type ByContent } from '../programme/programme-arm.js';
import { leastServers, relaxBearably } from '../relaxation.js';
import { NextStage } from './next-stage.js';
import { closedAfter, closuresOf, cyclicDemandOf, type CyclicDemand } from './outlook.js';
import {
  followsPaper,
  FULL_LOAD,
  indexOfGain,
  inProportion,
  savingPerSlot,
  tempered,
  type Priorities,
} from './ranked.js';
import type { Sight } from './sight.js';
import { Urgency } from './urgency.js';
import { visibleArmsOf, type VisibleArm } from './visible-arm.js';

/** A deadline is felt this many slots ahead, or this share of a round. Looking further did worse on a seeded set of models. */
const LEAST_FORESIGHT = 0.35;
const FORESIGHT_SHARE = 0.05;

/** Each arm's steady value by content, corrected for its units' waits, the calendar and the next stages. */
export class VisiblePriorities implements Priorities {
  private readonly arms: readonly VisibleArm[];
  private readonly armOf: Int32Array;
  /** By arm and content, where no server is set up. */
  private readonly indices: AgeTable;
  private readonly demands: readonly number[];
  private readonly closures: readonly (Float64Array | undefined)[];
  private readonly cycles: readonly (CyclicDemand | undefined)[];
  private readonly routes?: Routes;
  private readonly followsPaper: boolean;
  private readonly hasChangeovers: boolean;
  private readonly urgency: Urgency;
  private readonly urgencyNow = new Urgency(0);
  private readonly gains: (ByContent | undefined)[];
  private readonly resets: (ContentArm | undefined)[];
  private readonly nextStage = new NextStage();
  private market?: { price: number; isOverloaded: boolean };

  constructor(private readonly bandit: Bandit) {
    const { model, kinds } = bandit;
    this.arms = visibleArmsOf(bandit);
    this.armOf = bandit.armOf;
    this.indices = new AgeTable(kinds.length, (kind, content) => this.arms[kind].index(content));
    this.demands = this.arms.map(({ buffer }) => meanDemand(buffer));
    this.closures = closuresOf(model);
    this.cycles = kinds.map(cyclicDemandOf);
    this.routes = routesOf(model);
    this.followsPaper = followsPaper(model);
    this.hasChangeovers = floorOf(model).hasChangeovers;
    this.urgency = new Urgency(Math.max(LEAST_FORESIGHT, FORESIGHT_SHARE * resolutionOf(model, kinds.length).round));
    this.gains = kinds.map(() => undefined);
    this.resets = kinds.map(() => undefined);
  }

  whittle(buffer: number, sight: Sight, slot: number, looksAhead = true, isCapped = true): number {
    const kind = this.armOf[buffer];
    const arm = this.arms[kind];
    const content = sight.known(buffer);
    const isSetUp = sight.isSetUp(buffer);
    if (!this.isCandidate(arm, content, isSetUp)) return -Infinity;
    if (this.followsPaper) return this.bandit.contentArms[kind].index(content);
    const { visitCost, clearLimit, patience } = arm.buffer;
    let index = isSetUp ? arm.index(content, true) : this.indices.get(kind, content);
    if (this.hasChangeovers) {
      const steady = this.gainsOf(kind)(content, isSetUp);
      const gain = this.gainOf(buffer, sight, slot, looksAhead, isCapped);
      const { price } = this.marketOf();
      return gain === steady ? tempered(index, gain, price) : indexOfGain(gain, price);
    }
    const cleared = Math.min(content, clearLimit);
    const isFull = index === Infinity;
    if (isFull) index = FULL_LOAD * arm.solved.holdingCost * cleared;
    let ceiling = Infinity;
    if (hasDeadline(arm.buffer)) {
      const closed = looksAhead ? closedAfter(this.closures[buffer], slot) : 0;
      const { delayOfFirst, ifLeft } = this.urgency.assess(sight, buffer, arm.buffer, slot, closed);
      const usual = arm.solved.holdingCost * cleared * (1 + closed);
      index = inProportion(index, visitCost, delayOfFirst - visitCost, usual - visitCost);
      if (isCapped && patience < Infinity) ceiling = ifLeft - visitCost;
    }
    if (looksAhead && (this.closures[buffer] || this.cycles[kind] || this.routes?.[buffer].length)) {
      const steady = this.gainsOf(kind)(content, false);
      // Among sure loads the calendar is the same for all, so only the next stage changes the order.
      const ahead = isFull ? steady : this.gainAhead(buffer, content, false, slot);
      index = inProportion(index, visitCost, ahead - this.flood(buffer, sight, cleared), steady);
    }
    return Math.min(index, ceiling);
  }

  gain(buffer: number, sight: Sight, slot: number, looksAhead = true, isCapped = true): number {
    // Gains grow with backlogs, and would share an overload out among all. The cμ rule leaves it with the cheapest.
    if (this.marketOf().isOverloaded) return this.whittle(buffer, sight, slot, looksAhead, isCapped);
    if (!this.isCandidate(this.arms[this.armOf[buffer]], sight.known(buffer), sight.isSetUp(buffer))) return -Infinity;
    return this.gainOf(buffer, sight, slot, looksAhead, isCapped);
  }

  myopic(buffer: number, sight: Sight, slot: number): number {
    const kind = this.armOf[buffer];
    const own = this.bandit.kinds[kind];
    const content = sight.known(buffer);
    if (content === 0) return -Infinity;
    const reset = (this.resets[kind] ??= new ContentArm({ ...this.arms[kind].buffer, holdingCost: own.holdingCost }));
    if (this.followsPaper) return this.bandit.contentArms[kind].saving(content);
    const left = Math.max(0, content - own.clearLimit);
    let whole = reset.saving(content) + own.visitCost;
    let first = left > 0 ? whole - reset.saving(left) - own.visitCost : whole;
    if (hasDeadline(own)) {
      const { delay, delayOfFirst } = this.urgencyNow.assess(sight, buffer, own, slot, 0);
      whole += delay - own.holdingCost * content;
      first += delayOfFirst - own.holdingCost * (content - left);
    }
    return savingPerSlot(own, sight.isSetUp(buffer), first, whole, content);
  }

  private gainOf(buffer: number, sight: Sight, slot: number, looksAhead: boolean, isCapped: boolean): number {
    const content = sight.known(buffer);
    const isSetUp = sight.isSetUp(buffer);
    const arm = this.arms[this.armOf[buffer]];
    const { clearLimit, patience, visitCost, changeover } = arm.buffer;
    const cleared = Math.min(content, clearLimit);
    let gain = looksAhead
      ? this.gainAhead(buffer, content, isSetUp, slot)
      : this.gainsOf(this.armOf[buffer])(content, isSetUp);
    if (content > 0 && hasDeadline(arm.buffer)) {
      const closed = looksAhead ? closedAfter(this.closures[buffer], slot) : 0;
      const visitSlot = isSetUp ? slot : slot + changeover;
      const { delay, delayOfFirst, ifLeft } = this.urgency.assess(sight, buffer, arm.buffer, visitSlot, closed);
      // The units' own waits take the place of the holding cost that stood for them.
      gain += (delay + closed * delayOfFirst) / (1 + closed) - arm.solved.holdingCost * (content + closed * cleared);
      if (isSetUp || !hasChangeover(arm.buffer)) gain = Math.max(gain, delayOfFirst - visitCost);
      if (isCapped && patience < Infinity && !hasChangeover(arm.buffer))
        gain = Math.min(gain, (ifLeft * content) / cleared - visitCost);
    }
    return looksAhead ? gain - this.flood(buffer, sight, cleared) : gain;
  }

  /** A server may stand by where it is set up, unless its empty visits would cost. */
  private isCandidate({ buffer }: VisibleArm, content: number, isSetUp: boolean): boolean {
    return content > 0 || (isSetUp && buffer.visitCost === 0);
  }

  /** What a visit clears would wait through the closed slots, and then counts on top of what they bring. */
  private gainAhead(buffer: number, content: number, isSetUp: boolean, slot: number): number {
    const kind = this.armOf[buffer];
    const gains = this.gainsOf(kind);
    const closed = closedAfter(this.closures[buffer], slot);
    const cycle = this.cycles[kind];
    if (closed === 0 && !cycle) return gains(content, isSetUp);
    const { holdingCost, lossCost, capacity, clearLimit } = this.arms[kind].solved;
    const demand = this.demands[kind];
    const coming = demand * closed + (cycle ? cycle.surplus(slot, 1 + closed) : 0);
    const cleared = Math.min(content, clearLimit);
    const waiting = closed * holdingCost * cleared;
    if (coming <= 0) return gains(content, isSetUp) + waiting;
    const overflow = (units: number): number => Math.max(0, units + coming - capacity);
    const anyway = (gains(Math.min(coming, capacity), isSetUp) - gains(0, isSetUp)) * (1 - cleared / clearLimit);
    const later = gains(Math.min(content + coming, capacity), isSetUp) - anyway;
    return Math.max(
      later + waiting + lossCost * (overflow(content) - overflow(content - cleared)),
      gains(0, isSetUp) + waiting,
    );
  }

  private flood(buffer: number, sight: Sight, cleared: number): number {
    if (!this.routes?.[buffer].length) return 0;
    const { nextStage, arms, armOf } = this;
    const { solved } = arms[armOf[buffer]];
    nextStage.begin(solved, cleared);
    for (const { to, share } of this.routes[buffer])
      if (to !== buffer) nextStage.add(arms[armOf[to]].solved, share, sight.known(to));
    return nextStage.cost;
  }

  private gainsOf(kind: number): ByContent {
    return (this.gains[kind] ??= this.arms[kind].gainsAt(this.marketOf().price));
  }

  private marketOf(): { price: number; isOverloaded: boolean } {
    if (this.market) return this.market;
    const { bandit, arms } = this;
    const isSwamped = ({ buffer, solved }: VisibleArm): boolean =>
      solved.clearLimit > buffer.clearLimit && buffer.patience === Infinity;
    const isOverloaded = arms.some(isSwamped) || leastServers(bandit, arms) >= meanServers(bandit.model);
    return (this.market = { price: relaxBearably(bandit, arms).price, isOverloaded });
  }
}
