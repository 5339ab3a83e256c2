// The exact cost of a rule that decides by the state. Cut-offs are widened until next to nothing rests on them.
import { meanServers } from '../../model/records.js';
import type { Bandit } from '../bandit.js';
import { ageTrack } from './age-track.js';
import type { Bracket } from './bracket.js';
import { Budget, tooManyStates } from './budget.js';
import { chainTotal } from './chain-total.js';
import { contentTrack, lastContent } from './content-track.js';
import { explore } from './explore.js';
import { longRunCost } from './long-run.js';
import { ageMemory, contentMemory, type Choice } from './memory.js';
import type { Course } from './stepper.js';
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

class TieMatters extends Error {}

/** The cost per slot in the long run, which may be Infinity; or, given a horizon, the expected total. */
export async function ruleCost(bandit: Bandit, choose: Choice, reads: Reads, horizon = Infinity): Promise<Bracket> {
  const { model, size } = bandit;
  const budget = new Budget();
  const period = reads.slot ? horizon : model.servers.size;
  // The order of the ages multiplies the states by up to N!, so a content rule goes without until a tie needs it.
  let keepsOrder = false;
  const firstReach = reads.content ? 12 : Math.max(16, Math.ceil((4 * size) / meanServers(model)));
  for (let reach = firstReach; ;) {
    let course: Pick<Course, 'tracks' | 'memory'>;
    if (reads.content) {
      const tracks = tracksOf(bandit, (arm, backlog) => {
        const contentArm = bandit.contentArms[arm];
        return contentTrack(contentArm, backlog, lastContent(contentArm, backlog, reach));
      });
      const needs = { ages: reads.age ? reach : Number(keepsOrder), waits: reads.wait ?? false };
      course = { tracks, memory: contentMemory(model, tracks, needs.ages ? choose : untied(choose, size), needs) };
    } else {
      const last = Math.max(2, Math.min(reach, horizon));
      if (last > MOST_LEVELS) throw tooManyStates();
      const mayLeap = reads.age === 'rising' && horizon === Infinity;
      const tracks = tracksOf(bandit, (arm, backlog) => ageTrack(bandit.arms[arm], { last, backlog, mayLeap }));
      course = { tracks, memory: ageMemory(tracks, choose, reads.age === 'any') };
    }
    try {
      const chain = await explore(
        { ...course, shifts: model.servers.toArray(), period, isFair: !reads.identity },
        horizon,
      );
      await budget.spend(100 * chain.edges);
      const cost = await (horizon === Infinity ? longRunCost(chain, budget) : chainTotal(chain, horizon, budget));
      if (cost !== undefined) return cost;
      reach = Math.ceil(1.5 * reach);
    } catch (error) {
      if (!(error instanceof TieMatters)) throw error;
      keepsOrder = true;
    }
  }
}

/** Each buffer's track. Equal buffers share one. */
function tracksOf({ model, armOf }: Bandit, make: (arm: number, backlog: number) => Track): Track[] {
  const known = new Map<string, Track>();
  let levels = 0;
  return model.buffers.toArray().map(({ initialBacklog }, buffer) => {
    const key = `${armOf[buffer]} ${initialBacklog}`;
    if (!known.has(key)) {
      known.set(key, make(armOf[buffer], initialBacklog));
      levels += known.get(key)!.outcomes.reduce((sum, { chances }) => sum + 1 + chances.length / 16, 0) / 2;
      if (levels > MOST_LEVELS) throw tooManyStates();
    }
    return known.get(key)!;
  });
}

/** The same choice, so long as it is the same with the ages in file order and in the reverse. */
function untied(choose: Choice, size: number): Choice {
  const other = new Uint8Array(size);
  return (sight, slot, servers, visited) => {
    for (let buffer = 0; buffer < size; buffer++) sight.ages[buffer] = buffer;
    choose(sight, slot, servers, other);
    sight.ages.reverse();
    choose(sight, slot, servers, visited);
    if (other.some((isVisited, buffer) => isVisited !== visited[buffer])) throw new TieMatters();
  };
}
