// The exact cost of a timetable whose visits may leave units behind. Each buffer is then a queue of its own.
import type { Bandit } from '../bandit/bandit.js';
import { SlotDemand } from '../bandit/slot-demand.js';
import { LIMITS } from '../model/limits.js';
import { traitsOf, type BufferTraits } from '../model/records.js';
import { exactly, sumOf, type Bracket } from './bracket.js';
import { Budget, tooManyStates } from './budget.js';
import { chainCost } from './chains/chain-cost.js';
import type { Memory } from './chains/memory.js';
import { isOverload, leastVisits } from './scope.js';
import type { Timetable } from './timetable-cost.js';
import { contentTrack, lastContent } from './tracks/content-track.js';

/** In busy slots of mean demand, on top of those between two visits. */
const FIRST_REACH = 24;

/** For a lone buffer that has a server in just the slots of its visits. */
const WHENEVER_SERVED: Memory = {
  width: 0,
  largest: 0,
  isDoubtful: () => false,
  decide: (_levels, _remembered, _slot, servers, visited) => void visited.fill(servers),
};

/** The cost per slot in the long run, which may be Infinity; or, given a horizon, the expected total. */
export async function queuesCost(
  { model, size, armOf }: Bandit,
  timetable: Timetable,
  period: number,
  horizon = Infinity,
): Promise<Bracket> {
  period = Math.min(period, horizon);
  if (size * period > LIMITS.solverStates) throw tooManyStates();
  const buffers = traitsOf(model);
  const visits = buffers.map(() => new Uint8Array(period));
  for (let slot = 1; slot <= period; slot++)
    for (const buffer of Array.from(timetable(slot))) visits[buffer][slot - 1] = 1;
  if (horizon === Infinity && buffers.some((traits, buffer) => fallsBehind(traits, visits[buffer])))
    return exactly(Infinity);

  const alike = new Map<string, { buffer: number; copies: number }>();
  for (const [buffer, { initialBacklog }] of buffers.entries()) {
    const key = `${armOf[buffer]} ${initialBacklog} ${visits[buffer].join('')}`;
    alike.set(key, { buffer, copies: 1 + (alike.get(key)?.copies ?? 0) });
  }
  const parts: Bracket[] = [];
  const budget = new Budget();
  for (const { buffer, copies } of alike.values()) {
    const { cost, margin } = await queueCost(buffers[buffer], [...visits[buffer]], horizon, budget);
    parts.push({ cost: copies * cost, margin: copies * margin });
    // The rest are taken to be about as much work, so that a long list is refused at its start.
    budget.foresee((budget.spent / parts.length) * (alike.size - parts.length));
  }
  return sumOf(parts);
}

function fallsBehind(buffer: BufferTraits, visits: Uint8Array): boolean {
  const rate = visits.reduce((sum, visit) => sum + visit, 0) / visits.length;
  if (rate > 0) return isOverload(leastVisits(buffer) / rate, [buffer]);
  return leastVisits({ ...buffer, clearLimit: 1 }) > 0;
}

async function queueCost(buffer: BufferTraits, shifts: number[], horizon: number, budget: Budget): Promise<Bracket> {
  const demand = new SlotDemand(buffer);
  const gap = shifts.length / Math.max(1, shifts.filter(Boolean).length);
  for (let reach = FIRST_REACH + gap * demand.chance; ; reach *= 2) {
    const track = contentTrack(demand, buffer.initialBacklog, lastContent(demand, buffer.initialBacklog, reach));
    const spec = { tracks: [track], memory: WHENEVER_SERVED, shifts, period: shifts.length, isSymmetric: false };
    const cost = await chainCost(spec, horizon, budget);
    if (cost) return cost;
  }
}
