// The exact cost of a rule that decides by the state. Cut-offs are widened until next to nothing rests on them.
import { SlotDemand } from '../bandit/slot-demand.js';
import { floorOf } from '../model/floor.js';
import { meanServers, traitsOf } from '../model/records.js';
import type { Bandit } from '../bandit/bandit.js';
import { ageTrack } from './tracks/age-track.js';
import type { Bracket } from './bracket.js';
import { Budget, tooManyStates } from './budget.js';
import { chainCost } from './chains/chain-cost.js';
import { contentTrack, lastContent } from './tracks/content-track.js';
import { ageMemory, contentMemory, type Choice } from './chains/memory.js';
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
}

/** What a round of the work is set up from. */
interface Setup {
  readonly bandit: Bandit;
  readonly choose: Choice;
  readonly reads: Reads;
  readonly horizon: number;
  /** The cut-off, in slots. */
  reach: number;
  /** The order of the ages multiplies the states by up to N!, so a content rule goes without until a tie needs it. */
  tiesMatter: boolean;
}

type Layout = Pick<RunSpec, 'tracks' | 'memory' | 'isSymmetric'>;

const FIRST_CONTENT_REACH = 12;
const FIRST_AGE_REACH = 16;

class TieMatters extends Error {}

/** The cost per slot in the long run, which may be Infinity; or, given a horizon, the expected total. */
export async function ruleCost(bandit: Bandit, choose: Choice, reads: Reads, horizon = Infinity): Promise<Bracket> {
  const { model, size } = bandit;
  const [budget, shifts] = [new Budget(), model.servers.toArray()];
  const period = reads.slot ? horizon : shifts.length;
  // With a limit, an age no longer tells what is waiting.
  const needsContents = reads.content || floorOf(model).hasLimits;
  const reach = needsContents
    ? FIRST_CONTENT_REACH
    : Math.max(FIRST_AGE_REACH, Math.ceil((4 * size) / meanServers(model)));
  const setup: Setup = { bandit, choose, reads, horizon, reach, tiesMatter: false };
  for (;;) {
    try {
      const cost = await chainCost({ ...(needsContents ? byContent : byAge)(setup), shifts, period }, horizon, budget);
      if (cost !== undefined) return cost;
      setup.reach = Math.ceil(1.5 * setup.reach);
    } catch (error) {
      if (!(error instanceof TieMatters)) throw error;
      setup.tiesMatter = true;
    }
  }
}

function byAge({ bandit, choose, reads, horizon, reach }: Setup): Layout {
  const last = Math.max(2, Math.min(reach, horizon));
  if (last > MOST_LEVELS) throw tooManyStates();
  const mayLeap = reads.age === 'rising' && horizon === Infinity;
  const tracks = tracksOf(bandit, (arm, backlog) => ageTrack(bandit.arms[arm], { last, backlog, mayLeap }));
  return {
    tracks,
    memory: ageMemory(tracks, choose, reads.age === 'any'),
    // Two of one age differ only if just one of them still has its backlog.
    isSymmetric: !reads.identity && tracks.every(({ start }) => start === 0),
  };
}

function byContent({ bandit, choose, reads, reach, tiesMatter }: Setup): Layout {
  const tracks = tracksOf(bandit, (_, backlog, buffer) => {
    const demand = new SlotDemand(traitsOf(bandit.model)[buffer]);
    return contentTrack(demand, backlog, lastContent(demand, backlog, reach));
  });
  const needs = { ages: reads.age ? reach : Number(tiesMatter), waits: reads.wait ?? false };
  const isSymmetric = !reads.identity && needs.ages === 0;
  const choice = needs.ages > 0 ? choose : untied(choose, tracks, isSymmetric);
  return { tracks, memory: contentMemory(bandit.model, tracks, choice, needs), isSymmetric };
}

/** Each buffer's track. Equal buffers share one. */
function tracksOf({ model, armOf }: Bandit, make: (arm: number, backlog: number, buffer: number) => Track): Track[] {
  const known = new Map<string, Track>();
  let levels = 0;
  return model.buffers.toArray().map(({ initialBacklog }, buffer) => {
    const key = `${armOf[buffer]} ${initialBacklog}`;
    if (!known.has(key)) {
      known.set(key, make(armOf[buffer], initialBacklog, buffer));
      // Levels that lead to many others count for more.
      levels += known.get(key)!.outcomes.reduce((sum, { chances }) => sum + 1 + chances.length / 16, 0) / 2;
      if (levels > MOST_LEVELS) throw tooManyStates();
    }
    return known.get(key)!;
  });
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
