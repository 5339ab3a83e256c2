import { Cohorts, NO_COHORT } from '../../simulation/floor/cohorts.js';

/**
 * Counts each buffer's units that are past their due date, without a walk over those that wait. It follows the engine's
 * queues in a copy of its own, where each cohort is read once as it comes and once as it goes.
 */
export class LateUnits {
  private readonly copies: Cohorts;
  /** For each buffer, the engine's cohort that was copied last. It lasts as long as the copy is not empty. */
  private readonly newest: Int32Array;
  private readonly late: Float64Array;
  /** For each buffer, the units that will turn late, by the slot in which they do. */
  private readonly turning: (Map<number, number> | undefined)[] = [];
  /** The slot for which `late` holds. */
  private slot = 0;

  constructor(
    private readonly cohorts: Cohorts,
    private readonly dueWithin: Float64Array,
  ) {
    this.copies = new Cohorts(dueWithin.length);
    this.newest = new Int32Array(dueWithin.length);
    this.late = new Float64Array(dueWithin.length);
  }

  /** The late units as this slot begins. Once a buffer has been asked for, it must be asked for in every slot. */
  at(buffer: number, slot: number): number {
    const { cohorts, copies } = this;
    this.slot = slot;
    const turning = (this.turning[buffer] ??= new Map<number, number>());
    this.late[buffer] += turning.get(slot) ?? 0;
    turning.delete(slot);

    let cohort = copies.head(buffer) === NO_COHORT ? cohorts.head(buffer) : cohorts.after(this.newest[buffer]);
    for (; cohort !== NO_COHORT; cohort = cohorts.after(cohort)) {
      copies.push(buffer, cohorts.size(cohort), cohorts.arrived(cohort), cohorts.firstArrived(cohort));
      this.count(buffer, cohorts.firstArrived(cohort), cohorts.size(cohort));
      this.newest[buffer] = cohort;
    }
    return this.late[buffer];
  }

  /** The buffer's oldest units have left. */
  noteLeaving(buffer: number, units: number): void {
    const { copies } = this;
    while (units > 0) {
      const cohort = copies.head(buffer);
      const leaving = Math.min(units, copies.size(cohort));
      this.count(buffer, copies.firstArrived(cohort), -leaving);
      copies.take(buffer, leaving);
      units -= leaving;
    }
  }

  private count(buffer: number, firstArrived: number, units: number): void {
    const lateFrom = firstArrived + this.dueWithin[buffer] + 1;
    if (lateFrom <= this.slot) {
      this.late[buffer] += units;
      return;
    }
    const turning = this.turning[buffer]!;
    const total = (turning.get(lateFrom) ?? 0) + units;
    if (total === 0) turning.delete(lateFrom);
    else turning.set(lateFrom, total);
  }
}
