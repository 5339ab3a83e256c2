// Which of a user's rules depend on more than their view, and what is said of them.
import { InputError } from '../../input/input-error.js';
import type { Model } from '../../model/records.js';
import { warning } from '../../text/warning.js';
import { quote } from '../../text/wording.js';
import type { ChosenRule } from '../choice.js';
import { priorityFacts, type PriorityRule, type RuleView } from './priority-rule.js';
import { isPolicy } from './policy.js';

const TRIED_BUFFERS = 16;
const TRIED_VIEWS = 1000;

/**
 * Whether it answers some view in two ways, when asked a series of them forwards and then backwards. Asking moves such a
 * rule's state, so this comes after its figures are made.
 */
function keepsState(rule: PriorityRule, model: Model): boolean {
  const views = trialViews(model);
  const answer = (view: RuleView): unknown => {
    try {
      const priority: unknown = rule.priority({ ...view });
      return typeof priority === 'number' ? priority : NaN;
    } catch {
      // A run need never meet this view.
      return NaN;
    }
  };
  const first = views.map(answer);
  return views.findLastIndex((view, at) => !Object.is(answer(view), first[at])) >= 0;
}

/** The names of the user's priority rules that keep state. Ask once they have run. */
export function statefulRules(rules: readonly ChosenRule[], model: Model): string[] {
  return rules.filter(({ own }) => own && !isPolicy(own) && keepsState(own, model)).map(({ name }) => name);
}

export function statefulNotices(rules: readonly ChosenRule[], model: Model): string[] {
  return statefulRules(rules, model).map((name) =>
    statefulWarning(name, 'Its figures may change with --threads, and from run to run.'),
  );
}

export function statefulWarning(name: string, consequence: string): string {
  return warning(
    `The rule ${quote(name)} gave two answers to the same view, so it keeps state or draws at random. ${consequence} Write it as a policy, which may do both: see docs/policies.md.`,
  );
}

/** The exact solver lists the states of the buffers, and cannot list those of a user's program. */
export function refusePolicies(rules: readonly ChosenRule[]): void {
  const policy = rules.find(({ own }) => own && isPolicy(own));
  if (!policy) return;
  throw new InputError(
    `${quote(policy.name)} is a policy. It may remember anything and draw at random, so solve cannot list its states or give it an exact cost. Simulate it with compare, or write it as a priority rule.`,
  );
}

function trialViews(model: Model): RuleView[] {
  const all = priorityFacts(model);
  const step = Math.ceil(all.length / TRIED_BUFFERS);
  const buffers = all.filter((_, position) => position % step === 0);
  return Array.from({ length: Math.ceil(TRIED_VIEWS / buffers.length) }, (_, before) => before + 1).flatMap((slot) =>
    buffers.map((buffer, at): RuleView => {
      // Buffers age and are emptied in turn, each at a pace of its own.
      const age = (slot - 1) % (5 + at);
      if (model.visibility !== 'always') return { age, buffer, slot };
      return { age, buffer, slot, content: Math.min(buffer.capacity, Math.ceil(age * buffer.meanDemand)) };
    }),
  );
}
