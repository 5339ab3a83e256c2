import type { Arm } from '../bandit/arm.js';
import type { Bandit } from '../bandit/bandit.js';
import { hasSpecialists } from '../model/floor.js';
import { meanServers } from '../model/records.js';
import { AgeRanking, type AgePriority } from '../ranking/age-ranking.js';
import type { Dispatcher } from '../ranking/dispatcher.js';
import { KindQueues } from '../ranking/kind-queues.js';
import { Ladder, LADDER_BUFFERS, LADDER_PLACES } from '../ranking/ladder.js';
import type { Observation, PreparedRule } from './rule.js';
import { Scan } from '../ranking/scan.js';
import { TimingWheel } from '../ranking/timing-wheel.js';

/** Follows a priority of age, in whichever way is fastest for the model. All ways choose alike. */
export function byAge({ size, model }: Bandit, rule: AgePriority): PreparedRule {
  const ranking = new AgeRanking(rule);
  const [servers, kinds] = [meanServers(model), ranking.settledAges.length];
  const scan = ({ lastEmpty }: Observation): Dispatcher => new Scan(ranking, lastEmpty);
  const common = { basis: { age: rule.rises ? 'rising' : 'settling' }, ranking: () => ranking, scan } as const;
  if (hasSpecialists(model)) return { ...common, start: scan };
  if (size <= LADDER_BUFFERS && servers <= LADDER_PLACES) {
    const ladder = new Ladder(ranking);
    return { ...common, start: ({ lastEmpty }) => ladder.start(lastEmpty) };
  }
  const isFew = size < (rule.tiesOften ? 4 * servers + 40 : 2 * servers + 8);
  if (!rule.rises || isFew) return { ...common, start: scan };
  // Equal buffers cross a bar together, so a timing wheel would wake them all.
  if (size > 16 * (servers + kinds) && kinds < 8 * servers + 64)
    return { ...common, start: ({ lastEmpty }) => new KindQueues(ranking, lastEmpty) };
  return { ...common, start: ({ lastEmpty }) => new TimingWheel(ranking, lastEmpty) };
}

/** A priority that each buffer's arm gives. */
export function byArm(
  bandit: Bandit,
  priority: (arm: Arm, age: number) => number,
  { rises, ...others }: { rises: (arm: Arm) => boolean } & Pick<AgePriority, 'floor' | 'tiesOften'>,
): PreparedRule {
  const { arms, armOf } = bandit;
  return byAge(bandit, {
    kindOf: armOf,
    priority: (kind, age) => priority(arms[kind], age),
    settledAge: (kind) => arms[kind].settledAge,
    rises: arms.every(rises),
    ...others,
  });
}
