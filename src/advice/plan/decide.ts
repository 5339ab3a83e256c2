// From a goal to one rule and one number of servers.
import { InputError } from '../../input/input-error.js';
import { simplestOf, tiedOf } from './choice.js';
import type { Goal } from './goal.js';
import { leastOf, nextForTarget, nextForTotal, type Range, type Tried } from './search.js';
import type { Trial, Trials } from './trials.js';

export interface Decision {
  readonly chosen: Trial;
  /** The rules that are as good with as many servers, the chosen one among them. */
  readonly tied: readonly Trial[];
  /** Only where no number of servers reaches the target: the most that any ships on time. */
  readonly bestShare?: number;
}

/** Shares are sums and ratios, so one that is exactly on target may fall a rounding short. */
const ROUNDING = 1e-12;

export function totalOf({ row, onDuty }: Trial, serverCost = 0): number {
  return row.cost_per_slot + serverCost * onDuty;
}

/** Builds on whatever `trials` has already tried. */
export async function decide(trials: Trials, goal: Goal, start: number, range: Range): Promise<Decision> {
  const { target, serverCost } = goal;
  const measure = (value: (rules: readonly Trial[]) => number): Tried =>
    new Map([...trials.tried].map(([servers, rules]) => [servers, value(rules)]));
  const search = async (next: () => number | undefined): Promise<void> => {
    for (let servers = next(); servers !== undefined; servers = next()) await trials.at(servers);
  };
  await trials.at(start);

  let [servers, wanted, bestShare]: [number, number, number?] = [start, -Infinity];
  if (target !== undefined) {
    const shares = (): Tried => measure((rules) => Math.max(...rules.map(shareOf)));
    wanted = target - ROUNDING;
    await search(() => nextForTarget(shares(), wanted, range));
    const most = Math.max(...shares().values());
    if (most < 0) throw nothingDue();
    if (most < wanted) {
      // The last fraction of a point can take as many servers again, so settle for the whole percent below.
      [bestShare, wanted] = [most, Math.floor(100 * most + ROUNDING) / 100 - ROUNDING];
      await search(() => nextForTarget(shares(), wanted, range));
    }
    servers = Math.min(...[...shares()].filter(([, share]) => share >= wanted).map(([count]) => count));
  }
  const eligible = (rules: readonly Trial[]): Trial[] => rules.filter((trial) => shareOf(trial) >= wanted);
  if (serverCost !== undefined) {
    const totals = (): Tried => measure((rules) => Math.min(...eligible(rules).map((one) => totalOf(one, serverCost))));
    await search(() => nextForTotal(totals(), range));
    servers = leastOf(totals());
  }

  const tied = tiedOf(eligible(await trials.at(servers)));
  return { chosen: simplestOf(tied), tied, bestShare };
}

/** Below any target where no unit's outcome is known. */
export function shareOf({ row }: Trial): number {
  return row.on_time_share ?? -1;
}

function nothingDue(): InputError {
  return new InputError(
    'No order with a due date is shipped or falls due in the replayed slots, so --target cannot be judged. ' +
      'Give a longer log, a shorter --slot or a lower --train.',
  );
}
