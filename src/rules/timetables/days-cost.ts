// What one buffer costs if it is visited on some days of a period of whole weeks. This only guides the search: it is
// exact for the paper's buffers and for unlimited ones that a visit empties, and an estimate for the rest.
import { hasDeadline } from '../../bandit/age-arms/deadline-arm.js';
import type { BlindArm } from '../../bandit/priority/blind-arm.js';
import { meanBatch, meanSquareBatch } from '../../model/demand.js';

/** A set of days, as a bit for each. Day 0 is a Monday. */
export type Days = number;

/** From a day on which the buffer is empty, up to a visit. */
interface Stretch {
  readonly cost: number;
  /** The chance that the visit finds it full. */
  readonly full: number;
}

/** Twice the overshoot in Siegmund's corrected diffusion approximation of a queue. */
const OVERSHOOT = 1.165;

export class DaysCost {
  private readonly stretches: Stretch[] = [];

  /** `weights` is each weekday's demand over the mean. */
  constructor(
    private readonly arm: BlindArm,
    private readonly weights: readonly number[],
    private readonly period: number,
  ) {}

  /** The fewest visits that keep its backlog from growing for ever. */
  get fewestVisits(): number {
    const { buffer, demand, reset } = this.arm;
    if (reset.never().cost < Infinity) return 0;
    const visits = (demand * this.period) / buffer.clearLimit;
    return this.variance > 0 ? Math.floor(visits + 1e-9) + 1 : Math.max(1, Math.ceil(visits - 1e-9));
  }

  /** The cost of a period. `gaps` are from each of the `days` to the next. */
  of(days: readonly number[], gaps: readonly number[]): number {
    const { buffer, demand, reset } = this.arm;
    if (days.length === 0) return this.fewestVisits > 0 ? 0 : reset.never().cost * this.period;
    // A buffer that is found full admits nothing that day. The cost, and the chance of that, are linear in the chance
    // at the period's start, whose long-run value is the fixed point.
    let [cost, costSlope, full, fullSlope] = [0, 0, 0, 1];
    for (const [at, day] of days.entries()) {
      const [open, shut] = [this.stretch(day, gaps[at]), this.stretch(day + 1, gaps[at] - 1)];
      const extra = shut.cost + buffer.lossCost * demand * this.weights[day % 7] - open.cost;
      cost += open.cost + full * extra + buffer.visitCost + (gaps[at] > 1 ? buffer.changeoverCost : 0);
      costSlope += fullSlope * extra;
      full = open.full + full * (shut.full - open.full);
      fullSlope *= shut.full - open.full;
    }
    if (fullSlope < 1) cost += (costSlope * full) / (1 - fullSlope);
    return buffer.clearLimit < buffer.capacity ? cost + this.leftBehindCost(days, gaps) : cost;
  }

  private stretch(from: number, length: number): Stretch {
    const { buffer } = this.arm;
    return (this.stretches[7 * length + (from % 7)] ??=
      buffer.capacity === Infinity || hasDeadline(buffer) ? this.byWait(from, length) : this.byFilling(from, length));
  }

  /** With nothing turned away, each day's orders cost according to their own wait. */
  private byWait(from: number, length: number): Stretch {
    const { reset } = this.arm;
    let cost = 0;
    for (let wait = 1; wait <= length; wait++)
      cost +=
        this.weights[(from + length - wait) % 7] * (reset.idle(wait - 1) + reset.visit(wait) - reset.visit(wait - 1));
    return { cost, full: 0 };
  }

  /** A day of twice the mean demand ages the buffer by two. */
  private byFilling(from: number, length: number): Stretch {
    const { buffer, reset } = this.arm;
    let [age, held] = [0, 0];
    const expected = (field: 'content' | 'lostBefore' | 'full'): number => {
      const whole = Math.floor(age);
      return reset.at(whole)[field] * (whole + 1 - age) + reset.at(whole + 1)[field] * (age - whole);
    };
    for (let day = from; day < from + length; day++) {
      age += this.weights[day % 7];
      held += expected('content');
    }
    return { cost: buffer.holdingCost * held + buffer.lossCost * expected('lostBefore'), full: expected('full') };
  }

  /** What mean demand would leave behind, and on top of that the queue that chance builds up. */
  private leftBehindCost(days: readonly number[], gaps: readonly number[]): number {
    const { arm, period, weights } = this;
    const { clearLimit, capacity, patience, holdingCost, lateCost, lossCost } = arm.buffer;
    const room = Math.min(capacity, arm.demand * Math.min(patience, 100 * period));
    let [left, held] = [0, 0];
    for (let lap = 0; lap < 2; lap++) {
      held = 0;
      for (const [at, day] of days.entries()) {
        held += left * gaps[at];
        for (let next = day; next < day + gaps[at]; next++) left += arm.demand * weights[next % 7];
        left = Math.max(0, Math.min(left, capacity) - clearLimit);
      }
    }
    const gap = period / days.length;
    const [slack, variance] = [clearLimit - arm.demand * gap, this.variance * gap];
    let queue = slack < 0 || (slack === 0 && variance > 0) ? Infinity : 0;
    if (slack > 0 && variance > 0)
      queue = (variance / (2 * slack)) * Math.exp((-OVERSHOOT * slack) / Math.sqrt(variance));
    const lost = Math.max(0, -slack) * days.length;
    return (holdingCost + lateCost / 2) * Math.min(held + queue * period, room * period) + lossCost * lost;
  }

  /** Of one day's demand. */
  private get variance(): number {
    const { buffer, demand } = this.arm;
    const compound = (demand * meanSquareBatch(buffer.batch)) / meanBatch(buffer.batch);
    return buffer.arrivals.kind === 'rate' ? compound : Math.max(0, compound - demand * demand);
  }
}

/** The days of a set in order, and the gap from each to the next. */
export function spelt(set: Days, period: number): { days: number[]; gaps: number[] } {
  const days: number[] = [];
  for (let day = 0; day < period; day++) if ((set >> day) & 1) days.push(day);
  return { days, gaps: days.map((day, at) => (days[at + 1] ?? days[0] + period) - day) };
}
