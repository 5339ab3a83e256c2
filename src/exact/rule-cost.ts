// The exact cost of a rule that decides by the state. Cut-offs are widened until next to nothing rests on them.
import { SlotDemand } from '../bandit/slot-demand.js';
import { floorOf } from '../model/floor.js';
import { LIMITS } from '../model/limits.js';
import { meanServers, traitsOf } from '../model/records.js';
import type { Bandit } from '../bandit/bandit.js';
import { ageTrack } from './tracks/age-track.js';
import type { Bracket } from './bracket.js';
import { Budget, tooManyStates } from './budget.js';
import { chainCost } from './chains/chain-cost.js';
import { contentTrack, lastContent } from './tracks/content-track.js';
import { ageMemory, contentMemory, type Choice, type Memory } from './chains/memory.js';
import { setupMemory } from './chains/setup-memory.js';
import type { RunSpec } from './chains/stepper.js';
import { MOST_LEVELS, type Track } from './track.js';

/** What a rule's choice depends on. Any rule may break ties by the order of the ages. */
export interface Reads {
  /**
   * `rising` and `settling`: a priority that stays level once its arm has settled, and that before then never falls,
   * or may. `any`: nothing is known of it.
   */
  readonly age?: 'rising' | 'settling' | 'any';
  readonly content?: boolean;
  /** The order in which the oldest waiting units came. */
  readonly wait?: boolean;
  /** Only with a horizon. */
  readonly slot?: boolean;
  /** A buffer's name or position, by which it can tell equal buffers apart. */
  readonly identity?: boolean;
  /** With change-overs, the buffer that the server was last sent to. */
  readonly turn?: boolean;
}

/** A rule, as the solver asks it. */
export interface Chooser extends Pick<RunSpec, 'dispatch'> {
  readonly choose: Choice;
  /** Whether it may leave a buffer with a change-over before that is empty. */
  readonly leavesFreely?: boolean;
}

/** What a round of the work is set up from. */
interface Attempt extends Chooser {
  readonly bandit: Bandit;
  readonly reads: Reads;
  readonly horizon: number;
  /** The cut-off, in slots. */
  reach: number;
  /** The order of the ages multiplies the states by up to N!, so a content rule goes without until a tie needs it. */
  tiesMatter: boolean;
}

type Layout = Pick<RunSpec, 'tracks' | 'memory' | 'isSymmetric' | 'dispatch'>;

const FIRST_CONTENT_REACH = 12;
const FIRST_AGE_REACH = 16;

class TieMatters extends Error {}

/** The cost per slot in the long run, which may be Infinity; or, given a horizon, the expected total. */
export async function ruleCost(bandit: Bandit, rule: Chooser, reads: Reads, horizon = Infinity): Promise<Bracket> {
  const { model, size } = bandit;
  const [budget, shifts] = [new Budget(), model.servers.toArray()];
  const period = reads.slot ? horizon : shifts.length;
  // With a limit, an age no longer tells what is waiting. With a change-over, the server's moves may turn on it.
  const needsContents = reads.content || floorOf(model).hasLimits || floorOf(model).hasChangeovers;
  const reach = needsContents
    ? FIRST_CONTENT_REACH
    : Math.max(FIRST_AGE_REACH, Math.ceil((4 * size) / meanServers(model)));
  const attempt: Attempt = { ...rule, bandit, reads, horizon, reach, tiesMatter: false };
  for (;;) {
    try {
      const cost = await chainCost(
        { ...(needsContents ? byContent : byAge)(attempt), shifts, period },
        horizon,
        budget,
      );
      if (cost !== undefined) return cost;
      attempt.reach = Math.ceil(1.5 * attempt.reach);
    } catch (error) {
      if (!(error instanceof TieMatters)) throw error;
      attempt.tiesMatter = true;
    }
  }
}

function byAge({ bandit, choose, dispatch, reads, horizon, reach }: Attempt): Layout {
  const last = Math.max(2, Math.min(reach, horizon));
  if (last > MOST_LEVELS) throw tooManyStates();
  const mayLeap = reads.age === 'rising' && horizon === Infinity;
  const tracks = tracksOf(bandit, horizon, (arm, backlog) => ageTrack(bandit.arms[arm], { last, backlog, mayLeap }));
  return {
    tracks,
    dispatch,
    memory: ageMemory(tracks, choose, reads.age === 'any'),
    // Two of one age differ only if just one of them still has its backlog.
    isSymmetric: !reads.identity && tracks.every(({ start }) => start === 0),
  };
}

function byContent({ bandit, choose, leavesFreely = false, reads, horizon, reach, tiesMatter }: Attempt): Layout {
  const tracks = tracksOf(bandit, horizon, (_, backlog, buffer) => {
    const demand = new SlotDemand(traitsOf(bandit.model)[buffer]);
    return contentTrack(demand, backlog, lastContent(demand, backlog, reach));
  });
  const needs = { ages: reads.age ? reach : Number(tiesMatter), waits: reads.wait ?? false };
  const { model } = bandit;
  const { hasChangeovers } = floorOf(model);
  const isSymmetric = !reads.identity && needs.ages === 0 && !hasChangeovers;
  const choice = needs.ages > 0 ? choose : untied(choose, tracks, isSymmetric);
  const remember = (visit: Choice): Memory => contentMemory(model, tracks, visit, needs);
  const habits = { leavesFreely, takesTurns: reads.turn ?? false };
  const memory = hasChangeovers ? setupMemory(traitsOf(model), choice, habits, remember) : remember(choice);
  return { tracks, memory, isSymmetric };
}

/** Each buffer's track. Equal buffers share one. */
function tracksOf(
  { model, armOf }: Bandit,
  horizon: number,
  make: (arm: number, backlog: number, buffer: number) => Track,
): Track[] {
  const known = new Map<string, Track>();
  const copies = new Map<Track, number>();
  let [levels, secondSlots] = [0, 1];
  return model.buffers.toArray().map(({ initialBacklog }, buffer) => {
    const key = `${armOf[buffer]} ${initialBacklog}`;
    if (!known.has(key)) {
      known.set(key, make(armOf[buffer], initialBacklog, buffer));
      // Levels that lead to many others count for more.
      levels += known.get(key)!.outcomes.reduce((sum, { chances }) => sum + 1 + chances.length / 16, 0) / 2;
      if (levels > MOST_LEVELS) throw tooManyStates();
    }
    // The second slot alone has a state for each mix of the first one's outcomes, whichever equal buffer has which.
    const track = known.get(key)!;
    const copy = copies.set(track, (copies.get(track) ?? 0) + 1).get(track)!;
    secondSlots *= (fewestOutcomes(track) + copy - 1) / copy;
    if (horizon > 1 && secondSlots > LIMITS.solverStates) throw tooManyStates();
    return track;
  });
}

function fewestOutcomes({ levels, outcomes, start }: Track): number {
  const { idle, visit } = levels[start];
  return Math.min(outcomes[idle.leadsTo].levels.length, outcomes[visit.leadsTo].levels.length);
}

/** The same choice, so long as the ages in file order and in the reverse give it too, but for a swap of equals. */
function untied(choose: Choice, tracks: readonly Track[], isSymmetric: boolean): Choice {
  const other = new Uint8Array(tracks.length);
  return (sight, slot, servers, visited) => {
    const { ages, contents, waits } = sight;
    for (let buffer = 0; buffer < ages.length; buffer++) ages[buffer] = buffer;
    choose(sight, slot, servers, other);
    ages.reverse();
    choose(sight, slot, servers, visited);
    for (let buffer = 0, surplus = 0; buffer < ages.length; buffer++) {
      surplus += visited[buffer] - other[buffer];
      const next = buffer + 1;
      const isLikeNext =
        isSymmetric &&
        tracks[next] === tracks[buffer] &&
        contents[next] === contents[buffer] &&
        waits[next] === waits[buffer];
      if (surplus !== 0 && !isLikeNext) throw new TieMatters();
    }
  };
}
