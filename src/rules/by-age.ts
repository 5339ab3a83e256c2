import type { Arm } from '../bandit/arm.js';
import type { Bandit } from '../bandit/bandit.js';
import { meanServers } from '../model/records.js';
import { AgeRanking, type AgePriority } from './age-ranking.js';
import { KindQueues } from './kind-queues.js';
import type { Policy } from './rule.js';
import { Scan } from './scan.js';
import { Shortlist } from './shortlist.js';

/** Follows a priority of age, in whichever way is fastest for the model. All ways choose alike. */
export function byAge({ size, model }: Bandit, rule: AgePriority): Policy {
  const ranking = new AgeRanking(rule);
  const [servers, kinds] = [meanServers(model), ranking.settledAges.length];
  const basis = { age: rule.rises ? 'rising' : 'settling' } as const;
  if (!rule.rises || size < 4 * servers + 40) return { basis, start: ({ born }) => new Scan(ranking, born) };
  // Equal buffers cross a bar together, which a shortlist cannot keep short.
  if (size > 16 * (servers + kinds) && kinds < 8 * servers + 64)
    return { basis, start: ({ born }) => new KindQueues(ranking, born) };
  return { basis, start: ({ born }) => new Shortlist(ranking, born) };
}

/** A priority that each buffer's arm gives. */
export function byArm(
  bandit: Bandit,
  priority: (arm: Arm, age: number) => number,
  { rises, floor }: { rises: (arm: Arm) => boolean; floor?: number },
): Policy {
  const { arms, armOf } = bandit;
  return byAge(bandit, {
    kindOf: armOf,
    priority: (kind, age) => priority(arms[kind], age),
    settledAge: (kind) => arms[kind].settledAge,
    rises: arms.every(rises),
    floor,
  });
}
