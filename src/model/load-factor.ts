// Whether the servers can keep up: the servers' worth of work demanded, over the servers on duty.
import { demandChance, meanBatch, meanSquareBatch } from './demand.js';
import { floorOf } from './floor.js';
import { inflowsOf, inflowsThrough, positionsOf } from './network.js';
import { onceFor, traitsOf, type BufferTraits, type Model, type Team } from './records.js';

/** Some buffers, and the servers that they depend on. */
export interface Load {
  /** Positions in the model. */
  readonly buffers: readonly number[];
  /** The teams that alone can serve them. Empty where that is all servers. */
  readonly teams: readonly string[];
  /** The full visits a slot that they need, and the most that they can get, on average. Change-overs come on top. */
  readonly work: number;
  readonly servers: number;
  readonly load: number;
}

/** Up to this many teams, every set of them is tested. Past it, those that some buffer depends on. */
const MOST_TEAMS_COMBINED = 8;

/** Whether nothing but visits keeps its backlog from growing. */
export function isUncapped({ capacity, patience }: BufferTraits): boolean {
  return capacity === Infinity && patience === Infinity;
}

/** The visits a slot that each buffer needs, if every one is full. 0 where one visit clears any amount. */
export function workOf(model: Model, inflows = inflowsOf(model)): Float64Array {
  return inflows.map((inflow, buffer) => inflow / traitsOf(model)[buffer].clearLimit);
}

/** The highest load of all, were every unit served. Undefined without a `clearLimit`. */
export const peakLoadOf = onceFor((model: Model): Load | undefined => loadsOf(model, workOf(model))[0]);

/** The loads that no rule can escape, highest first: those of uncapped buffers, from the units that must reach them. */
export const bindingLoadsOf = onceFor((model: Model): Load[] => {
  const uncapped = (buffer: number): boolean => isUncapped(traitsOf(model)[buffer]);
  return loadsOf(
    model,
    workOf(model, inflowsThrough(model, uncapped)).map((work, buffer) => work * +uncapped(buffer)),
  );
});

/** The loads under which some backlog grows for ever. The model then has no long-run cost. */
export function overloadsOf(model: Model): Load[] {
  // Demand with no chance in it can be met with nothing to spare.
  return bindingLoadsOf(model).filter(
    ({ load, buffers }) => load > 1 + 1e-9 || (load > 1 - 1e-9 && workVariance(model, buffers) > 0),
  );
}

/** The order of the slots that the backlog takes to forget its start: variance over squared slack, as in heavy traffic. */
export function relaxationTime(model: Model, { buffers, work, servers }: Load): number {
  return workVariance(model, buffers) / (servers - work) ** 2;
}

/** Of the visits' worth of work that a slot brings. Units from other buffers are taken to come as a Poisson stream. */
function workVariance(model: Model, positions: readonly number[]): number {
  const [buffers, inflows] = [traitsOf(model), inflowsOf(model)];
  return positions.reduce((sum, position) => {
    const { arrivals, batch, clearLimit } = buffers[position];
    const batches = arrivals.kind === 'rate' ? arrivals.rate : demandChance(arrivals);
    const mean = batches * meanBatch(batch);
    const own = batches * meanSquareBatch(batch) - (arrivals.kind === 'rate' ? 0 : mean ** 2);
    return sum + (own + Math.max(0, inflows[position] - mean)) / clearLimit ** 2;
  }, 0);
}

function loadsOf(model: Model, work: Float64Array): Load[] {
  if (!floorOf(model).hasLimits) return [];
  const teams: readonly Pick<Team, 'name' | 'servers' | 'serves'>[] = model.teams.isEmpty()
    ? [{ name: '', servers: model.servers }]
    : model.teams.toArray();
  // A set of teams is a number with a bit for each.
  const able = Array.from(work, () => 0n);
  for (const [team, { serves }] of teams.entries())
    for (const buffer of serves?.map((name) => positionsOf(model).get(name)!) ?? work.keys())
      able[buffer] |= 1n << BigInt(team);
  const all = (1n << BigInt(teams.length)) - 1n;
  const members = (set: bigint): typeof teams => teams.filter((_, team) => (set >> BigInt(team)) & 1n);

  const loadOf = (set: bigint, buffers: number[], servers = meanOnDuty(members(set), model, buffers.length)): Load => {
    const needed = buffers.reduce((sum, buffer) => sum + work[buffer], 0);
    const names = set === all ? [] : members(set).map(({ name }) => name);
    return { buffers, teams: names, work: needed, servers, load: needed / servers };
  };
  const busy = [...work.keys()].filter((buffer) => work[buffer] > 0);
  const sets =
    teams.length > MOST_TEAMS_COMBINED
      ? [...new Set([all, ...able])]
      : Array.from({ length: Number(all) }, (_, at) => all - BigInt(at));
  const shared = sets.flatMap((set) => {
    const dependants = busy.filter((buffer) => (able[buffer] | set) === set);
    return dependants.length > 1 ? [loadOf(set, dependants)] : [];
  });
  // A buffer gets one server at most.
  const openShares = new Map([...new Set(able)].map((set) => [set, meanOnDuty(members(set), model, 1)]));
  const alone = busy.map((buffer) => loadOf(able[buffer], [buffer], openShares.get(able[buffer])));
  return [...shared, ...alone].sort((a, b) => b.load - a.load || b.buffers.length - a.buffers.length || 0);
}

/** The servers of these teams that `buffers` buffers can use in a mean slot. */
function meanOnDuty(teams: readonly Pick<Team, 'servers'>[], { servers: { size } }: Model, buffers: number): number {
  let usable = 0;
  for (let shift = 0; shift < size; shift++)
    usable += Math.min(
      buffers,
      teams.reduce((sum, { servers }) => sum + servers.get(shift % servers.size)!, 0),
    );
  return usable / size;
}
