import type { Bandit } from '../../bandit/bandit.js';
import type { Observation } from '../rule.js';

/** The buffer's Whittle index as it stands. */
export function indexNow(bandit: Bandit, seen: Observation, buffer: number, slot: number): number {
  const arm = bandit.armOf[buffer];
  return bandit.visible
    ? bandit.contentArms[arm].index(seen.content(buffer))
    : bandit.arms[arm].index(slot - seen.lastEmpty[buffer]);
}
