// What the solver models. It answers for itself here, whatever else is known to hold for a field.
import { floorOf, hasChangeover, hasSpecialists, type Floor } from '../model/floor.js';
import { meanBatch, meanDemand, smallestBatch } from '../model/demand.js';
import { traitsOf, type BufferTraits, type Model } from '../model/records.js';
import { figure } from '../text/figures.js';
import { quote } from '../text/wording.js';

type Objection = (model: Model) => string | undefined;

function first(model: Model, has: (buffer: BufferTraits) => boolean): string {
  return `buffer ${quote(traitsOf(model).find(has)!.name)}`;
}

/** For each part of a floor, why the solver cannot take a model that has it. A new part does not compile until it is here. */
const OBJECTIONS: Record<Exclude<keyof Floor, 'isPlain'>, Objection> = {
  hasDueDates: () => undefined,
  hasLateCosts: (model) =>
    `${first(model, ({ lateCost }) => lateCost > 0)} has a lateCost, and the solver does not keep each unit's wait`,
  hasPatience: (model) =>
    `${first(model, ({ patience }) => patience < Infinity)} has a patience, and the solver does not keep each unit's wait`,
  hasStages: (model) =>
    `${first(model, ({ sendTo }) => sendTo.size > 0)} has a next stage (sendTo), and the solver takes buffers to fill independently`,
  hasCycles: (model) =>
    `${first(model, ({ cycle }) => cycle.size > 0)} has demand that repeats in a cycle, and the solver takes demand to be steady`,
  hasTeams: (model) =>
    hasSpecialists(model)
      ? 'the model has teams that serve only some buffers, and the solver takes servers to be alike'
      : undefined,
  hasLimits: (model) =>
    model.visibility === 'always'
      ? undefined
      : `${first(model, ({ clearLimit }) => clearLimit < Infinity)} has a clearLimit, which the solver takes only with visibility: always`,
  hasChangeovers(model) {
    const has = `${first(model, hasChangeover)} has a change-over, which the solver takes only with`;
    if (model.servers.some((servers) => servers > 1)) return `${has} one server`;
    return model.visibility === 'always' ? undefined : `${has} visibility: always`;
  },
};

/** Why the solver does not model this floor, if so: words that follow "because". */
export function unmodelled(model: Model): string | undefined {
  const floor = floorOf(model);
  for (const [part, objection] of Object.entries(OBJECTIONS)) {
    const reason = floor[part as keyof Floor] ? objection(model) : undefined;
    if (reason) return reason;
  }
}

/** The visits a slot that a buffer needs if its cost is not to grow for ever. */
export function leastVisits(buffer: BufferTraits): number {
  return buffer.capacity === Infinity && buffer.holdingCost > 0 ? meanDemand(buffer) / buffer.clearLimit : 0;
}

/** The tightest ratio of the visits that some buffers need to those that they can have, at one a slot each. */
function loadOf(model: Model): number {
  const needs = traitsOf(model)
    .map(leastVisits)
    .filter((visits) => visits > 0)
    .sort((a, b) => b - a);
  const shifts = model.servers.toArray().sort((a, b) => b - a);
  let [needed, offered, load, staffed] = [0, 0, 0, shifts.length];
  for (const [earlier, visits] of needs.entries()) {
    while (staffed > 0 && shifts[staffed - 1] <= earlier) staffed--;
    load = Math.max(load, (needed += visits) / (offered += staffed / shifts.length));
  }
  return load;
}

/** Whether these buffers' backlog grows for ever at this load. Demand with no chance in it can be met with none to spare. */
export function isOverload(load: number, buffers: readonly BufferTraits[]): boolean {
  const isSure = ({ arrivals, batch }: BufferTraits): boolean =>
    arrivals.kind === 'probability' && arrivals.probability === 1 && meanBatch(batch) === smallestBatch(batch);
  return load > 1 + (buffers.every((buffer) => leastVisits(buffer) === 0 || isSure(buffer)) ? 1e-12 : -1e-12);
}

/** Why no policy has a long-run cost, if so: words that follow "because". */
export function overloaded(model: Model): string | undefined {
  const load = loadOf(model);
  if (!isOverload(load, traitsOf(model))) return undefined;
  const size = load < Infinity ? `at a load of ${figure(load, 3)}` : 'with no servers';
  return `the model is overloaded: ${size}, visits cannot keep up with demand, and the backlog grows for ever`;
}
