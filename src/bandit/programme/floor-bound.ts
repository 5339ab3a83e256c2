// The lower bound with limits or change-overs. At any price λ, the arms' least costs less λ for each server are a bound.
import { demandChance, meanDemand } from '../../model/demand.js';
import { floorOf } from '../../model/floor.js';
import { meanServers, onceFor, type BufferTraits, type Model } from '../../model/records.js';
import { quote } from '../../text/wording.js';
import type { Bandit } from '../bandit.js';
import type { Planner } from '../plan.js';
import { relaxBearably, type Relaxation } from '../relaxation.js';
import { leastCostOf } from './least-cost.js';
import { isHindered, ProgrammeArm, programmeOf, resolutionOf } from './programme-arm.js';

export interface FloorBound extends Relaxation {
  /** Words that follow "because". */
  readonly loose?: string;
}

/** A bound this far below the estimate of the arms' own grids is called loose. */
const LOOSE = 0.02;
/** The bound solves each arm once, so it can afford this many times the states. */
const FINER = 2;

export function needsProgrammes(model: Model): boolean {
  const { hasLimits, hasChangeovers } = floorOf(model);
  return hasLimits || hasChangeovers;
}

/** The bound, or words that follow "because". */
export const floorBoundOf = onceFor((bandit: Bandit): FloorBound | string => {
  const { model, kinds, armOf, visible } = bandit;
  const loads = kinds.map((buffer) => (mustKeepUp(buffer) ? meanDemand(buffer) / buffer.clearLimit : 0));
  const swamped = kinds.find((_, arm) => loads[arm] >= 1 - 1e-9);
  if (swamped) return `buffer ${quote(swamped.name)} is overloaded: a visit in every slot cannot keep up with it`;
  const load = armOf.reduce((sum, arm) => sum + loads[arm], 0);
  if (meanServers(model) === 0) return 'there are no servers';
  if (load >= meanServers(model) * (1 - 1e-9)) return 'the servers are overloaded, so the cost grows for ever';

  // A server that is off duty keeps its set-up, which an arm that pays for every slot of it cannot do.
  const hasShifts = [model, ...model.teams].some(({ servers }) => servers.some((count) => count !== servers.first()));
  const resolution = resolutionOf(model, kinds.length);
  const reset = (arm: number): Planner => (visible ? bandit.contentArms[arm] : bandit.arms[arm]);
  const arms = kinds.map((kind, arm) => {
    const buffer = hasShifts && isHindered(kind) ? { ...kind, changeover: 0, changeoverCost: 0 } : kind;
    return suitsProgramme(buffer) ? programmeOf(buffer, resolution) : reset(arm);
  });
  let found = certified(bandit, arms, FINER * resolution.states);
  if (!visible) {
    // Blindness may cost more than the limits do, and a limit never helps a buffer that cannot fill.
    const blind = arms.map((arm, at) =>
      kinds[at].clearLimit < kinds[at].capacity && kinds[at].capacity < Infinity ? arm : reset(at),
    );
    const unlimited = blind.some((arm, at) => arm !== arms[at]) && certified(bandit, blind, FINER * resolution.states);
    found =
      unlimited && unlimited.bound > found.bound
        ? { ...unlimited, loose: 'it takes a visit to clear everything at once' }
        : { ...found, loose: 'it takes the dispatcher to see the contents' };
  }
  return hasShifts && floorOf(model).hasChangeovers
    ? { ...found, loose: 'with shifts it leaves out the change-overs' }
    : found;
});

function mustKeepUp({ capacity, patience, holdingCost }: BufferTraits): boolean {
  return capacity === Infinity && patience === Infinity && holdingCost > 0;
}

/** The others keep the arm that a visit resets, which can only cost less. */
function suitsProgramme(buffer: BufferTraits): boolean {
  const { arrivals, capacity, patience } = buffer;
  if (!isHindered(buffer) || arrivals.kind === 'fillCurve' || demandChance(arrivals) === 0) return false;
  return mustKeepUp(buffer) || (capacity < Infinity && patience === Infinity);
}

function certified(bandit: Bandit, arms: readonly Planner[], states: number): FloorBound {
  const relaxation = relaxBearably(bandit, arms);
  const { price, shares, bound: estimate } = relaxation;
  const leasts = arms.map((arm, at) =>
    arm instanceof ProgrammeArm ? leastCostOf(arm, price, states) : shares[at].cost + price * shares[at].rate,
  );
  const bound = Math.max(
    0,
    bandit.armOf.reduce((sum, arm) => sum + leasts[arm], 0) - price * meanServers(bandit.model),
  );
  const isLoose = bound < (1 - LOOSE) * estimate;
  return {
    ...relaxation,
    bound,
    loose: isLoose ? 'some buffers have too many contents to solve one by one' : undefined,
  };
}
