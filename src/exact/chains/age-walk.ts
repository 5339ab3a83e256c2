import type { Timetable } from '../timetable-cost.js';
import type { RunSpec } from './stepper.js';

/** One way through the chain of a blind rule, from slot 1. Equal buffers may swap places, so they hash alike. */
export class AgeWalk {
  slot = 1;
  /** Whether some visit can have more than one outcome. */
  readonly hasChance: boolean;
  private readonly lastEmpty: Int32Array;
  private readonly visitsIn: Timetable;
  private readonly lastAges: Int32Array;
  private readonly keys: Int32Array;
  /** By buffer and age: the ages that a visit can leave. */
  private readonly agesAfter: readonly (readonly ArrayLike<number>[])[];
  private readonly shifts: number;

  /** `among` picks one of so many outcomes. */
  constructor(
    { tracks, shifts }: RunSpec,
    dispatch: (lastEmpty: Int32Array) => Timetable,
    private readonly among: (count: number) => number,
  ) {
    this.lastEmpty = new Int32Array(tracks.length).fill(1);
    this.visitsIn = dispatch(this.lastEmpty);
    this.lastAges = Int32Array.from(tracks, ({ levels }) => levels.findIndex(({ isLast }) => isLast));
    const keyOf = new Map(tracks.map((track) => [track, among(2 ** 30)]));
    this.keys = Int32Array.from(tracks, (track) => keyOf.get(track)!);
    this.agesAfter = tracks.map(({ levels, outcomes }) => levels.map(({ visit }) => outcomes[visit.leadsTo].levels));
    this.hasChance = this.agesAfter.some((byAge) => byAge.some(({ length }) => length > 1));
    this.shifts = shifts.length;
  }

  /** Makes the slot's visits, and gives a hash of those buffers' ages. */
  step(): number {
    const { lastEmpty, lastAges, keys, agesAfter } = this;
    const slot = this.slot++;
    const visits = this.visitsIn(slot);
    let hash = 0;
    for (let at = 0; at < visits.length; at++) {
      const buffer = visits[at];
      const age = Math.min(slot - lastEmpty[buffer], lastAges[buffer]);
      const ages = agesAfter[buffer][age];
      hash = withAge(hash, keys[buffer], age);
      lastEmpty[buffer] = slot + 1 - ages[ages.length > 1 ? this.among(ages.length) : 0];
    }
    return hash;
  }

  /** Of the shift, and of all buffers' ages. */
  hashOfAges(): number {
    const { slot, lastEmpty, lastAges, keys } = this;
    let hash = Math.imul(slot % this.shifts, 0x27d4eb2f);
    for (let buffer = 0; buffer < keys.length; buffer++)
      hash = withAge(hash, keys[buffer], Math.min(slot - lastEmpty[buffer], lastAges[buffer]));
    return hash;
  }
}

function withAge(hash: number, key: number, age: number): number {
  const mixed = Math.imul(key + age, 0x9e3779b1);
  return (hash + Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b)) | 0;
}
