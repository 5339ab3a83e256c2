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

const DIGITS = new Float64Array(1);
const WORDS = new Int32Array(DIGITS.buffer);

/** The same for buffers that share an arm, and seldom for others. Hashing the whole Record takes many times as long. */
function fingerprintOf(buffer: BufferTraits, inflow: number): number {
  const { arrivals } = buffer;
  const isOneNumber = arrivals.kind === 'probability' || arrivals.kind === 'rate';
  // Immutable's hash of a number keeps too few digits to tell rates apart.
  let print = mixedIn(mixedIn(0, inflow), arrivals.kind === 'rate' ? arrivals.rate : demandChance(arrivals));
  for (const field of ARM_FIELDS) {
    const value = buffer[field];
    if (typeof value === 'number') print = mixedIn(print, value);
    else if (value !== arrivals || !isOneNumber) print = mixedIn(print, hashOf(value as object));
  }
  return print;
}

function mixedIn(print: number, value: number): number {
  // Adding 0 makes -0 the same as 0.
  DIGITS[0] = value + 0;
  const mixed = Math.imul(Math.imul(print ^ WORDS[0], 0x9e3779b1) ^ WORDS[1], 0x85ebca6b);
  return mixed ^ (mixed >>> 15);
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
    const byFingerprint = new Map<number, number[]>();
    this.armOf = Int32Array.from(traitsOf(model), (buffer, position) => {
      const fingerprint = fingerprintOf(buffer, inflows?.[position] ?? 0);
      const alike = byFingerprint.get(fingerprint) ?? [];
      const known = alike.find(
        (arm) =>
          inflows?.[this.firsts[arm]] === inflows?.[position] &&
          ARM_FIELDS.every((field) => is(this.kinds[arm][field], buffer[field])),
      );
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
