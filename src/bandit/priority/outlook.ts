// What the calendar says of the slots around this one: who is on duty next, and when demand comes.
import { meanBatch } from '../../model/demand.js';
import { positionsOf } from '../../model/network.js';
import { onceFor, traitsOf, type BufferTraits, type Model } from '../../model/records.js';

/** Buffers that the same teams serve, and those teams' servers in each slot of the shifts. */
export interface SkillGroup {
  readonly buffers: readonly number[];
  readonly shifts: readonly number[];
}

export const skillGroupsOf = onceFor((model: Model): readonly SkillGroup[] => {
  if (model.teams.isEmpty()) return [{ buffers: [...model.buffers.keys()], shifts: model.servers.toArray() }];
  const skills = traitsOf(model).map((): number[] => []);
  const teams = model.teams.toArray();
  for (const [team, { serves }] of teams.entries()) {
    const served = serves?.map((name) => positionsOf(model).get(name)!) ?? skills.keys();
    for (const buffer of served) skills[buffer].push(team);
  }
  const groups = new Map<string, { buffers: number[]; shifts: number[] }>();
  for (const [buffer, able] of skills.entries()) {
    const onDuty = (_: number, slot: number): number =>
      able.reduce((sum, team) => sum + teams[team].servers.get(slot % teams[team].servers.size)!, 0);
    if (!groups.has(able.join())) groups.set(able.join(), { buffers: [], shifts: model.servers.toArray().map(onDuty) });
    groups.get(able.join())!.buffers.push(buffer);
  }
  return [...groups.values()];
});

/**
 * For each buffer and each slot of the shifts, the slots after it in which it cannot expect a visit. A slot with fewer
 * servers counts in part. Undefined for a buffer whose servers never change.
 */
export const closuresOf = onceFor((model: Model): readonly (Float64Array | undefined)[] => {
  const byBuffer = traitsOf(model).map((): Float64Array | undefined => undefined);
  for (const { buffers, shifts } of skillGroupsOf(model)) {
    const shared = closures(shifts);
    for (const buffer of buffers) byBuffer[buffer] = shared;
  }
  return byBuffer;
});

/** From one buffer's entry in `closuresOf`. */
export function closedAfter(bySlot: Float64Array | undefined, slot: number): number {
  return bySlot ? bySlot[(slot - 1) % bySlot.length] : 0;
}

function closures(shifts: readonly number[]): Float64Array | undefined {
  if (shifts.every((servers) => servers === shifts[0])) return undefined;
  return Float64Array.from(shifts, (servers, slot) => {
    let closed = 0;
    for (let ahead = 1, unserved = 1; servers > 0 && unserved > 1e-3; ahead++) {
      unserved *= Math.max(0, 1 - shifts[(slot + ahead) % shifts.length] / servers);
      closed += unserved;
    }
    return closed;
  });
}

export function cyclicDemandOf(buffer: BufferTraits): CyclicDemand | undefined {
  return buffer.cycle.size > 0 ? new CyclicDemand(buffer) : undefined;
}

/** The expected units that come from outside, where that repeats in a cycle. */
export class CyclicDemand {
  private readonly totals: Float64Array;
  private readonly period: number;

  constructor({ cycle, batch }: BufferTraits) {
    let total = 0;
    this.totals = Float64Array.from(cycle.unshift(0), (batches) => (total += batches * meanBatch(batch)));
    this.period = cycle.size;
  }

  /** In this many slots from `slot` on. Neither need be whole, or positive. */
  over(slot: number, slots: number): number {
    // Taken in the first cycle, so that rounding is the same in all.
    const from = slot - this.period * Math.floor((slot - 1) / this.period);
    return this.before(from + slots) - this.before(from);
  }

  /** How many more that is than the mean would bring. */
  surplus(slot: number, slots: number): number {
    return this.over(slot, slots) - (slots * this.totals[this.period]) / this.period;
  }

  private before(slot: number): number {
    const { totals, period } = this;
    const cycles = Math.floor((slot - 1) / period);
    const phase = slot - 1 - cycles * period;
    const whole = Math.min(Math.floor(phase), period - 1);
    return cycles * totals[period] + totals[whole] + (phase - whole) * (totals[whole + 1] - totals[whole]);
  }
}
