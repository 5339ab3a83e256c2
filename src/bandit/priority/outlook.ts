// What the calendar says of the slots around this one: who is on duty next, and when demand comes.
import { meanBatch } from '../../model/demand.js';
import { positionsOf } from '../../model/network.js';
import { onceFor, traitsOf, type BufferTraits, type Model } from '../../model/records.js';

/**
 * For each buffer and each slot of its servers' shifts, the slots after it in which it cannot expect a visit. A slot with
 * fewer servers counts in part. Undefined for a buffer whose servers never change.
 */
export const closuresOf = onceFor((model: Model): readonly (Float64Array | undefined)[] => {
  const skills = traitsOf(model).map((): number[] => []);
  const teams = model.teams.isEmpty() ? [{ servers: model.servers, serves: undefined }] : model.teams.toArray();
  for (const [team, { serves }] of teams.entries())
    for (const buffer of serves?.map((name) => positionsOf(model).get(name)!) ?? skills.keys())
      skills[buffer].push(team);
  const known = new Map<string, Float64Array | undefined>();
  return skills.map((able) => {
    if (!known.has(able.join())) {
      const onDuty = (slot: number): number =>
        able.reduce((sum, team) => sum + teams[team].servers.get(slot % teams[team].servers.size)!, 0);
      known.set(able.join(), closures(Array.from({ length: model.servers.size }, (_, slot) => onDuty(slot))));
    }
    return known.get(able.join());
  });
});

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
    return this.before(slot + slots) - this.before(slot);
  }

  private before(slot: number): number {
    const { totals, period } = this;
    const cycles = Math.floor((slot - 1) / period);
    const phase = slot - 1 - cycles * period;
    const whole = Math.min(Math.floor(phase), period - 1);
    return cycles * totals[period] + totals[whole] + (phase - whole) * (totals[whole + 1] - totals[whole]);
  }
}
