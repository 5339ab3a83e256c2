import { AgeTable } from '../../bandit/age-table.js';
import type { Bandit } from '../../bandit/bandit.js';
import { routesOf } from '../../model/network.js';
import { onceFor } from '../../model/records.js';
import type { Observation } from '../rule.js';
import { Receipts } from '../receipts.js';
import type { Evidence, Finding } from './evidence.js';
import { constantsOf } from './visit-evidence.js';

/** By arm and room, the share of a slot's mean demand that fits in. */
const admittedOf = onceFor(
  ({ kinds, contentArms }: Bandit) =>
    new AgeTable(kinds.length, (kind, room) => {
      const { demand } = contentArms[kind];
      return room === 0 ? 0 : 1 - ((demand.chance * demand.overflow(room)) / demand.mean || 0);
    }),
);

/**
 * With visible contents, every arrival is counted as it comes. What visits find would mislead here, since a buffer is
 * visited because it holds much, or just before its customers give up.
 */
export class ArrivalEvidence implements Evidence, Finding {
  units = 0;
  gap = 0;
  exposure = 0;
  isSure = true;
  private readonly constants: ReturnType<typeof constantsOf>;
  /** What other buffers sent is no news of a buffer's own demand. */
  private readonly sent?: Receipts;
  /** By buffer: its content, and the first slot that its exposure does not cover. */
  private readonly contents: Float64Array;
  private readonly since: Float64Array;
  /** By buffer: the slot of its last finding, and the units and exposure since. */
  private readonly lastTaken: Float64Array;
  private readonly arrived: Float64Array;
  private readonly exposures: Float64Array;

  constructor(
    private readonly bandit: Bandit,
    private readonly seen: Observation,
  ) {
    const { size, model } = bandit;
    const routes = routesOf(model);
    this.constants = constantsOf(bandit);
    this.sent = routes && new Receipts(routes);
    this.contents = Float64Array.from({ length: size }, (_, buffer) => seen.content(buffer));
    this.since = new Float64Array(size).fill(1);
    this.lastTaken = new Float64Array(size).fill(1);
    this.arrived = new Float64Array(size);
    this.exposures = new Float64Array(size);
  }

  /** Units leave before a slot's arrivals, but a buffer that began it full admits none. */
  noteChange(buffer: number, slot: number): void {
    const { contents } = this;
    const [before, now] = [contents[buffer], this.seen.content(buffer)];
    const capacity = this.constants.capacities[buffer];
    if (capacity < Infinity && now !== before)
      this.expose(buffer, now > before || before >= capacity ? slot + 1 : slot);
    if (now > before) this.arrived[buffer] += now - before;
    contents[buffer] = now;
  }

  atVisit(buffer: number, slot: number, cleared: number): Finding {
    this.noteVisit(buffer, slot, cleared);
    return this.take(buffer, slot);
  }

  noteVisit(buffer: number, slot: number, cleared: number): void {
    this.noteChange(buffer, slot);
    this.sent?.noteSent(buffer, slot, cleared);
  }

  /** What came before this slot, and since the last finding. */
  take(buffer: number, slot: number): Finding {
    const { arrived, bandit } = this;
    this.expose(buffer, slot);
    const received = this.sent ? this.sent.take(buffer, slot) : 0;
    this.units = Math.max(0, arrived[buffer] - received);
    // A guess may take off more than came. The rest comes off the next finding.
    arrived[buffer] -= received + this.units;
    this.exposure = this.exposures[buffer];
    this.exposures[buffer] = 0;
    this.gap = slot - this.lastTaken[buffer];
    this.lastTaken[buffer] = slot;
    // A fill curve's mean demand depends on when it is visited.
    this.isSure = received === 0 && bandit.kinds[bandit.armOf[buffer]].arrivals.kind !== 'fillCurve';
    return this;
  }

  /** Adds the slots before `slot`, at the present content. */
  private expose(buffer: number, slot: number): void {
    const { means, capacities, cycles } = this.constants;
    const from = this.since[buffer];
    if (slot <= from) return;
    const kind = this.bandit.armOf[buffer];
    const cycle = cycles?.[kind];
    const slots = cycle ? cycle.over(from, slot - from) / means[buffer] : slot - from;
    const room = capacities[buffer] - this.contents[buffer];
    this.exposures[buffer] += room < Infinity ? slots * admittedOf(this.bandit).get(kind, room) : slots;
    this.since[buffer] = slot;
  }
}
