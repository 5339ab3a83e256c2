// Whether the advice survives a change to one assumption.
import { titleOf } from '../../rules/titles.js';
import { listed } from '../../text/wording.js';
import type { Findings } from './findings.js';
import type { Premise, Variation } from './assumptions.js';
import { decide } from './decide.js';
import { setsStaffing } from './goal.js';
import type { Progress } from './progress.js';
import type { Assumption, Check } from './result.js';
import type { Range } from './search.js';
import { rangeOf } from './staffing.js';
import type { Trials } from './trials.js';
import { people, share } from './words.js';
import type { Workbench } from './workbench.js';

/** A check finds its servers to within this share, which takes far fewer replays. Up to 20 servers that is exact. */
const CHECK_GRAIN = 0.05;

export async function checkedAssumptions(
  premises: readonly Premise[],
  advice: Findings,
  bench: Workbench,
  progress: Progress,
): Promise<Assumption[]> {
  const refits = premises.flatMap(({ variations = [] }) => variations).filter(({ options }) => options).length;
  progress.begin(1, setsStaffing(advice.goal) ? 4 * refits + 4 : refits + 1);
  const range = rangeOf(bench.setup.model);
  const assumptions: Assumption[] = [];
  for (const { variations = [], ...premise } of premises) {
    const checks: Check[] = [];
    // With nothing to compare, every check would seem to hold.
    for (const variation of advice.log.replayed > 1 ? variations : []) {
      const trials = variation.options ? bench.trials(variation.options) : advice.trials;
      checks.push(await checkOf(variation, trials, advice, range));
    }
    assumptions.push({ ...premise, checks });
  }
  return assumptions;
}

/** Decides again. `trials` are the replays under the variation's options. */
async function checkOf(variation: Variation, trials: Trials, advice: Findings, range: Range): Promise<Check> {
  const { change, servers: start = advice.chosen.servers } = variation;
  const goal = { ...advice.goal, ...variation.goal };
  const { chosen, eligible, tied, bestShare } = await decide(trials, goal, start, { ...range, grain: CHECK_GRAIN });

  const keepsRule = tied.some(({ row }) => row.rule === advice.chosen.row.rule);
  const keepsServers = Math.abs(chosen.servers - start) < CHECK_GRAIN * start;
  const keepsTarget = (bestShare === undefined) === (advice.bestShare === undefined);
  const [servers, rule] = [keepsServers ? start : chosen.servers, (keepsRule ? advice.chosen : chosen).row.rule];
  const keepsUp = !chosen.isOverloaded || advice.chosen.isOverloaded;
  const holds = keepsRule && keepsServers && keepsTarget && keepsUp;
  const about = CHECK_GRAIN * servers > 1 ? 'about ' : '';
  const changes = [keepsServers ? [] : about + people(servers), keepsRule ? [] : titleOf(rule)].flat();

  let outcome = variation.servers === undefined ? 'the advice holds' : 'the rule holds';
  if (changes.length > 0) outcome = `${listed(changes)} instead`;
  const advised = trials.find(chosen.servers, advice.chosen.row.rule);
  // By how much, so that a reader can tell a nuance from a reason to think again.
  if (!keepsRule && keepsServers && advised && eligible.includes(advised)) {
    const lead = 1 - chosen.row.cost_per_slot / advised.row.cost_per_slot;
    if (lead >= 0.01) outcome = `${titleOf(rule)} is ${share(lead)} cheaper`;
  }
  if (!keepsUp)
    outcome = trials.keepingUp ? `it takes ${people(trials.keepingUp)} to keep up` : 'no number of people keeps up';
  if (!keepsTarget) {
    outcome =
      bestShare === undefined
        ? `the target is met, by ${about}${people(servers)}`
        : `the target is out of reach, at ${share(bestShare, goal.target)}`;
  }
  return { change, holds, servers, rule, outcome };
}
