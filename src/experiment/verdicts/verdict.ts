// A comparison in words.
import type { LowerBound } from '../../bandit/bound.js';
import type { Settings } from '../../execution/options.js';
import { floorOf } from '../../model/floor.js';
import { overloadsOf } from '../../model/load-factor.js';
import type { Model } from '../../model/records.js';
import { traitsOfRule } from '../../rules/table.js';
import { titleOf } from '../../rules/titles.js';
import { figure, percent, withMargin } from '../../text/figures.js';
import { unitsOf, type Units } from '../../text/units.js';
import { listed, printable, quote } from '../../text/wording.js';
import { ACTUAL } from '../actual.js';
import { slotsForInterval } from '../blocks.js';
import type { RuleRow, TeamRow } from '../rows.js';
import { excessOver, isFeasible, standings, type RuleResult, type Standing } from './standings.js';

export { isFeasible, standings, type RuleResult };

/** A larger share of the cost is never put down to a run's ends. */
const CLOSE = 0.05;
/** The share of demand from which a rule that leaves it unserved is not called cheapest without saying so. */
const MUCH_UNSERVED = 0.1;
/** A sentence with more rules than this is not read. The table has them all. */
const MOST_NAMED = 4;

export function verdictOf(
  model: Model,
  results: readonly RuleResult[],
  settings: Settings,
  bound: LowerBound | null,
  teams: readonly TeamRow[] = [],
): string[] {
  const units = unitsOf(model);
  const hasLongestGaps = model.buffers.some(({ revisitWithin }) => revisitWithin < Infinity);
  const feasible = results.filter(isFeasible);
  const ranked = standings(feasible.length > 0 ? feasible : results, settings.precision);
  const best = ranked[0].entry.row;
  const rows = results.map(({ row }) => row);
  const [overload] = overloadsOf(model);
  const yardstick = rows.find(({ rule }) => traitsOfRule(rule).isYardstick);
  const actual = results.find(({ row }) => row.rule === ACTUAL);
  const isTooShort = ranked.length > 1 && ranked.every(({ entry, excess }) => entry.series && excess.margin === null);
  const showsBusy = (model.servers.size > 1 || floorOf(model).hasLimits) && teams.length === 0;
  return [
    overload &&
      `The floor is overloaded${overload.servers > 0 ? `, at a load of ${overload.load.toFixed(2)}` : ''}: no rule can keep up, and these costs hold only for a run of this length.`,
    ...(isTooShort ? [tooShortSentence(ranked, settings, units)] : costSentences(ranked, units)),
    !overload && plainSentence(ranked, model),
    endsSentence(ranked, settings),
    ...(actual ? actualSentences(actual, ranked[0].entry, units) : []),
    yardstick &&
      `${yardstick.rule} ${hasLongestGaps ? 'makes the visits that revisitWithin forces on top of what the servers can do' : 'keeps to the servers only on average'}, so it is a yardstick and not a rule to use.`,
    bound && feasible.length > 0 && boundSentence(best, bound.cost, units),
    bound &&
      hasLongestGaps &&
      'That bound ignores the longest gaps between visits (revisitWithin), so a rule that keeps to them may not get near it.',
    floorOf(model).hasDueDates &&
      shares('Cleared on time', rows, best, ({ on_time_share }) => on_time_share ?? 0, percent),
    shares('Demand turned away', rows, best, ({ lost_share }) => lost_share ?? 0, percent),
    shares(
      'Gave up waiting',
      rows,
      best,
      (row) => row.units_abandoned / (row.units_at_start + row.units_demanded) || 0,
      percent,
    ),
    showsBusy &&
      shares(
        'The servers on duty were busy',
        rows.filter((row) => row !== actual?.row),
        best,
        ({ server_busy_share }) => server_busy_share ?? 0,
        percent,
      ),
    teamSentence(teams.filter(({ rule }) => rule === best.rule)),
    shares('Visits later than revisitWithin allows, in a run', rows, best, ({ late_visits }) => late_visits, figure),
  ].filter((sentence) => typeof sentence === 'string');
}

/** `, but leaves 34% of demand unserved`, or nothing. */
export function unservedClause({ served_share }: RuleRow): string {
  const unserved = 1 - (served_share ?? 1);
  return unserved < MUCH_UNSERVED ? '' : `, but leaves ${percent(unserved)} of demand unserved`;
}

function costSentences(ranked: readonly Standing<RuleResult>[], units: Units): string[] {
  const name = ({ entry }: Standing<RuleResult>): string => printable(entry.row.rule);
  const [best, ...others] = ranked;
  const { cost_per_slot, cost_ci95 } = best.entry.row;
  const cost = `${units.money(cost_per_slot, cost_ci95)} ${units.perSlot}`;
  if (others.length === 0) return [`${name(best)} costs ${cost}.`];

  const [tied, dearer] = [others.filter(({ isTied }) => isTied), others.filter(({ isTied }) => !isTied)];
  const everyone = listed([best, ...tied].map(name));
  const unserved = unservedClause(best.entry.row);
  const where = best.entry.series ? ' in this history' : cost_ci95 === null ? ' in this one run' : '';
  let lead = `${name(best)} is cheapest${where}, at ${cost}${unserved}.`;
  if (tied.some(({ excess }) => excess.margin || excess.mean > 1e-12 * cost_per_slot)) {
    const gaps = tied.map((other) => `${name(other)} by ${withMargin(other.excess.mean, other.excess.margin)}`);
    lead = `${everyone} cannot be told apart. ${name(best)} costs ${cost}, and leads ${listed(gaps)}${unserved}.`;
  } else if (tied.length > 0) lead = `${everyone} tie, at ${cost}${unserved.replace('leaves', 'leave')}.`;
  if (dearer.length === 0) return [lead];

  const named =
    dearer.length > MOST_NAMED ? dearer.filter(({ entry }, at) => at < 2 || entry.row.rule === 'round-robin') : dearer;
  const savings = named.map((other) => {
    const { mean, margin } = other.excess;
    return `${units.money(mean, margin)} (${percent(mean / other.entry.cost)}) against ${name(other)}`;
  });
  const rest =
    named === dearer ? '' : ` The other ${dearer.length - named.length} rules cost more than ${name(named[1])}.`;
  return [lead, `Per ${units.slot}, ${name(best)} saves ${listed(savings)}.${rest}`];
}

function tooShortSentence(ranked: readonly Standing<RuleResult>[], { horizon }: Settings, units: Units): string {
  const [least, most] = [ranked[0], ranked.at(-1)!].map(({ entry }) => units.roughMoney(entry.cost, 3));
  const needed = slotsForInterval(ranked[0].entry.series!);
  const costs = least === most ? `Every rule cost ${least}` : `The rules cost from ${least} to ${most}`;
  return `With ${units.slots(horizon)} replayed, this history is too short to name a best rule: that takes about ${units.slots(needed)}. ${costs} ${units.perSlot}.`;
}

/** For a model with labels: the saving against a rule that people use when they have none, in their words. */
function plainSentence([best, ...others]: readonly Standing<RuleResult>[], model: Model): string | undefined {
  const settled = others.filter(({ entry }) => !entry.isGrowing);
  const rival = ['round-robin', 'first-come']
    .flatMap((rule) => settled.filter(({ entry }) => entry.row.rule === rule))
    .at(0);
  if (!rival || rival.isTied || (model.slot ?? model.currency) === undefined) return undefined;
  const units = unitsOf(model);
  const { mean, margin } = rival.excess;
  const digits = margin !== null && margin > mean / 3 ? 1 : 2;
  const yearly = units.slotsAYear ? ` (${units.roughMoney(mean * units.slotsAYear, digits)} a year)` : '';
  return `In short, ${titleOf(best.entry.row.rule)} saves about ${units.roughMoney(mean, digits)} ${units.perSlot}${yearly} against ${titleOf(rival.entry.row.rule)}.`;
}

function actualSentences(actual: RuleResult, best: RuleResult, units: Units): string[] {
  const { mean, margin } = excessOver(actual, best);
  const rule = printable(best.row.rule);
  const gap =
    margin !== null && Math.abs(mean) <= margin
      ? `which cannot be told from ${rule}`
      : `${units.money(Math.abs(mean), margin)} ${mean > 0 ? 'more' : 'less'} than ${rule}${margin === null ? ' in this short history' : ''}`;
  const [made, real] = [best, actual].map(({ row }) => figure(row.visits_per_slot, 3));
  return [
    `What was really done (actual) cost ${units.roughMoney(actual.cost, 4)} ${units.perSlot}, ${gap}.`,
    `The two are not quite alike: a rule cannot ship in the ${units.slot} of the order, and ${rule} made ${made} visits ${units.perSlot} where you made ${real}.`,
  ];
}

function teamSentence(teams: readonly TeamRow[]): string | undefined {
  if (teams.length === 0) return undefined;
  const busy = teams.map(
    ({ team, busy_share }) => `${quote(team)} ${busy_share === null ? 'never on duty' : percent(busy_share)}`,
  );
  return `Under ${printable(teams[0].rule)}, the teams were busy: ${listed(busy, { most: 10 })}.`;
}

/** With no spread any gap looks certain, but one of less than a cycle's cost can come from where the run ends. */
function endsSentence([best, ...others]: readonly Standing<RuleResult>[], settings: Settings): string | undefined {
  const cycleShare = (row: RuleRow): number => (row.max_wait ?? 0) / settings.horizon;
  const close = others.filter(
    ({ entry, excess, isTied }) =>
      !isTied &&
      excess.margin === 0 &&
      excess.mean < entry.cost * Math.min(CLOSE, cycleShare(entry.row) + cycleShare(best.entry.row)),
  );
  if (close.length === 0 || settings.precision) return undefined;
  const names = listed(close.map(({ entry }) => printable(entry.row.rule)));
  return `The lead over ${names} may come from where the run starts and ends, and be gone in the long run. --precision settles it.`;
}

export function boundSentence({ rule, cost_per_slot: cost, cost_ci95 }: RuleRow, bound: number, units: Units): string {
  const opening = `In the long run no rule can cost less than ${units.labelled(figure(bound, 6))} ${units.perSlot}`;
  const most = cost + (cost_ci95 ?? 0);
  if (most < bound * (1 - 1e-9)) {
    return `${opening}. This run does not beat that: it is too short to show the long run, or was lucky. Lengthen the warm-up and the horizon.`;
  }
  if (most <= bound * (1 + 1e-9)) return `${opening}, and ${printable(rule)} meets that.`;
  const luck = cost_ci95 === null ? ', going by this one run' : '';
  return `${opening}, so none can save more than ${units.labelled(figure(most - bound, 2))} (${percent(1 - bound / most)}) over ${printable(rule)}${luck}.`;
}

export function worthSentence({ serverWorth }: LowerBound): string {
  return `In that bound, a slot of a server's time has the price λ* = ${figure(serverWorth)}. For what one more server would save, use sweep --vary servers.`;
}

function shares(
  title: string,
  rows: readonly RuleRow[],
  best: RuleRow,
  value: (row: RuleRow) => number,
  show: (value: number) => string,
): string | undefined {
  if (!rows.some((row) => value(row) > 0)) return undefined;
  const shown = new Set(rows.map((row) => show(value(row))));
  if (shown.size === 1 && rows.length > 2) return `${title}: ${[...shown].join()} under every rule.`;
  const each = (row: RuleRow): string => `${printable(row.rule)} ${show(value(row))}`;
  if (rows.length <= MOST_NAMED + 1) return `${title}: ${rows.map(each).join(', ')}.`;
  const others = rows.filter((row) => row !== best).sort((a, b) => value(a) - value(b));
  return `${title}: ${each(best)}; the others from ${show(value(others[0]))} to ${show(value(others.at(-1)!))} (${printable(others.at(-1)!.rule)}).`;
}
