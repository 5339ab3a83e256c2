// A comparison in words.
import { traitsOfRule } from '../../rules/table.js';
import { listed, printable } from '../../text/wording.js';
import type { Model } from '../../model/records.js';
import type { LowerBound } from '../../bandit/bound.js';
import { figure, percent, withMargin } from '../../text/figures.js';
import { BIAS_SHARE } from '../measure.js';
import type { RuleRow } from '../rows.js';
import type { Settings } from '../../execution/options.js';
import { pairedExcess, type Estimate } from '../statistics.js';

/** A larger share of the cost is never put down to a run's ends. */
const CLOSE = 0.05;

/** Something that can be cheapest: a rule, or a rule with some number of servers. */
export interface Contender {
  readonly cost: number;
  /** Per slot, by replication. */
  readonly costs: readonly number[];
}

export interface Standing<Entry> {
  readonly entry: Entry;
  readonly excess: Estimate;
  /** Whether it cannot be told from the cheapest. The cheapest is tied with itself. */
  readonly isTied: boolean;
}

/** The contenders from the cheapest up, each against the cheapest. */
export function standings<Entry extends Contender>(entries: readonly Entry[], precision = 0): Standing<Entry>[] {
  const ranked = entries.toSorted((a, b) => a.cost - b.cost);
  // Even with no spread, each side may carry its share of bias, and sums carry rounding.
  const bias = ranked[0].cost * (2 * BIAS_SHARE * precision + 1e-12);
  return ranked.map((entry) => {
    const excess = pairedExcess(entry.costs, ranked[0].costs);
    return { entry, excess, isTied: excess.mean <= (excess.margin || bias) || excess.mean <= 1e-12 * entry.cost };
  });
}

export type RuleResult = Contender & { readonly row: RuleRow };

/** `relaxed` uses more servers than there are in some slots, so it is a yardstick and never the advice. */
export function isFeasible({ row }: Pick<RuleResult, 'row'>): boolean {
  return !traitsOfRule(row.rule).isYardstick;
}

export function verdictOf(
  model: Model,
  results: readonly RuleResult[],
  settings: Settings,
  bound: LowerBound | null,
): string[] {
  const hasShifts = model.servers.size > 1;
  const hasPromises = model.buffers.some(({ revisitWithin }) => revisitWithin < Infinity);
  const feasible = results.filter(isFeasible);
  const ranked = standings(feasible.length > 0 ? feasible : results, settings.precision);
  const best = ranked[0].entry.row;
  const rows = results.map(({ row }) => row);
  return [
    ...costSentences(ranked),
    endsSentence(ranked, settings),
    feasible.length < results.length &&
      `relaxed ${hasPromises ? 'makes the promised visits on top of what the servers can do' : 'keeps to the servers only on average'}, so it is a yardstick and not a rule to use.`,
    bound && feasible.length > 0 && boundSentence(best, bound.cost),
    bound && hasPromises && 'That bound ignores the promises, so a rule that keeps them may not get near it.',
    bound && worthSentence(bound),
    shares('Demand turned away', rows, ({ lost_share }) => lost_share ?? 0, percent),
    hasShifts &&
      shares('The servers on duty were busy', rows, ({ server_busy_share }) => server_busy_share ?? 0, percent),
    shares('Visits later than promised, in a run', rows, ({ late_visits }) => late_visits, figure),
  ].filter((sentence) => typeof sentence === 'string');
}

function costSentences(ranked: readonly Standing<RuleResult>[]): string[] {
  const name = ({ entry }: Standing<RuleResult>): string => printable(entry.row.rule);
  const [best, ...others] = ranked;
  const { cost_per_slot, cost_ci95 } = best.entry.row;
  const cost = `${withMargin(cost_per_slot, cost_ci95)} a slot`;
  if (others.length === 0) return [`${name(best)} costs ${cost}.`];

  const [tied, dearer] = [others.filter(({ isTied }) => isTied), others.filter(({ isTied }) => !isTied)];
  const everyone = listed([best, ...tied].map(name));
  let lead = `${name(best)} is cheapest${cost_ci95 === null ? ' in this one run' : ''}, at ${cost}.`;
  if (tied.some(({ excess }) => excess.margin || excess.mean > 1e-12 * cost_per_slot)) {
    const gaps = tied.map((other) => `${name(other)} by ${withMargin(other.excess.mean, other.excess.margin)}`);
    lead = `${everyone} cannot be told apart. ${name(best)} costs ${cost}, and leads ${listed(gaps)}.`;
  } else if (tied.length > 0) lead = `${everyone} tie, at ${cost}.`;
  if (dearer.length === 0) return [lead];

  const savings = dearer.map((other) => {
    const { mean, margin } = other.excess;
    return `${withMargin(mean, margin)} (${percent(mean / other.entry.cost)}) against ${name(other)}`;
  });
  return [lead, `Per slot, ${name(best)} saves ${listed(savings)}.`];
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

export function boundSentence({ rule, cost_per_slot: cost, cost_ci95 }: RuleRow, bound: number): string {
  const opening = `In the long run no rule can cost less than ${figure(bound, 6)} a slot`;
  const most = cost + (cost_ci95 ?? 0);
  if (most < bound * (1 - 1e-9)) {
    return `${opening}. This run does not beat that: it is too short to show the long run, or was lucky. Lengthen the warm-up and the horizon.`;
  }
  if (most <= bound * (1 + 1e-9)) return `${opening}, and ${printable(rule)} meets that.`;
  const luck = cost_ci95 === null ? ', going by this one run' : '';
  return `${opening}, so none can save more than ${figure(most - bound, 2)} (${percent(1 - bound / most)}) over ${printable(rule)}${luck}.`;
}

export function worthSentence({ serverWorth }: LowerBound): string {
  if (serverWorth === 0) return 'One more server is worth nothing to that bound (λ* is 0).';
  return `One more server is worth up to ${figure(serverWorth)} a slot off that bound (λ*).`;
}

function shares(
  title: string,
  rows: readonly RuleRow[],
  value: (row: RuleRow) => number,
  show: (value: number) => string,
): string | undefined {
  if (!rows.some((row) => value(row) > 0)) return undefined;
  return `${title}: ${rows.map((row) => `${printable(row.rule)} ${show(value(row))}`).join(', ')}.`;
}
