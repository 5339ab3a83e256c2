import { hash, is, List, Map as ValueMap } from 'immutable';
import { demandChance, smallestBatch } from '../model/demand.js';
import { inflowsOf, routesOf } from '../model/network.js';
import { Buffer, onceFor, traitsOf, type BufferTraits, type Model } from '../model/records.js';
import type { Arm } from './arm.js';
import { ByCount } from './age-arms/by-count.js';
import { ContentArm } from './content-arm.js';
import { DeadlineArm, hasDeadline } from './age-arms/deadline-arm.js';
import { EmptyOrFullArm } from './age-arms/empty-or-full-arm.js';
import { IndependentFill } from './age-arms/independent-fill.js';
import { MarkovFill } from './age-arms/markov-fill.js';
import { PartlyFullArm } from './age-arms/partly-full-arm.js';
import { SlotDemand } from './slot-demand.js';
import { UnlimitedArm } from './age-arms/unlimited-arm.js';

const NO_PART_OF_ARM = ['name', 'description', 'initialBacklog', 'revisitWithin'];
const ARM_FIELDS = Object.keys(Buffer().toObject()).filter(
  (field) => !NO_PART_OF_ARM.includes(field),
) as (keyof BufferTraits)[];

/** The same for buffers that share an arm, and seldom for others. Hashing the whole Record takes five times as long. */
function fingerprintOf(buffer: BufferTraits): string {
  const parts = ARM_FIELDS.map((field) =>
    typeof buffer[field] === 'number' ? buffer[field] : hashOf(buffer[field] as object),
  );
  // Immutable's hash of a number keeps too few digits to tell rates apart.
  return `${parts.join()} ${demandChance(buffer.arrivals)}`;
}

const hashOf = onceFor((value: object) => hash(value));

/** A model as a restless bandit. Buffers that are equal in all that an arm depends on share one. */
export class Bandit {
  /** The number of buffers. */
  readonly size: number;
  readonly visible: boolean;
  /** For each buffer, its place in `arms` and `contentArms`. */
  readonly armOf: Int32Array;
  /** For each arm, its first buffer, and that buffer's place in the model. */
  readonly kinds: BufferTraits[] = [];
  readonly firsts: number[] = [];
  private readonly fillings = ValueMap<unknown, ByCount>().asMutable();
  private byAge?: Arm[];
  private byContent?: ContentArm[];

  constructor(readonly model: Model) {
    this.size = model.buffers.size;
    this.visible = model.visibility === 'always';
    const inflows = routesOf(model) && inflowsOf(model);
    const byFingerprint = new Map<string, number[]>();
    this.armOf = Int32Array.from(traitsOf(model), (buffer, position) => {
      const fingerprint = `${fingerprintOf(buffer)} ${inflows?.[position]}`;
      const alike = byFingerprint.get(fingerprint) ?? [];
      const known = alike.find((arm) => ARM_FIELDS.every((field) => is(this.kinds[arm][field], buffer[field])));
      if (known !== undefined) return known;
      byFingerprint.set(fingerprint, [...alike, this.kinds.length]);
      this.firsts.push(position);
      return this.kinds.push(buffer) - 1;
    });
  }

  /** These and `contentArms` take a visit to clear everything at once. For the other fields, see priority/. */
  get arms(): readonly Arm[] {
    return (this.byAge ??= this.kinds.map((buffer) => toArm(buffer, this.fillings)));
  }

  get contentArms(): readonly ContentArm[] {
    return (this.byContent ??= this.kinds.map((buffer) => new ContentArm(buffer)));
  }
}

export const banditOf = onceFor((model: Model) => new Bandit(model));

/** Arms that are given the same `fillings` share the tables that they can. */
export function toArm(buffer: BufferTraits, fillings = ValueMap<unknown, ByCount>().asMutable()): Arm {
  const { arrivals, batch, capacity } = buffer;
  if (capacity === Infinity) return hasDeadline(buffer) ? new DeadlineArm(buffer) : new UnlimitedArm(buffer);
  if (arrivals.kind === 'fillCurve' || demandChance(arrivals) === 0) return new EmptyOrFullArm(buffer);
  if (arrivals.kind !== 'markov' && smallestBatch(batch) >= capacity) return new EmptyOrFullArm(buffer);

  const demand = new SlotDemand(buffer);
  // What busy slots bring does not depend on costs, nor on how often a single batch comes.
  const key = List([capacity, batch, arrivals.kind === 'rate' && arrivals.rate]);
  const byCount = fillings.get(key) ?? new ByCount(demand);
  fillings.set(key, byCount);
  const fill =
    arrivals.kind === 'markov'
      ? new MarkovFill(demand, byCount, arrivals.afterQuiet, arrivals.afterOrder)
      : new IndependentFill(demand, byCount);
  return new PartlyFullArm(buffer, fill);
}
