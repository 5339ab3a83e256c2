// What else bears on the advice, and the reasons to doubt it.
import { ACTUAL } from '../../experiment/actual.js';
import { titleOf } from '../../rules/titles.js';
import { figure } from '../../text/figures.js';
import { warning } from '../../text/warning.js';
import { counted, grouped, listed } from '../../text/wording.js';
import { shareOf } from './decide.js';
import { isTodayBest, type Findings } from './findings.js';
import { excessOf, type Trial } from './trials.js';
import { IN_TURN, service, todayOf } from './verdict.js';
import { capitalised, share, significant } from './words.js';

/** A mean wait this many times today's is a price that the reader should hear of. */
const LONGER_WAIT = 1.1;

export function remarksOf(findings: Findings): string[] {
  if (findings.log.replayed < 2) return [];
  return [
    ...fairnessSentences(findings),
    ...(spareSentence(findings) ?? [neighbourSentence(findings, 1), neighbourSentence(findings, -1)]),
    tieSentence(findings),
    longerWaitSentence(findings),
    neglectSentence(findings),
  ].filter((sentence) => sentence !== undefined);
}

/** Beyond those that the log and its replay give. */
export function warningsOf({ chosen, goal, bestShare, log, words, trials, baseline }: Findings): string[] {
  const isShort = excessOf(chosen, chosen).low === null;
  const isFree = [...trials.all.values()].flat().every(({ row }) => row.cost_per_slot === 0);
  return [
    bestShare !== undefined &&
      `The target is out of reach: even with every item visited in every working ${words.slot}, at most ${share(bestShare, goal.target)} ships on time. Allow more time (--due-within), ship more in a visit (--clear-limit), or work more shifts (--servers).`,
    // An overload makes waits long whatever the log's length.
    isShort &&
      !chosen.isOverloaded &&
      `The advice rests on only ${words.slots(log.replayed)} of orders, which is short beside the time that units wait. A longer log would make it surer.`,
    isFree &&
      chosen.row.mean_backlog > 0 &&
      'Waiting costs nothing here, so no rule can be cheaper than another. If the prices are wrong, name their column with --price, or count units with --price none.',
    baseline.row.rule === ACTUAL &&
      baseline.row.units_cleared === 0 &&
      `By --shipped, no order of the last ${words.slots(log.replayed)} was shipped before the log ended. Check that it names the right column.`,
    !log.isMoney &&
      Boolean(goal.serverCost) &&
      `The log has no prices, so --server-cost is not money: it says that a person is worth ${words.amount(goal.serverCost!)} of waiting ${words.perSlot}. To count in money, give --price, or --set 'buffers[*].holdingCost=0.05' with your own cost of a unit waiting.`,
  ]
    .filter((message) => message !== false)
    .map(warning);
}

function spareSentence({ chosen: { shifts }, buffers: { length } }: Findings): string[] | undefined {
  if (shifts.some((onDuty) => onDuty > 0 && onDuty <= length)) return undefined;
  return [`With ${counted(length, 'item')} there is work for only ${grouped(length)} of them.`];
}

function neighbourSentence(findings: Findings, change: 1 | -1): string | undefined {
  const { chosen, goal, trials, words } = findings;
  const rules = trials.tried.get(chosen.servers + change);
  if (!rules) return undefined;
  const person = `${change > 0 ? 'one more person' : 'one person fewer'}${words.hasShifts(chosen.shifts) ? ' in each shift' : ''}`;
  const who = isTodayBest(findings) ? `Under that rule, ${person}` : capitalised(person);
  const same = trials.find(chosen.servers + change, chosen.row.rule)!;
  if (same.isOverloaded && !chosen.isOverloaded) return `${who} could not keep up with the orders.`;
  // Against a target, one fewer must be shown at its best, or the reader would wonder about another rule.
  const isAtBest = goal.target !== undefined && change < 0;
  const other = isAtBest ? rules.reduce((best, trial) => (shareOf(trial) > shareOf(best) ? trial : best), same) : same;
  if (chosen.isOverloaded)
    return `${who} would leave ${share(1 - (other.row.served_share ?? 1))} of the units unshipped.`;
  const { on_time_share: onTime } = other.row;
  const rule = other === same ? '' : `, by ${titleOf(other.row.rule)},`;
  const ships =
    onTime === null ? '' : `ship ${isAtBest ? 'at best ' : ''}${share(onTime, findings.aim)} on time${rule} and `;
  return `${who} would ${ships}${costClause(other, findings)}.`;
}

function costClause(other: Trial, { chosen, goal, words }: Findings): string {
  const { mean, low, high } = words.yearlyDifference(excessOf(other, chosen, goal.serverCost));
  const wages = goal.serverCost === undefined ? 'before wages' : 'wages included';
  if (mean === 0) return `cost the same, ${wages}`;
  const isChance = low !== null && high !== null && low <= 0 && high >= 0;
  // A sum that is both unsure and against reason would only mislead.
  const shouldSave = goal.serverCost === undefined && other.servers > chosen.servers;
  if (isChance && mean < 0 !== shouldSave) return `cost about the same, ${wages}`;
  const sum = `about ${words.amount(Math.abs(mean))} ${words.span}`;
  return `${mean < 0 ? `save ${sum}` : `cost ${sum} more`}, ${wages}${isChance ? ', though that may be chance' : ''}`;
}

function tieSentence({ chosen, tied }: Findings): string | undefined {
  const others = tied.filter((trial) => trial !== chosen);
  if (others.length === 0) return undefined;
  const lead = 1 - Math.min(...others.map(({ row }) => row.cost_per_slot)) / chosen.row.cost_per_slot;
  const titles = capitalised(listed(others.map(({ row }) => titleOf(row.rule))));
  if (lead >= 0.01) {
    const less = `${others.length > 1 ? 'up to ' : ''}${share(lead)} less`;
    return `${titles} cost ${less}, but that may be chance, so the simpler way is advised.`;
  }
  // The verdict has said that of taking turns.
  return chosen.row.rule === IN_TURN ? undefined : `${titles} did about as well, so the simpler way is advised.`;
}

/** A rule saves money by making cheap items wait, which their customers will notice. */
function longerWaitSentence(findings: Findings): string | undefined {
  const { chosen, baseline, costsDiffer, goal, words } = findings;
  const [ours, theirs] = [chosen.row.mean_wait, baseline.row.mean_wait];
  if (ours === null || theirs === null || ours < LONGER_WAIT * theirs) return undefined;
  if (!costsDiffer || chosen.servers !== baseline.servers || excessOf(baseline, chosen).mean <= 0) return undefined;
  const waits = `${words.slots(significant(ours, 2))} on average, against ${figure(significant(theirs, 2))} for ${todayOf(findings)}`;
  const remedy = goal.target === undefined ? ' To promise a delivery time, see --target.' : '';
  return `The saving comes from letting cheap items wait: a unit waits ${waits}.${remedy}`;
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
  const counts = `${figure(ours)} ${words.perSlot} against your ${figure(theirs)}`;
  let visits = `The rule makes as many visits as you, ${figure(ours)} ${words.perSlot}.`;
  if (ours > theirs) visits = `But the rule makes more visits, ${counts}, which favours the rule.`;
  if (ours < theirs) visits = `The rule makes fewer visits, ${counts}, which favours you too.`;
  return [
    `You really ${service(baseline, findings, 'shipped')}.`,
    `You can ship in the same ${words.slot} as the order and a rule cannot, which favours you. ${visits}`,
  ];
}
