import { demandChance, meanDemand } from '../../model/demand.js';
import { hasChangeover } from '../../model/floor.js';
import { onceFor, type BufferTraits } from '../../model/records.js';
import type { Arm } from '../arm.js';
import { toArm, type Bandit } from '../bandit.js';
import { abandonedCost, DeadlineArm, hasDeadline } from '../age-arms/deadline-arm.js';
import type { Plan, Planner } from '../plan.js';
import { usualBatch } from '../programme/programme-arm.js';
import { SlotDemand } from '../slot-demand.js';
import { UnlimitedArm } from '../age-arms/unlimited-arm.js';
import { ByWholeAge } from './by-whole-age.js';
import { standInsOf } from './stand-in.js';

/** With less chance than this of room to spare, a visit is taken to clear its limit for sure. */
const SURE = 0.02;
/** The share of a backlog's worth that is added to the gain of staying. It did best on a seeded set of models. */
const STAYING_SHARE = 0.3;
/** No buffer counts as busier than this, so that one which cannot keep up does not outrank all others. */
const MOST_LOAD = 0.9;

/** A value of the units that are known to wait, of the age, and of whether a server is set up. */
export type ByAge = (known: number, age: number, isSetUp: boolean) => number;

/**
 * A floor's buffer for a blind dispatcher. Known units, such as those left behind, count as the age that would bring as
 * many. It is the paper's arm at that age, corrected for the limit and the change-over. Ages need not be whole.
 */
export class BlindArm implements Planner {
  /** Mean units a slot. */
  readonly demand: number;
  /** The same buffer with no limit and no change-over. */
  readonly reset: Arm;
  private readonly isLimited: boolean;
  private readonly logQuiet: number;
  private readonly variance: number;
  /** The most that a visit can ever be worth. */
  private readonly ceiling: number;
  /** What each slot of age adds to a slot's cost, where that is steady. The reset arm then has closed forms. Else 0. */
  private readonly growth: number;
  private readonly indices = new ByWholeAge((age) => this.reset.index(age));
  private readonly savings = new ByWholeAge((age) => this.reset.saving(age));
  private readonly slotCosts = new ByWholeAge((age) => this.reset.idle(Math.min(age, this.reset.settledAge)));
  private readonly prospect = { spare: 1, cleared: 0 };

  /** The buffer must have some demand: see `withSomeDemand`. */
  constructor(
    readonly buffer: BufferTraits,
    reset?: Arm,
  ) {
    const { capacity, clearLimit, patience, holdingCost, lateCost, lossCost, visitCost } = buffer;
    const demand = (this.demand = meanDemand(buffer) || Number.MIN_VALUE);
    // With deadlines, filling up is taken as giving up after the slots that it takes on average.
    this.reset =
      hasDeadline(buffer) && capacity < Infinity
        ? new DeadlineArm({ ...buffer, patience: Math.min(patience, Math.ceil(capacity / demand)) })
        : (reset ?? toArm(buffer));
    this.growth = this.reset instanceof UnlimitedArm ? holdingCost * demand : 0;
    this.isLimited = clearLimit < capacity;
    this.logQuiet = Math.log1p(-demandChance(buffer.arrivals));
    this.variance = Math.max(0, demand * (usualBatch(new SlotDemand(buffer)) - demand));
    const ifFull = capacity < Infinity ? lossCost + ((holdingCost + lateCost) * capacity) / demand : Infinity;
    const perUnit = Math.min(ifFull, patience < Infinity ? abandonedCost(buffer) : Infinity);
    this.ceiling = this.isLimited ? clearLimit * perUnit - visitCost : Infinity;
  }

  /** Whittle's index, exactly so with no limit, no change-over and nothing known. Infinite where a full load is sure. */
  index(known: number, age: number, isSetUp = false): number {
    const { changeover, changeoverCost, visitCost, holdingCost, lateCost } = this.buffer;
    const isAway = !isSetUp && hasChangeover(this.buffer);
    const asAge = age + known / this.demand;
    const whole = this.growth ? (this.growth * asAge * (asAge + 1)) / 2 - visitCost : this.indices.at(asAge);
    if (isAway) return Math.min((whole - changeoverCost) / (changeover + 1), this.ceiling);
    if (!this.isLimited) return whole;
    // What is left now would need another change-over.
    if (known > 0 && hasChangeover(this.buffer)) return this.ceiling;
    // Waiting spares a server only while the visit would have room to spare.
    const { spare } = this.foresee(known, age);
    const boost = spare < SURE ? Infinity : (2 - spare) / spare;
    if (holdingCost + lateCost === 0 && this.ceiling === Infinity) return whole;
    return Math.min((whole + visitCost && (whole + visitCost) * boost) - visitCost, this.ceiling);
  }

  gainsAt(price: number): ByAge {
    const { buffer, reset, demand, growth } = this;
    const { clearLimit, changeover, changeoverCost, visitCost } = buffer;
    const setUpPrice = price * changeover + changeoverCost;
    const plan = reset.plan(price + setUpPrice);
    const resetGains = new ByWholeAge((age) => reset.gain(age, price + setUpPrice, plan));
    const { threshold } = plan;
    const average = plan.cost + (price + setUpPrice) * plan.rate;
    const busyFactor = 1 / (1 - Math.min(demand / clearLimit, MOST_LOAD));
    const worth = Math.min(price, this.ceiling) + visitCost;
    return (known, age, isSetUp) => {
      const asAge = age + known / demand;
      const visitAge = asAge + (isSetUp ? 0 : changeover);
      let whole: number;
      if (!growth) whole = resetGains.at(visitAge);
      else if (visitAge < threshold) whole = visitAge * (average - (growth * (visitAge + 1)) / 2) - visitCost;
      else whole = price + setUpPrice + growth * (visitAge + 1) - average;
      if (!isSetUp && hasChangeover(buffer)) return Math.min(whole - setUpPrice, this.ceiling);
      if (!this.isLimited) return whole;
      // Each unit needs its share of a visit sooner or later, and while a backlog lasts, a slot lost delays it all.
      const { cleared } = this.foresee(known, age);
      const delay = this.slotCost(asAge) - this.slotCost(cleared / demand) / 2;
      const backlog = (cleared / clearLimit) * (worth + busyFactor * (changeover + 1) * delay) - visitCost;
      const staying = hasChangeover(buffer) ? whole + STAYING_SHARE * (backlog + visitCost) : -Infinity;
      return Math.min(Math.max(whole, backlog, staying), this.ceiling);
    };
  }

  /** What a visit saves in this slot and the next, before its own cost, if it cleared everything. */
  wholeSaving(known: number, age: number): number {
    return this.growth
      ? known * this.buffer.holdingCost + this.growth * age
      : this.savings.at(age + known / this.demand) + this.buffer.visitCost;
  }

  /** The expected cost of a slot at this age. */
  slotCost(age: number): number {
    return this.growth ? this.growth * age : this.slotCosts.at(age);
  }

  expected(known: number, age: number): number {
    const { capacity, patience } = this.buffer;
    return Math.min(known + this.demand * Math.min(age, patience), capacity);
  }

  /** The expected units that a visit would clear. */
  cleared(known: number, age: number): number {
    return this.isLimited ? this.foresee(known, age).cleared : this.expected(known, age);
  }

  /** The visits that the paper's arm would get, but no fewer than keep a queue with this limit short. */
  plan(price: number): Plan {
    const { changeover, changeoverCost, clearLimit, holdingCost, lateCost } = this.buffer;
    if (price > this.ceiling) return this.never();
    const plan = this.reset.plan(price * (changeover + 1) + changeoverCost);
    const settingUp = changeover * plan.rate;
    if (!this.isLimited) return { ...plan, rate: Math.min(1, plan.rate + settingUp) };
    // Kingman's formula puts the queue at variance / (2 × spare units a slot), whose cost is least at this margin.
    const margin = Math.sqrt(((holdingCost + lateCost / 2) * this.variance) / (2 * clearLimit * price)) || 0;
    const keepingUp = this.demand / clearLimit + margin;
    return { ...plan, rate: Math.min(1, Math.max(plan.rate, keepingUp) + settingUp) };
  }

  never(): Plan {
    const rate = this.ceiling === Infinity ? Math.min(1, this.demand / this.buffer.clearLimit) : 0;
    return { ...this.reset.never(), rate };
  }

  /**
   * The chance that a visit has room to spare, and what it clears. If any demand has come, with mean m, the part f that
   * fits the room r solves (m − f)(r − f) = c·f². With c a quarter of its squared coefficient of variation, that is close
   * for normal and for exponential demand. The chance follows as 1 − df/dr.
   */
  private foresee(known: number, age: number): { readonly spare: number; readonly cleared: number } {
    const { prospect, demand, variance } = this;
    const room = this.buffer.clearLimit - known;
    const slots = Math.min(age, this.buffer.patience);
    const logQuiet = slots * this.logQuiet;
    if (room <= 0 || !(logQuiet < 0)) {
      prospect.spare = +(room > 0);
      prospect.cleared = known + Math.min(room, 0);
      return prospect;
    }
    const busy = logQuiet < -5 ? 1 : logQuiet > -1e-4 ? -logQuiet : 1 - Math.exp(logQuiet);
    const mean = (demand * slots) / busy;
    const spread = Math.min(1, Math.max(1e-6, (busy * (1 + variance / (demand * demand * slots)) - 1) / 4));
    const root = Math.sqrt((mean - room) * (mean - room) + 4 * spread * mean * room);
    const fitting = (2 * mean * room) / (mean + room + root);
    prospect.spare = 1 - (busy * (mean - fitting)) / root;
    prospect.cleared = known + busy * fitting;
    return prospect;
  }
}

export const blindArmsOf = onceFor((bandit: Bandit): readonly BlindArm[] =>
  standInsOf(bandit).map(
    (buffer, arm) => new BlindArm(buffer, buffer === bandit.kinds[arm] ? bandit.arms[arm] : undefined),
  ),
);
