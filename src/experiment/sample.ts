import { addTally, TALLY, TALLY_SIZE } from '../simulation/tally.js';
import { outcomeSize, type RunSpec } from '../execution/job.js';
import { Moments } from './statistics.js';

/** One rule's replications so far. */
export class Sample {
  /** By replication: its tally, its cost per slot, and its total cost at the middle point. */
  readonly tallies: Float64Array[] = [];
  readonly costs: number[] = [];
  readonly middleCosts: number[] = [];
  /** Summed over replications. */
  readonly total = new Float64Array(TALLY_SIZE);
  readonly byBuffer: Float64Array;
  /** Costs per slot by buffer, and cumulative costs by point. */
  readonly bufferCosts: Moments;
  readonly timeline: Moments;

  constructor(
    readonly spec: RunSpec,
    private readonly buffers: number,
  ) {
    this.byBuffer = new Float64Array(spec.byBuffer ? buffers * TALLY_SIZE : 0);
    this.bufferCosts = new Moments(spec.byBuffer ? buffers : 0);
    this.timeline = new Moments(spec.points);
  }

  get count(): number {
    return this.costs.length;
  }

  /** Takes in a job's result. */
  add(outcomes: Float64Array): void {
    const { points, horizon } = this.spec;
    for (let at = 0; at < outcomes.length; at += outcomeSize(this.spec, this.buffers)) {
      const [timelineAt, buffersAt] = [at + TALLY_SIZE, at + TALLY_SIZE + points];
      this.tallies.push(outcomes.slice(at, timelineAt));
      this.costs.push(outcomes[at + TALLY.cost] / horizon);
      this.middleCosts.push(outcomes[timelineAt + Math.ceil(points / 2) - 1]);
      addTally(this.total, 0, outcomes, at);
      this.timeline.add((point) => outcomes[timelineAt + point]);
      this.bufferCosts.add((buffer) => outcomes[buffersAt + buffer * TALLY_SIZE + TALLY.cost] / horizon);
      for (let row = 0; row < this.byBuffer.length; row += TALLY_SIZE)
        addTally(this.byBuffer, row, outcomes, buffersAt + row);
    }
  }

  bufferTally(buffer: number): Float64Array {
    return this.byBuffer.subarray(buffer * TALLY_SIZE, (buffer + 1) * TALLY_SIZE);
  }
}
