import type { Bracket } from '../exact/bracket.js';
import { rounded } from '../bandit/rounding.js';
import { InputError } from '../input/input-error.js';
import { listed, printable, quote } from '../text/wording.js';
import { trusted } from '../model/origin.js';
import type { Model } from '../model/records.js';
import { schemaFlaws } from '../model/checks/schema-flaws.js';
import { runSchema } from '../model/schema.js';
import { refusePolicies, statefulRules, statefulWarning } from '../rules/own/stateful.js';
import { checkRules, chooseRules, defaultRules, type RuleChoice } from '../rules/choice.js';
import type { RuleTraits } from '../rules/rule.js';
import { traitsOfRule } from '../rules/table.js';
import { boundOrReason, type LowerBound } from '../bandit/bound.js';
import { costOrReason } from './exact-cost.js';
import { figure } from '../text/figures.js';
import { solveVerdict, TIE } from './solve-verdict.js';

export interface SolveOptions {
  /** Default: the model's rules, without those that draw at random. The optimum is always given. */
  readonly rules?: readonly RuleChoice[];
  /** Gives the expected total of slots 1 to this, with no warm-up, in place of the long-run cost. */
  readonly horizon?: number;
}

export interface LongRunRow {
  /** `lower-bound`, `optimal`, or a rule's name. */
  readonly policy: string;
  /** Null where there is no exact value. A notice then says why. */
  readonly cost_per_slot: number | null;
}

export interface TotalRow {
  /** `optimal`, which knows when the horizon ends, or a rule's name. */
  readonly policy: string;
  /** Null where there is no exact value. A notice then says why. */
  readonly total_cost: number | null;
}

/** The result of `solve`. */
export type Solution = {
  /** The conclusion, in sentences. */
  readonly verdict: readonly string[];
  readonly notices: readonly string[];
} & (
  | { readonly horizon: null; readonly rows: readonly LongRunRow[]; readonly bound: LowerBound | null }
  | { readonly horizon: number; readonly rows: readonly TotalRow[] }
);

/** The digits of a long-run cost that its iteration settles. */
const DIGITS = 10;

/**
 * The exact cost of the optimal policy and of each rule, without simulation. A row that is out of reach is left empty.
 * @throws InputError for an option or a rule that does not suit the model.
 */
export async function solve(model: Model, options: SolveOptions = {}): Promise<Solution> {
  model = trusted(model);
  checkOptions(options);
  const { horizon } = options;
  const named = options.rules ?? defaultRules(model).filter((name) => !isDrawn(traitsOfRule(name)));
  const chosen = options.rules || named.length > 0 ? await chooseRules(named) : [];
  const rules = chosen.filter(({ name }) => !traitsOfRule(name).isOptimum);
  checkRules(rules, model);
  refusePolicies(rules);

  const costs = new Map<string, Bracket | null>();
  const unsolved = new Map<string, string[]>();
  for (const rule of [{ name: 'optimal' }, ...rules]) {
    const found = await costOrReason(rule, model, horizon);
    costs.set(rule.name, typeof found === 'string' ? null : found);
    if (typeof found === 'string') unsolved.set(found, [...(unsolved.get(found) ?? []), printable(rule.name)]);
  }
  const notices = [...unsolved].map(([reason, names]) => `There is no exact cost for ${listed(names)}${reason}`);
  if (rules.some(({ name }) => !costs.get(name)))
    notices.push('A rule without an exact cost can be simulated with compare.');
  for (const [name, found] of costs) {
    if (found && found.margin > TIE * found.cost)
      notices.push(`The cost of ${printable(name)} settles slowly, and is known only to ± ${figure(found.margin, 2)}.`);
  }
  const stateful = statefulRules(rules, model);
  notices.unshift(...stateful.map((name) => statefulWarning(name, 'Its figure is no exact cost.')));
  const verdictOf = (bound: number | null, unit: string): string[] => [
    ...solveVerdict(new Map([...costs].filter(([name]) => !stateful.includes(name))), bound, unit),
    ...stateful.map((name) => `${printable(name)} keeps state, so its figure is no exact cost.`),
  ];

  if (horizon !== undefined) {
    const rows = [...costs].map(([policy, found]) => ({ policy, total_cost: found && rounded(found.cost) }));
    return { horizon, rows, verdict: verdictOf(null, 'in all'), notices };
  }
  const found = boundOrReason(model);
  const bound = typeof found === 'string' ? null : found;
  if (typeof found === 'string') notices.unshift(found);
  if (bound?.loose) notices.push(bound.loose);
  const rows = [
    { policy: 'lower-bound', cost_per_slot: bound && rounded(bound.cost) },
    ...[...costs].map(([policy, found]) => ({
      policy,
      cost_per_slot: found && Number(found.cost.toPrecision(DIGITS)),
    })),
  ];
  return { horizon: null, rows, bound, verdict: verdictOf(bound?.cost ?? null, 'a slot'), notices };
}

function isDrawn({ drawsAtRandom, isYardstick }: RuleTraits): boolean {
  return Boolean(drawsAtRandom || isYardstick);
}

function checkOptions(options: SolveOptions): void {
  const [unknown] =
    Object.entries(options).find(([name, value]) => value !== undefined && name !== 'rules' && name !== 'horizon') ??
    [];
  if (unknown !== undefined)
    throw new InputError(`There is no option ${quote(unknown)}. The options of solve are rules and horizon.`);
  const flaws = schemaFlaws(runSchema, { horizon: options.horizon });
  if (flaws.length > 0) throw new InputError(flaws.map(({ message }) => ({ message })));
}
