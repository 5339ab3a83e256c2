// The optimum's grid, with a cut-off for each buffer. Each cut-off errs on the cheap side, so the policy is drawn to any
// that matters. If the best policy all the same keeps away from them, it is the best of the whole model.
import { SlotDemand } from '../../bandit/slot-demand.js';
import { floorOf } from '../../model/floor.js';
import { traitsOf } from '../../model/records.js';
import { LIMITS } from '../../model/limits.js';
import type { Bandit } from '../../bandit/bandit.js';
import { blindRelaxationOf } from '../../bandit/relaxation.js';
import { ageTrack } from '../tracks/age-track.js';
import { tooManyStates } from '../budget.js';
import { contentTrack, lastContent } from '../tracks/content-track.js';
import { Grid, MOST_AXES, type StateSpace } from './grid.js';
import { SetupGrid } from './setup-grid.js';
import { Setups } from '../setups.js';
import { isDoubtful, MOST_LEVELS, type Track } from '../track.js';

const FIRST_CONTENT_REACH = 8;
/** For a buffer that the relaxed optimum visits at no age in particular, or never. */
const FIRST_AGE_REACH = 4;
/** A cut-off that is far too near bends the policy, and so says little of the tail. */
const MOST_GROWTH = 2;
/** With the tracing of what rests on the cut-offs. */
const FEWEST_SWEEPS = 250;

export class CutGrid {
  readonly grid: StateSpace;
  /** By axis: the cost so far that rests on its cut-off. */
  readonly doubts: Float64Array;

  /** `buffers` are positions in the model, and `reaches` their cut-offs. */
  constructor(
    private readonly bandit: Bandit,
    readonly buffers: readonly number[],
    private readonly horizon: number,
    private readonly reaches?: readonly number[],
  ) {
    if (buffers.length > MOST_AXES) throw tooManyStates();
    const { model } = bandit;
    const setups = floorOf(model).hasChangeovers ? new Setups(buffers.map((at) => traitsOf(model)[at])) : undefined;
    // In the long run, the place in the pattern of shifts is part of the state.
    let states = (horizon < Infinity ? 1 : model.servers.size) * (setups?.places.length ?? 1);
    const tracks = buffers.map((_, axis) => {
      const track = this.track(axis);
      if ((states *= track.levels.length) > LIMITS.solverStates) throw tooManyStates();
      return track;
    });
    this.grid = setups ? new SetupGrid(new Grid(tracks), setups) : new Grid(tracks);
    this.doubts = new Float64Array(buffers.length);
  }

  get isExact(): boolean {
    return this.grid.tracks.every(({ end }) => end === 'exact');
  }

  /** About the fewest steps in which the long run settles. A cycle of L slots takes some L² sweeps. */
  get leastSteps(): number {
    const { bandit, buffers } = this;
    const shifts = bandit.model.servers;
    const cycles = bandit.visible ? [] : buffers.map((_, axis) => this.threshold(axis)).filter(Number.isFinite);
    const sweeps = Math.max(FEWEST_SWEEPS / Math.sqrt(shifts.size), (Math.max(0, ...cycles) / shifts.size) ** 2);
    return sweeps * this.sweepSteps;
  }

  /** The arithmetic of one pattern of shifts. */
  get sweepSteps(): number {
    return this.bandit.model.servers.reduce((sum, servers) => sum + this.grid.steps(servers), 0);
  }

  /** Adds to `doubts` for one slot, given the chance of each state and the visits made in it. */
  noteDoubts(mass: Float64Array, choices: Int32Array): void {
    const { tracks, strides, size } = this.grid;
    for (const [axis, track] of tracks.entries()) {
      const stride = strides[axis];
      for (const [place, level] of track.levels.entries()) {
        if (!isDoubtful(track, level, true)) continue;
        for (let from = place * stride; from < size; from += stride * track.levels.length)
          for (let state = from; state < from + stride; state++)
            if (isDoubtful(track, level, ((choices[state] >> axis) & 1) === 1))
              this.doubts[axis] += mass[state] * track.stake;
      }
    }
  }

  /** A grid that is wider wherever more than `allowed` is in doubt, or undefined if that is nowhere. */
  widened(allowed: number): CutGrid | undefined {
    if (this.doubts.every((doubt) => doubt <= allowed)) return undefined;
    const reaches = [...this.doubts].map((doubt, axis) => Math.ceil(this.reach(axis) * (doubt > allowed ? 1.4 : 1)));
    return new CutGrid(this.bandit, this.buffers, this.horizon, reaches);
  }

  /** The same for queues, whose tails fall geometrically: each cut-off goes about as far as its tail asks. */
  extended(allowed: number): CutGrid | undefined {
    if (this.doubts.every((doubt) => doubt <= allowed)) return undefined;
    const reaches = [...this.doubts].map((doubt, axis) => {
      if (doubt <= allowed / 4) return this.reach(axis);
      const stake = this.grid.tracks[axis].stake * this.bandit.model.servers.size;
      const needed = Math.log(allowed / stake / 8) / Math.log(Math.min(0.5, doubt / stake));
      return Math.ceil(this.reach(axis) * Math.min(needed, MOST_GROWTH));
    });
    return new CutGrid(this.bandit, this.buffers, this.horizon, reaches);
  }

  private reach(axis: number): number {
    const { bandit, reaches } = this;
    if (reaches) return reaches[axis];
    if (bandit.visible) return FIRST_CONTENT_REACH;
    const threshold = this.threshold(axis);
    return threshold === Infinity ? FIRST_AGE_REACH : Math.ceil(1.25 * threshold) + 2;
  }

  private threshold(axis: number): number {
    return blindRelaxationOf(this.bandit).shares[this.bandit.armOf[this.buffers[axis]]].calmer.threshold;
  }

  private track(axis: number): Track {
    const { bandit, horizon } = this;
    const place = bandit.armOf[this.buffers[axis]];
    const { initialBacklog } = bandit.model.buffers.get(this.buffers[axis])!;
    if (bandit.visible) {
      const demand = new SlotDemand(traitsOf(bandit.model)[this.buffers[axis]]);
      return contentTrack(demand, initialBacklog, lastContent(demand, initialBacklog, this.reach(axis)));
    }
    const arm = bandit.arms[place];
    const last = Math.max(2, Math.min(this.reach(axis), arm.settledAge, horizon - 1));
    if (last > MOST_LEVELS) throw tooManyStates();
    if (horizon < Infinity) {
      const track = ageTrack(arm, { last, backlog: initialBacklog, mayLeap: false });
      return last >= horizon - 1 ? { ...track, end: 'exact' } : track;
    }
    // One visit clears a backlog, so the long run does not depend on it.
    return ageTrack(arm, { last, backlog: 0, mayLeap: this.threshold(axis) === Infinity });
  }
}
