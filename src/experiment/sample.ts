import { outcomePlaces, type OutcomePlaces, type RunSpec } from '../execution/job.js';
import type { Model } from '../model/records.js';
import { addTally, TALLY } from '../simulation/tally.js';
import { WaitCounts } from '../simulation/wait-counts.js';
import { Moments } from './statistics.js';

/** One rule's replications so far. */
export class Sample {
  /** By replication: its tally, end to end with the others; its cost per slot; and its total cost at the middle point. */
  tallies = new Float64Array(0);
  readonly costs: number[] = [];
  readonly middleCosts: number[] = [];
  /** Summed over replications. */
  readonly total: Float64Array;
  readonly byBuffer: Float64Array;
  readonly teamWork: Float64Array;
  readonly waits?: WaitCounts;
  /** Costs per slot by buffer, and cumulative costs by point. */
  readonly bufferCosts: Moments;
  readonly timeline: Moments;
  private readonly places: OutcomePlaces;

  constructor(
    readonly spec: RunSpec,
    model: Model,
  ) {
    const places = (this.places = outcomePlaces(spec, model));
    this.total = new Float64Array(places.timeline);
    this.byBuffer = new Float64Array(places.size - places.buffers);
    this.teamWork = new Float64Array(model.teams.size);
    this.waits = spec.percentiles ? new WaitCounts(model.buffers.size) : undefined;
    this.bufferCosts = new Moments(spec.byBuffer ? model.buffers.size : 0);
    this.timeline = new Moments(spec.points);
  }

  get count(): number {
    return this.costs.length;
  }

  /** The slots that servers spent on visits and change-overs. */
  get serverWork(): number {
    return this.total[TALLY.visits] + (this.total[TALLY.settingUp] ?? 0);
  }

  /** Takes in the result of a job of `count` replications. */
  add(outcomes: Float64Array, count: number): void {
    const { places, teamWork } = this;
    const { points, horizon } = this.spec;
    const tallySize = this.total.length;
    this.makeRoom((this.count + count) * tallySize);
    for (let at = 0; at < count * places.size; at += places.size) {
      const [timelineAt, buffersAt] = [at + places.timeline, at + places.buffers];
      this.tallies.set(outcomes.subarray(at, timelineAt), this.count * tallySize);
      this.costs.push(outcomes[at + TALLY.cost] / horizon);
      this.middleCosts.push(outcomes[timelineAt + Math.ceil(points / 2) - 1]);
      addTally(this.total, 0, outcomes, at, tallySize);
      this.timeline.add((point) => outcomes[timelineAt + point]);
      this.bufferCosts.add((buffer) => outcomes[buffersAt + buffer * tallySize + TALLY.cost] / horizon);
      for (let team = 0; team < teamWork.length; team++) teamWork[team] += outcomes[at + places.teams + team];
      for (let row = 0; row < this.byBuffer.length; row += tallySize)
        addTally(this.byBuffer, row, outcomes, buffersAt + row, tallySize);
    }
    this.waits?.merge(outcomes.subarray(count * places.size));
  }

  bufferTally(buffer: number): Float64Array {
    return this.byBuffer.subarray(buffer * this.total.length, (buffer + 1) * this.total.length);
  }

  private makeRoom(numbers: number): void {
    const { tallies } = this;
    if (numbers > tallies.length)
      (this.tallies = new Float64Array(Math.max(numbers, Math.ceil(1.25 * tallies.length)))).set(tallies);
  }
}
