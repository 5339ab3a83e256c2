// From the rules that a user names to rules that are ready to run.
import { banditOf, type Bandit } from '../bandit/bandit.js';
import { InputError } from '../input/input-error.js';
import { listed, nearest, printable, quote } from '../text/wording.js';
import { floorOf, hasSpecialists } from '../model/floor.js';
import { onceFor, type Model } from '../model/records.js';
import { CONTENT_RULES, RULE_NAMES, type RuleName } from '../model/rule-names.js';
import { prepareOwn, type PriorityRule } from './own/priority-rule.js';
import { isPolicy, preparePolicy, type Policy } from './own/policy.js';
import { loadRuleFile } from './own/rule-file.js';
import type { PreparedRule } from './rule.js';
import { RULES } from './table.js';

/** A built-in rule's name, your own rule or policy, or the path of a module whose default export is one. */
export type RuleChoice = RuleName | PriorityRule | Policy | (string & {});

/** A rule that is known to exist. */
export interface ChosenRule {
  readonly name: string;
  /** For the user's own rule. */
  readonly own?: PriorityRule | Policy;
  /** The absolute path it was loaded from, by which a thread can load it again. */
  readonly file?: string;
}

/** The rules to compare when the user names none. */
export function defaultRules(model: Model, use = { isReplay: false }): RuleName[] {
  const names = Object.keys(RULES) as RuleName[];
  return (
    model.run.rules?.toArray() ?? names.filter((name) => canSee(name, model) && RULES[name].isDefault?.(model, use))
  );
}

function canSee(name: string, { visibility }: Model): boolean {
  return visibility === 'always' || !CONTENT_RULES.some((rule) => rule === name);
}

export async function chooseRules(choices: readonly RuleChoice[]): Promise<ChosenRule[]> {
  if (!(choices instanceof Array) || choices.length === 0) {
    throw new InputError('rules must list one rule or more, such as whittle and myopic.');
  }
  const rules: ChosenRule[] = [];
  for (const choice of choices) {
    const rule = await chooseRule(choice);
    if (rules.some(({ name }) => name === rule.name))
      throw new InputError(`The rule ${quote(rule.name)} is listed twice. Remove or rename one.`);
    rules.push(rule);
  }
  return rules;
}

async function chooseRule(choice: RuleChoice): Promise<ChosenRule> {
  if (typeof choice !== 'string') return checkedOwn(choice, 'A rule object');
  if (Object.hasOwn(RULES, choice)) return { name: choice };
  if (!/[/\\]|\.[cm]?[jt]s$/.test(choice)) {
    const meant = nearest(choice, RULE_NAMES);
    const known = `The rules are ${listed(RULE_NAMES)}, or the path of your own, such as ./my-rule.mjs.`;
    throw new InputError(`There is no rule ${quote(choice)}. ${meant ? `Did you mean ${meant}?` : known}`);
  }
  const { exported, file } = await loadRuleFile(choice);
  return { ...checkedOwn(exported, `${printable(choice)}: the default export`), file };
}

function checkedOwn(value: unknown, subject: string): ChosenRule {
  const own = value as Partial<PriorityRule & Policy> | undefined;
  const canChoose = typeof own?.priority === 'function' || typeof own?.start === 'function';
  if (typeof own?.name !== 'string' || own.name.trim() === '' || !canChoose) {
    throw new InputError(
      `${subject} must have a name and a priority function, as in { name: 'mine', priority: ({ age }) => age }. A policy has a name and a start function: see docs/policies.md.`,
    );
  }
  if (Object.hasOwn(RULES, own.name))
    throw new InputError(`${subject} is named ${quote(own.name)}, like a built-in rule. Rename it.`);
  return { name: own.name, own: own as PriorityRule | Policy };
}

/** Refuses, before anything is run, a rule that does not suit the model. */
export function checkRules(rules: readonly ChosenRule[], model: Model): void {
  for (const { name, own } of rules) {
    if (own) continue;
    if (!canSee(name, model)) {
      throw new InputError(
        `The rule ${name} ranks by what is waiting, which this model's dispatcher cannot see. Add visibility: always to the model, or pass --visibility always.`,
      );
    }
    const rule = RULES[name as RuleName];
    const needsServers = rule.isYardstick && (hasSpecialists(model) || floorOf(model).hasChangeovers);
    const objection = needsServers
      ? 'it has no servers of its own to set up or to divide into teams'
      : rule.objection?.(model);
    if (objection)
      throw new InputError(`The rule ${name} does not suit this model, because ${objection}. Use whittle.`);
  }
}

const preparedFor = onceFor<Model, Map<string, PreparedRule>>(() => new Map());

/** The rule made ready for the model. That is done once, however many replications ask. */
export async function preparedRule({ name, own }: ChosenRule, model: Model): Promise<PreparedRule> {
  const [prepared, bandit] = [preparedFor(model), banditOf(model)];
  if (own) return isPolicy(own) ? preparePolicy(own, model) : prepareOwn(own, bandit);
  if (!prepared.has(name)) prepared.set(name, await prepareBuiltIn(name, bandit));
  return prepared.get(name)!;
}

async function prepareBuiltIn(name: string, bandit: Bandit): Promise<PreparedRule> {
  const rule = RULES[name as RuleName];
  const prepared = await rule.prepare(bandit);
  return { ...prepared, leavesFreely: rule.leavesFreely };
}
