// The conditional estimator: what each slot costs on average, given the ages.
import { AgeTable } from '../bandit/age-table.js';
import type { Bandit } from '../bandit/bandit.js';
import { onceFor } from '../model/records.js';

/** For a cycle that ends in a visit at some age. */
const cycleTablesOf = onceFor(({ arms }: Bandit) => ({
  held: new AgeTable(arms.length, (arm, age) => arms[arm].at(age).held),
  lostAtStart: Float64Array.from(arms, (arm) => arm.at(0).loss),
  lost: new AgeTable(arms.length, (arm, age) => {
    const { lostBefore, lossOnVisit } = arms[arm].at(age);
    return lostBefore + lossOnVisit;
  }),
}));

/** The expected units held and lost, by buffer. Like the ledger, it charges a cycle when a visit ends it. */
export class Expectation {
  private readonly tables: ReturnType<typeof cycleTablesOf>;
  private readonly heldUnits: Float64Array;
  private readonly lostUnits: Float64Array;

  constructor(private readonly bandit: Bandit) {
    this.tables = cycleTablesOf(bandit);
    this.heldUnits = new Float64Array(bandit.size);
    this.lostUnits = new Float64Array(bandit.size);
  }

  noteVisit(buffer: number, age: number, isFull: boolean): void {
    const arm = this.bandit.armOf[buffer];
    // If it is not full, this slot is also age 0 of its next cycle, and must not be charged twice.
    if (!isFull) this.lostUnits[buffer] -= this.tables.lostAtStart[arm];
    this.heldUnits[buffer] += this.tables.held.get(arm, age);
    this.lostUnits[buffer] += this.tables.lost.get(arm, age);
  }

  /** Here and below, `nextAge` is the buffer's age in the coming slot. */
  beginMeasuring(buffer: number, nextAge: number): void {
    this.heldUnits[buffer] = this.lostUnits[buffer] = 0;
    this.heldUnits[buffer] = -this.held(buffer, nextAge);
    this.lostUnits[buffer] = -this.lost(buffer, nextAge);
  }

  held(buffer: number, nextAge: number): number {
    return this.heldUnits[buffer] + this.tables.held.get(this.bandit.armOf[buffer], Math.max(0, nextAge - 1));
  }

  lost(buffer: number, nextAge: number): number {
    const arm = this.bandit.arms[this.bandit.armOf[buffer]];
    return arm.buffer.lossCost > 0 ? this.lostUnits[buffer] + arm.at(nextAge).lostBefore : 0;
  }
}
