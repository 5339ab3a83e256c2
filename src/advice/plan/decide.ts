// From a goal to one rule and one number of servers.
import { InputError } from '../../input/input-error.js';
import { simplestOf, tiedOf } from './choice.js';
import type { Goal } from './goal.js';
import { leastOf, nextForTarget, nextForTotal, type Range, type Tried } from './search.js';
import type { Trial, Trials } from './trials.js';

export interface Decision {
  readonly chosen: Trial;
  /** The rules that meet any target with as many servers. */
  readonly eligible: readonly Trial[];
  /** The rules that are as good with as many servers, the chosen one among them. */
  readonly tied: readonly Trial[];
  /** Only where no number of servers reaches the target: the most that any ships on time. */
  readonly bestShare?: number;
  /** The share on time that the chosen rule had to reach: the target, or what is settled for. */
  readonly aim?: number;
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

  let [servers, aim, bestShare]: [number, number?, number?] = [start, target];
  if (target !== undefined) {
    const shares = (): Tried => measure((rules) => Math.max(...rules.map(shareOf)));
    const reach = (share: number): Promise<void> => search(() => nextForTarget(shares(), share - ROUNDING, range));
    await reach(target);
    const most = Math.max(...shares().values());
    if (most < 0) throw nothingDue();
    if (most < target - ROUNDING) {
      // The last fraction of a point can take as many servers again, so settle for the whole percent below.
      [bestShare, aim] = [most, Math.floor(100 * (most + ROUNDING)) / 100];
      await reach(aim);
    }
    servers = Math.min(...[...shares()].filter(([, share]) => share >= aim! - ROUNDING).map(([count]) => count));
  }
  const eligibleOf = (rules: readonly Trial[]): Trial[] => rules.filter((one) => aim === undefined || meets(one, aim));
  if (serverCost !== undefined) {
    // Too few to keep up can look cheap only because a log ends.
    const fewest = Math.max(range.fewest, trials.keepingUp ?? 0);
    await trials.at(Math.max(servers, fewest));
    const leastTotal = (rules: readonly Trial[]): number =>
      Math.min(...eligibleOf(rules).map((one) => totalOf(one, serverCost)));
    const totals = (): Tried => new Map([...measure(leastTotal)].filter(([count]) => count >= fewest));
    await search(() => nextForTotal(totals(), { ...range, fewest }));
    if (totals().get(leastOf(totals()))! < Infinity) servers = leastOf(totals());
  }

  const eligible = eligibleOf(await trials.at(servers));
  const tied = tiedOf(eligible);
  return { chosen: simplestOf(tied), eligible, tied, bestShare, aim };
}

export function meets(trial: Pick<Trial, 'row'>, share: number): boolean {
  return shareOf(trial) >= share - ROUNDING;
}

/** Below any target where no unit's outcome is known. */
export function shareOf({ row }: Pick<Trial, 'row'>): number {
  return row.on_time_share ?? -1;
}

function nothingDue(): InputError {
  return new InputError(
    'No order with a due date is shipped or falls due in the replayed slots, so --target cannot be judged. ' +
      'Give a longer log, a shorter --slot or a lower --train.',
  );
}
