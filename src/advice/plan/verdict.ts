// The advice in two or three sentences, for a reader who knows the shop and not the method.
import { ACTUAL } from '../../experiment/actual.js';
import { titleOf } from '../../rules/titles.js';
import { grouped } from '../../text/wording.js';
import { isTodayBest, type Findings } from './findings.js';
import { orderOf } from './methods.js';
import { excessOf, type Trial } from './trials.js';
import { cutOf, exactShare, moreOrFewer, people, share, significant } from './words.js';

/** A log always ends with some orders waiting. From this share of the demand, the advice says so in the same breath. */
const MUCH_UNSERVED = 0.2;
/** And from this share, if another rule left under half as much. */
const NOTABLY_UNSERVED = 0.1;
export const IN_TURN = 'round-robin';

/** What to do, what that gives, and how sure it is. */
export function verdictOf(findings: Findings): string[] {
  const { chosen, log, words } = findings;
  if (log.replayed < 2) {
    return [
      `This log is too short to compare rules: they were tried on ${words.slots(log.replayed)}, and no rule ships in the same ${words.slot} as the order.`,
      `Until there is more of it, ${orderOf(chosen.row.rule, findings)}.`,
    ];
  }
  const tried = `On your last ${words.slots(log.replayed)} of orders`;
  if (isTodayBest(findings)) {
    const best = `${titleOf(chosen.row.rule)} with ${words.staff(chosen.shifts)}`;
    return [
      'Keep working as you do now: no rule did clearly better.',
      `${tried}, ${best} ${outcome(findings)}${unservedClause(findings)}.`,
      doubtSentence(findings),
    ];
  }
  // A backlog that grows for ever has no yearly cost.
  if (chosen.isOverloaded)
    return [overloadSentence(findings), actionSentence(findings), `${tried}, this ${service(chosen, findings)}.`];
  return [actionSentence(findings), `${tried}, this ${outcome(findings)}.`, doubtSentence(findings)];
}

function overloadSentence({ chosen, trials: { keepingUp } }: Findings): string {
  return keepingUp === undefined
    ? 'Orders come in faster than visits of this size can clear them, so the backlog will keep growing.'
    : `Orders come in faster than ${people(chosen.servers)} can clear them: it takes at least ${grouped(keepingUp)} to keep up.`;
}

function actionSentence(findings: Findings): string {
  const { chosen, goal, baseline, source, bestShare, words } = findings;
  const staff = words.staff(chosen.shifts);
  const change = chosen.servers - baseline.servers;
  const against = source === 'guess' ? '' : `, ${change === 0 ? 'as' : `${moreOrFewer(change)} than`} today,`;
  const order = orderOf(chosen.row.rule, findings);
  const plan = `use ${staff}${against} and ${order}`;

  let sentence = `${source === 'guess' ? 'Assuming' : 'With today’s'} ${staff}, ${order}`;
  if (goal.serverCost !== undefined) sentence = `For the least cost, wages included, ${plan}`;
  if (goal.target !== undefined) {
    const target = `${exactShare(goal.target)} ${onTime(findings)}`;
    const cheaply = goal.serverCost === undefined ? '' : ' at the least cost';
    sentence =
      bestShare === undefined
        ? `To ship ${target}${cheaply}, ${plan}`
        : `No number of people ships ${target}; to come as close as you can, ${plan}`;
  }
  return `${sentence}${unservedClause(findings) || inTurnClause(findings)}.`;
}

function inTurnClause({ chosen, eligible, trials, bestShare }: Findings): string {
  if (chosen.row.rule !== IN_TURN || trials.tried.get(chosen.servers)!.length < 2) return '';
  if (eligible.length > 1 || bestShare !== undefined) return ', which is as good as any cleverer rule';
  return ': no cleverer rule does it with so few';
}

function unservedClause({ chosen, trials }: Findings): string {
  const unservedBy = ({ row }: Trial): number => 1 - (row.served_share ?? 1);
  const [unserved, least] = [unservedBy(chosen), Math.min(...trials.tried.get(chosen.servers)!.map(unservedBy))];
  const isMuch = unserved >= MUCH_UNSERVED || (unserved >= NOTABLY_UNSERVED && unserved > 2 * least);
  return isMuch ? `, but that left ${share(unserved)} of the units unshipped when the log ended` : '';
}

/** `ships 96% of the units within 2 days, and saves about €4,300 a year against what you really did` */
function outcome(findings: Findings): string {
  const { chosen, baseline, goal, log, words } = findings;
  const ships = service(chosen, findings);
  if (chosen === baseline) return ships;
  const saving = excessOf(baseline, chosen, goal.serverCost);
  const today = todayOf(findings);
  if (saving.mean === 0) return `${ships}, at the same cost as ${today}`;
  const sum = `about ${words.amount(Math.abs(words.yearlyDifference(saving).mean))} ${words.span}`;
  const currency = words.unit === undefined ? ' in the currency of your prices' : '';
  const isSameStaff = chosen.servers === baseline.servers;
  const wages = isSameStaff ? '' : goal.serverCost === undefined ? ', before wages' : ', wages included';
  if (saving.mean < 0) return `${ships}, and costs ${sum} more than ${today}${wages}`;
  const cut = isSameStaff && cutOf(saving, baseline.row.cost_per_slot);
  if (!cut) return `${ships}, and saves ${sum} against ${today}${wages}`;
  return `${ships}, and cuts ${log.isMoney ? 'the cost of ' : ''}waiting by ${cut} against ${today}: ${sum}${currency}`;
}

function doubtSentence(findings: Findings): string {
  const { chosen, baseline, goal, log, words } = findings;
  const { mean, low, high } = words.yearlyDifference(excessOf(baseline, chosen, goal.serverCost));
  if (low === null || high === null)
    return `${words.slots(log.replayed)} are too few to tell how much of this is chance, so take it as a first guess.`;
  if (low === high && mean === 0) return 'This rests on one stretch of orders, so plan again when demand changes.';
  if (low <= 0 && high >= 0)
    return `That may be chance: it could be anything from ${words.amount(Math.abs(low))} worse to ${words.amount(high)} better.`;
  const [least, most] = (mean > 0 ? [low, high] : [high, low]).map(Math.abs);
  const range = least === most ? `close to ${words.amount(least)}` : words.between(least, most);
  return `If orders go on as they have, the ${mean > 0 ? 'saving' : 'extra cost'} is very likely ${range} ${words.span}.`;
}

/** `taking items in turn with today’s 3 people` */
export function todayOf({ chosen, baseline, source }: Findings): string {
  if (baseline.row.rule === ACTUAL) return 'what you really did';
  if (baseline.servers === chosen.servers) return titleOf(baseline.row.rule);
  const staff = `${source === 'guess' ? 'an assumed' : 'today’s'} ${people(baseline.servers)}`;
  return `${titleOf(baseline.row.rule)} with ${staff}${baseline.isOverloaded ? ' (too few to keep up)' : ''}`;
}

function onTime({ dueWithin, words }: Findings): string {
  return dueWithin === undefined ? 'on time' : `within ${words.slots(dueWithin)}`;
}

/** `ships 96% of the units within 2 days` */
export function service({ row }: Trial, findings: Findings, ships = 'ships'): string {
  if (row.on_time_share !== null)
    return `${ships} ${share(row.on_time_share, findings.goal.target)} of the units ${onTime(findings)}`;
  if (row.mean_wait === null) return `${ships} nothing`;
  return `${ships} a unit after ${findings.words.slots(significant(row.mean_wait, 2))} on average`;
}
