import { InputError } from '../../input/input-error.js';
import { grouped } from '../../text/wording.js';

/** The most cohorts that may wait at once in one replication. They take 20 bytes each. */
export const MOST_COHORTS = 2 ** 23;

export const NO_COHORT = -1;

// A cohort's place in `links`.
const ARRIVED = 0;
const FIRST_ARRIVED = 1;
const NEXT = 2;
const LINK = 3;

/**
 * For each buffer, a first-in-first-out queue of cohorts: units that arrived together. The queues are linked lists in
 * one pool, so memory follows the cohorts that wait.
 */
export class Cohorts {
  private units = new Float64Array(64);
  private links = new Int32Array(64 * LINK);
  private readonly heads: Int32Array;
  private readonly tails: Int32Array;
  private used = 0;
  /** The first of a list of those that can be used again. */
  private spare = NO_COHORT;

  constructor(buffers: number) {
    this.heads = new Int32Array(buffers).fill(NO_COHORT);
    this.tails = new Int32Array(buffers);
  }

  /** The most that have waited at once. */
  get peak(): number {
    return this.used;
  }

  head(buffer: number): number {
    return this.heads[buffer];
  }

  after(cohort: number): number {
    return this.links[cohort * LINK + NEXT];
  }

  size(cohort: number): number {
    return this.units[cohort];
  }

  /** The slot in which it reached its buffer. */
  arrived(cohort: number): number {
    return this.links[cohort * LINK + ARRIVED];
  }

  /** The slot in which it reached any buffer. */
  firstArrived(cohort: number): number {
    return this.links[cohort * LINK + FIRST_ARRIVED];
  }

  push(buffer: number, units: number, arrived: number, firstArrived: number): void {
    const isEmpty = this.heads[buffer] === NO_COHORT;
    const tail = this.tails[buffer];
    if (!isEmpty && this.arrived(tail) === arrived && this.firstArrived(tail) === firstArrived) {
      this.units[tail] += units;
      return;
    }
    const cohort = this.allocate();
    const { links } = this;
    this.units[cohort] = units;
    links[cohort * LINK + ARRIVED] = arrived;
    links[cohort * LINK + FIRST_ARRIVED] = firstArrived;
    links[cohort * LINK + NEXT] = NO_COHORT;
    if (isEmpty) this.heads[buffer] = cohort;
    else links[tail * LINK + NEXT] = cohort;
    this.tails[buffer] = cohort;
  }

  /** Takes some or all of the buffer's oldest cohort. */
  take(buffer: number, units: number): void {
    const cohort = this.heads[buffer];
    if ((this.units[cohort] -= units) > 0) return;
    this.heads[buffer] = this.after(cohort);
    this.links[cohort * LINK + NEXT] = this.spare;
    this.spare = cohort;
  }

  private allocate(): number {
    const cohort = this.spare;
    if (cohort === NO_COHORT) {
      if (this.used === this.units.length) this.grow();
      return this.used++;
    }
    this.spare = this.after(cohort);
    return cohort;
  }

  private grow(): void {
    const { units, links, used } = this;
    if (used >= MOST_COHORTS) {
      throw new InputError(
        `The backlog has outgrown the ${grouped(MOST_COHORTS)} separate orders that a run can hold: more comes in than this rule clears. Add servers, raise clearLimit, give the buffers a capacity or a patience, or shorten --horizon.`,
      );
    }
    (this.units = new Float64Array(2 * used)).set(units);
    (this.links = new Int32Array(2 * used * LINK)).set(links);
  }
}
