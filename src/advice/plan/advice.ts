// The advice in sentences, for a reader who knows the shop and not the method.
import { ACTUAL } from '../../experiment/actual.js';
import type { BufferRow } from '../../experiment/rows.js';
import { titleOf } from '../../rules/titles.js';
import { figure } from '../../text/figures.js';
import { warning } from '../../text/warning.js';
import { counted, listed } from '../../text/wording.js';
import { shareOf, type Decision } from './decide.js';
import type { Goal } from './goal.js';
import type { LogFacts, Today } from './result.js';
import { excessOf, type Trial, type Trials } from './trials.js';
import { capitalised, exactShare, moreOrFewer, people, share, significant, type Words } from './words.js';

/** From this share of the demand, what a rule leaves unserved is said in the sentence that recommends it. */
const MUCH_UNSERVED = 0.1;
const IN_TURN = 'round-robin';

export interface Findings extends Decision {
  readonly goal: Goal;
  readonly trials: Trials;
  /** What the advice is set against. */
  readonly baseline: Trial;
  readonly source: Today['source'];
  /** The chosen rule's. */
  readonly buffers: readonly BufferRow[];
  /** Where all buffers with a due date have the same. */
  readonly dueWithin?: number;
  /** Whether the chosen servers cannot keep up with the fitted demand, under any rule. */
  readonly isOverloaded: boolean;
  readonly log: LogFacts;
  readonly words: Words;
}

/** What to do, what that gives, and how sure it is. */
export function verdictOf(findings: Findings): string[] {
  return [actionSentence(findings), resultSentence(findings), doubtSentence(findings)];
}

export function remarksOf(findings: Findings): string[] {
  return [
    neighbourSentence(findings, 1),
    neighbourSentence(findings, -1),
    tieSentence(findings),
    neglectSentence(findings),
    ...fairnessSentences(findings),
  ].filter((sentence) => sentence !== undefined);
}

/** Reasons to doubt the advice, beyond those that the log and its replay give. */
export function warningsOf({ chosen, goal, bestShare, log, words }: Findings): string[] {
  const isShort = excessOf(chosen, chosen).low === null;
  return [
    bestShare !== undefined &&
      `The target is out of reach: with every item visited in every working ${words.slot}, ${share(bestShare, goal.target)} ships on time. Allow more time (--due-within), ship more in a visit (--clear-limit), or work more shifts (--servers).`,
    isShort &&
      `The advice rests on only ${words.slots(log.replayed)} of orders, which is short beside the time that units wait. A longer log would make it surer.`,
    !log.isMoney &&
      Boolean(goal.serverCost) &&
      `The log has no prices, so --server-cost is not money: it says that a person is worth ${words.amount(goal.serverCost!)} of waiting ${words.perSlot}. To count in money, give --price, or --set 'buffers[*].holdingCost=0.05' with your own cost of a unit waiting.`,
  ]
    .filter((message) => message !== false)
    .map(warning);
}

function actionSentence(findings: Findings): string {
  const { chosen, goal, baseline, source, bestShare, words } = findings;
  const staff = words.staff(chosen.shifts);
  const change = chosen.servers - baseline.servers;
  const against = source === 'guess' ? '' : ` (${change === 0 ? 'as' : `${moreOrFewer(change)} than`} today)`;
  const isInTurn = chosen.row.rule === IN_TURN;
  const method = isInTurn ? 'take the items in turn' : `pick the items by ${titleOf(chosen.row.rule)}`;
  const plan = `use ${staff}${against} and ${method}`;

  let sentence = source === 'guess' ? `With ${staff} (a guess), ${method}` : `With today’s ${staff}, ${method}`;
  if (goal.serverCost !== undefined) sentence = `For the least cost, wages included, ${plan}`;
  if (goal.target !== undefined) {
    const target = `${exactShare(goal.target)} ${onTime(findings)}`;
    const cheaply = goal.serverCost === undefined ? '' : ' at the least cost';
    sentence =
      bestShare === undefined
        ? `To ship ${target}${cheaply}, ${plan}`
        : `No number of people ships ${target}; to come close to the most, ${share(bestShare, goal.target)}, ${plan}`;
  }
  if (isInTurn && findings.trials.tried.get(chosen.servers)!.length > 1)
    sentence += ', which is as good as any cleverer rule';
  const unserved = 1 - (chosen.row.served_share ?? 1);
  const but = `, but that left ${share(unserved)} of the units ordered still unshipped when the log ended`;
  return `${sentence}${unserved >= MUCH_UNSERVED ? but : ''}.`;
}

function resultSentence(findings: Findings): string {
  const { chosen, baseline, goal, log, words } = findings;
  const opening = `Tried on your last ${words.slots(log.replayed)} of orders, this ${service(chosen, findings)}`;
  if (chosen === baseline) return `${opening}.`;
  const saving = excessOf(baseline, chosen, goal.serverCost);
  const against = todayOf(findings);
  if (saving.mean === 0) return `${opening}, at the same cost as ${against}.`;
  const sum = `about ${words.amount(Math.abs(words.yearlyDifference(saving).mean))} ${words.span}`;
  const isStaffChanged = chosen.servers !== baseline.servers;
  const wages = !isStaffChanged ? '' : goal.serverCost === undefined ? ', before wages' : ', wages included';
  const what = wages === '' && log.isMoney ? ' in the cost of waiting' : '';
  return `${opening}, and ${saving.mean > 0 ? `saves ${sum}${what} against` : `costs ${sum} more than`} ${against}${wages}.`;
}

function doubtSentence(findings: Findings): string {
  const { chosen, baseline, goal, log, words } = findings;
  if (findings.isOverloaded)
    return 'Orders come in faster than they can be cleared this way, so waits and costs will go on growing.';
  const { mean, low, high } = words.yearlyDifference(excessOf(baseline, chosen, goal.serverCost));
  if (low === null || high === null) {
    const slots = `${words.slots(log.replayed)} ${log.replayed === 1 ? 'is' : 'are'}`;
    return `${slots} too few to tell how much of this is chance, so take it as a first guess.`;
  }
  if (low === high && mean === 0) return 'This rests on one stretch of orders, so plan again when demand changes.';
  const amount = (value: number): string => words.amount(Math.abs(value));
  if (low <= 0 && high >= 0)
    return `That difference may be chance: it could be anything from ${amount(low)} worse to ${amount(high)} better.`;
  const [least, most] = (mean > 0 ? [low, high] : [high, low]).map(amount);
  const range = least === most ? `close to ${least}` : `between ${least} and ${most}`;
  return `If orders go on as they have, the ${mean > 0 ? 'saving' : 'extra cost'} is very likely ${range} ${words.span}.`;
}

/** `taking items in turn with 3 people` */
function todayOf({ chosen, baseline, source }: Findings): string {
  if (baseline.row.rule === ACTUAL) return 'what you really did';
  if (baseline.servers === chosen.servers) return titleOf(baseline.row.rule);
  const staff = `${source === 'guess' ? 'a guessed' : 'today’s'} ${people(baseline.servers)}`;
  return `${titleOf(baseline.row.rule)} with ${staff}`;
}

function onTime({ dueWithin, words }: Findings): string {
  return dueWithin === undefined ? 'on time' : `within ${words.slots(dueWithin)}`;
}

/** `ships 96% within 2 days` */
function service({ row }: Trial, findings: Findings): string {
  if (row.on_time_share !== null)
    return `ships ${share(row.on_time_share, findings.goal.target)} of the units ${onTime(findings)}`;
  if (row.mean_wait === null) return 'ships nothing';
  return `ships a unit after ${findings.words.slots(significant(row.mean_wait, 2))} on average`;
}

function neighbourSentence(findings: Findings, change: 1 | -1): string | undefined {
  const { chosen, goal, trials, words } = findings;
  const rules = trials.tried.get(chosen.servers + change);
  if (!rules) return undefined;
  // Against a target, one fewer must be shown at its best, or the reader would wonder about another rule.
  const isAtBest = goal.target !== undefined && change < 0;
  const other = isAtBest
    ? rules.reduce((best, trial) => (shareOf(trial) > shareOf(best) ? trial : best))
    : trials.find(chosen.servers + change, chosen.row.rule)!;
  const { mean, low, high } = words.yearlyDifference(excessOf(other, chosen, goal.serverCost));
  const sum = `about ${words.amount(Math.abs(mean))} ${words.span}`;
  const wages = goal.serverCost === undefined ? 'before wages' : 'wages included';
  let cost = `${mean < 0 ? `save ${sum}` : `cost ${sum} more`}, ${wages}`;
  if (mean === 0) cost = `cost the same, ${wages}`;
  else if (low !== null && high !== null && low <= 0 && high >= 0) cost += ', though that may be chance';
  const { on_time_share: onTimeShare } = other.row;
  const ships =
    onTimeShare === null ? '' : `ship ${isAtBest ? 'at best ' : ''}${share(onTimeShare, goal.target)} on time and `;
  const who = change > 0 ? 'One more person' : 'One person fewer';
  return `${who}${new Set(chosen.shifts).size > 1 ? ' in each shift' : ''} would ${ships}${cost}.`;
}

function tieSentence({ chosen, tied }: Findings): string | undefined {
  const others = tied.filter((trial) => trial !== chosen);
  if (others.length === 0) return undefined;
  const lead = 1 - Math.min(...others.map(({ row }) => row.cost_per_slot)) / chosen.row.cost_per_slot;
  const titles = capitalised(listed(others.map(({ row }) => titleOf(row.rule))));
  const did = lead >= 0.01 ? `cost up to ${share(lead)} less, but that may be chance` : 'did about as well';
  return `${titles} ${did}, so the simplest is recommended.`;
}

function neglectSentence({ buffers, words, log }: Findings): string | undefined {
  const neglected = buffers.filter((row) => row.visits_per_slot === 0 && row.units_left > 0).length;
  if (neglected === 0) return undefined;
  return `${counted(neglected, 'item')} with orders waiting got no visit in those ${words.slots(log.replayed)}.`;
}

/** The two ways in which a replay is not a like-for-like test of what was done. */
function fairnessSentences(findings: Findings): string[] {
  const { chosen, baseline, words } = findings;
  if (baseline.row.rule !== ACTUAL) return [];
  const [theirs, ours] = [baseline, chosen].map(({ row }) => significant(row.visits_per_slot, 2));
  const visits =
    ours > theirs
      ? `The rule also makes more visits, ${figure(ours)} ${words.perSlot} against your ${figure(theirs)}, which favours the rule.`
      : `The rule makes ${figure(ours)} visits ${words.perSlot} against your ${figure(theirs)}, so it gains nothing by making more.`;
  return [
    `What you really did ${service(baseline, findings)}.`,
    `You can ship in the same ${words.slot} as the order and a rule here cannot, which favours you. ${visits}`,
  ];
}
