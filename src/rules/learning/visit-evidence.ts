import { AgeTable } from '../../bandit/age-table.js';
import type { Bandit } from '../../bandit/bandit.js';
import { CyclicDemand } from '../../bandit/priority/outlook.js';
import { lastEmptyAfter } from '../../model/age.js';
import { meanDemand, meanSquareBatch } from '../../model/demand.js';
import { routesOf } from '../../model/network.js';
import { onceFor, traitsOf } from '../../model/records.js';
import { Receipts } from '../receipts.js';
import type { Evidence, Finding } from './evidence.js';

/** A capacity is out of reach while it is this many standard deviations above the mean content. */
const OUT_OF_REACH = 8;

/** What the replications of a model share. */
export const constantsOf = onceFor((bandit: Bandit) => {
  const buffers = traitsOf(bandit.model);
  const cycles = bandit.kinds.map((buffer) =>
    buffer.cycle.size > 0 && meanDemand(buffer) > 0 ? new CyclicDemand(buffer) : undefined,
  );
  const means = Float64Array.from(buffers, meanDemand);
  return {
    means,
    capacities: Float64Array.from(buffers, ({ capacity }) => capacity),
    patiences: Float64Array.from(buffers, ({ patience }) => patience),
    /** By buffer, the content up to which the capacity is out of reach. */
    roomy: Float64Array.from(buffers, ({ capacity, batch, arrivals }, at) => {
      if (means[at] === 0) return Infinity;
      if (arrivals.kind === 'fillCurve') return 0;
      const size = Math.sqrt(meanSquareBatch(batch));
      return capacity < Infinity ? capacity - OUT_OF_REACH * (Math.sqrt(capacity * size) + size) : Infinity;
    }),
    cycles: cycles.some(Boolean) ? cycles : undefined,
    contents: new AgeTable(bandit.kinds.length, (kind, age) => {
      const arm = bandit.arms[kind];
      return arm.at(Math.min(age, arm.settledAge > 1 ? arm.settledAge : age)).content;
    }),
  };
});

/**
 * What a blind dispatcher's visit says of a buffer's demand. Units that were left behind or sent there are no news. Those that gave up
 * or were turned away are never seen, so the slots in which they came do not count either.
 */
export class VisitEvidence implements Evidence, Finding {
  units = 0;
  gap = 0;
  exposure = 0;
  isSure = true;
  /** What other buffers sent is no news of a buffer's own demand. */
  private readonly sent?: Receipts;
  private readonly constants: ReturnType<typeof constantsOf>;
  /** By buffer: the first slot whose arrivals have not been seen, and the units that waited then. */
  private readonly since: Float64Array;
  private readonly left: Float64Array;
  /** A guess may take off more than was found. The rest comes off the next find, so that the total is right. */
  private readonly owed: Float64Array;

  constructor(private readonly bandit: Bandit) {
    this.constants = constantsOf(bandit);
    this.since = new Float64Array(bandit.size).fill(1);
    this.left = Float64Array.from(traitsOf(bandit.model), ({ initialBacklog }) => initialBacklog);
    this.owed = new Float64Array(bandit.size);
    const routes = routesOf(bandit.model);
    this.sent = routes && new Receipts(routes);
  }

  atVisit(buffer: number, slot: number, cleared: number, left: number, rate: number): Finding {
    const found = cleared + left;
    const received = this.sent ? this.sent.take(buffer, slot) : 0;
    this.sent?.noteSent(buffer, slot, cleared);
    const { means, capacities, patiences, roomy, cycles } = this.constants;
    const gap = (this.gap = Math.max(0, slot - this.since[buffer]));
    const patience = patiences[buffer];
    const span = Math.min(gap, patience);
    let known = this.left[buffer];
    this.isSure = received === 0 && (known === 0 || (patience === Infinity && capacities[buffer] === Infinity));
    if (patience < Infinity) {
      // What was left is the newest, and came over as many slots as the rate needs to bring it.
      const waits = Math.min(patience, Math.max(1, known / rate || 1));
      known *= Math.max(0, Math.min(1, (patience - gap) / waits));
    }
    if (received > 0 && gap > 0) known += (received * span) / gap;
    const units = found - Math.min(known, capacities[buffer]) - this.owed[buffer];
    this.units = Math.max(0, units);
    this.owed[buffer] = this.units - units;

    const cycle = cycles?.[this.bandit.armOf[buffer]];
    this.exposure = cycle ? cycle.over(slot - span, span) / means[buffer] : span;
    if (known + rate * this.exposure > roomy[buffer] && rate > 0) {
      const from = known / means[buffer];
      const to = from + (this.exposure * rate) / means[buffer];
      this.exposure = (this.contentAt(buffer, to) - (known && this.contentAt(buffer, from))) / rate;
    }
    this.since[buffer] = lastEmptyAfter(slot, found >= capacities[buffer]);
    this.left[buffer] = left;
    return this;
  }

  /** The model's mean content at an age that need not be whole. */
  private contentAt(buffer: number, age: number): number {
    const { contents } = this.constants;
    const [kind, whole] = [this.bandit.armOf[buffer], Math.min(Math.round(age), 2 ** 30)];
    const near = contents.get(kind, whole);
    const off = Math.min(age - whole, 1);
    return Math.abs(off) < 1e-9 ? near : near + Math.abs(off) * (contents.get(kind, whole + Math.sign(off)) - near);
  }
}
