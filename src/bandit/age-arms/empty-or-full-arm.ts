import { demandChance, lastHazard, meanDemand } from '../../model/demand.js';
import type { BufferTraits } from '../../model/records.js';
import { Arm, type Moment } from '../arm.js';

const START = [0];

/**
 * The paper's own arm, in closed form: any demand fills the buffer. Its fill curve is listed up to some age, and has a
 * constant hazard from there on. Independent arrivals are the curve that lists only age 0.
 */
export class EmptyOrFullArm extends Arm {
  readonly settledAge: number;
  readonly savingRises = true;
  private readonly curve: readonly number[] = START;
  /** The curve's running total. */
  private readonly totals: readonly number[] = START;
  private readonly hazard: number;
  private readonly logStay: number;
  /** The mean units that a slot turns away when the buffer is empty, and how many more when it is full. */
  private readonly lossIfEmpty: number = 0;
  private readonly moreLossIfFull: number = 0;
  /** The paper's c: what a slot costs more when the buffer is full. */
  private readonly fullCost: number;

  constructor(buffer: BufferTraits) {
    super(buffer);
    const { arrivals, capacity, holdingCost, lossCost } = buffer;
    if (arrivals.kind === 'fillCurve') {
      let total = 0;
      this.curve = arrivals.fillCurve.toArray();
      this.totals = this.curve.map((full) => (total += full));
      this.hazard = lastHazard(arrivals.fillCurve);
    } else {
      this.hazard = demandChance(arrivals);
      this.moreLossIfFull = this.hazard * capacity;
      this.lossIfEmpty = Math.max(0, meanDemand(buffer) - this.moreLossIfFull);
    }
    this.logStay = Math.log1p(-this.hazard);
    this.fullCost = holdingCost * capacity + lossCost * this.moreLossIfFull;
    // After 42 mean lifetimes the index is within 1e-16 of its limit.
    this.settledAge = this.curve.length + (this.hazard > 0 ? Math.ceil(-42 / this.logStay) : 0);
  }

  override full(age: number): number {
    const { curve } = this;
    if (age < curve.length) return curve[age];
    const last = curve[curve.length - 1];
    return last - (1 - last) * Math.expm1((age - curve.length + 1) * this.logStay);
  }

  at(age: number): Moment {
    const { capacity } = this.buffer;
    const full = this.full(age);
    const loss = this.lossIfEmpty + this.moreLossIfFull * full;
    const before = age === 0 ? 0 : this.fullSlots(age - 1);
    const lostBefore = this.lossIfEmpty * age + this.moreLossIfFull * before;
    return { full, content: capacity * full, held: capacity * (before + full), loss, lossOnVisit: loss, lostBefore };
  }

  protected neglect(): number {
    return this.fullCost * (this.hazard > 0 ? 1 : this.curve.at(-1)!) + this.buffer.lossCost * this.lossIfEmpty;
  }

  /** Equation (9). */
  protected worth(age: number): number {
    const { curve, hazard } = this;
    const [full, listed] = [this.full(age), curve.length - 1];
    if (age < listed || full < 0.5 || hazard === 0) {
      const next = this.full(age + 1);
      return this.fullCost * ((next * (age + full)) / (1 + next - full) - this.fullSlots(age));
    }
    // Once the buffer is mostly full, the two terms above nearly cancel. This counts the empty slots instead.
    const empty = age === listed ? 1 - full : (1 - curve[listed]) * Math.exp((age - listed) * this.logStay);
    const emptySlots = listed - this.totals[listed] + ((full - curve[listed]) * (1 - hazard)) / hazard;
    return this.fullCost * (emptySlots + full - ((age + full) * empty) / (1 + hazard * empty));
  }

  isPooled(): boolean {
    return false;
  }

  /** p(1) + … + p(age). */
  private fullSlots(age: number): number {
    const { curve, totals, hazard } = this;
    const listed = curve.length - 1;
    if (age <= listed) return totals[age];
    const beyond = age - listed;
    let filled = 0;
    if (beyond * hazard > 0.25) filled = beyond + ((1 - hazard) * Math.expm1(beyond * this.logStay)) / hazard;
    else {
      // With rare demand that form cancels too, but its binomial series falls fast.
      for (let term = (hazard * beyond * (beyond + 1)) / 2, power = 1; filled + term !== filled; power++) {
        filled += term;
        term *= (-hazard * (beyond - power)) / (power + 2);
      }
    }
    return totals[listed] + beyond * curve[listed] + (1 - curve[listed]) * filled;
  }
}
