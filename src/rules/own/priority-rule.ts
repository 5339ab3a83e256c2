import type { Bandit } from '../../bandit/bandit.js';
import { rounded } from '../../bandit/rounding.js';
import { InputError } from '../../input/input-error.js';
import { grouped, printable, quote } from '../../text/wording.js';
import { floorOf } from '../../model/floor.js';
import { onceFor, traitsOf, type Model } from '../../model/records.js';
import { factsOf, paperFacts, type BufferFacts } from './facts.js';
import { shown } from '../../model/flaw.js';
import { ANY_PRIORITY, type Ranking } from '../../ranking/ranking.js';
import type { Observation, PreparedRule } from '../rule.js';
import { Scan } from '../../ranking/scan.js';

export type { BufferFacts };

/** What your own rule knows of one buffer in one slot. */
export interface RuleView {
  /** Slots since the buffer was last known to be empty. */
  readonly age: number;
  readonly buffer: BufferFacts;
  /** From 1, the warm-up included. */
  readonly slot: number;
  /** The units waiting. Only with `visibility: always`. */
  readonly content?: number;
}

/** Your own priority rule: the default export of a rule file, or an entry of `rules` in the library. */
export interface PriorityRule {
  /** Its name in reports. */
  readonly name: string;
  /** The highest are visited, and `-Infinity` never is. It must depend on the view alone: a `Policy` may keep state. */
  priority(view: RuleView): number;
}

export const priorityFacts = onceFor((model: Model): readonly BufferFacts[] =>
  floorOf(model).isPlain ? traitsOf(model).map(paperFacts) : factsOf(model).buffers,
);

export function prepareOwn(rule: PriorityRule, { model, visible }: Bandit): PreparedRule {
  const facts = priorityFacts(model);
  const failure = (what: string, { buffer, slot }: RuleView, remedy: string): InputError =>
    new InputError(
      `rule ${quote(rule.name)} ${what} for buffer ${quote(buffer.name)} in slot ${grouped(slot)}${remedy}`,
    );

  const ask = (view: RuleView): number => {
    let priority: unknown;
    try {
      priority = rule.priority(view);
    } catch (error) {
      throw failure('threw an error', view, `: ${printable(error instanceof Error ? error.message : String(error))}`);
    }
    if (typeof priority === 'number' && !Number.isNaN(priority)) return rounded(priority);
    const hint = visible ? '' : ' The view has content only with visibility: always.';
    throw failure(
      `returned ${priority === undefined ? 'nothing' : shown(priority)}`,
      view,
      `, but must return a number.${hint}`,
    );
  };

  const ranking = (seen: Observation): Ranking => ({
    floor: ANY_PRIORITY,
    priority(position, age, slot) {
      const buffer = facts[position];
      return ask(visible ? { age, buffer, slot, content: seen.content(position) } : { age, buffer, slot });
    },
  });
  return { ranking, start: (seen) => new Scan(ranking(seen), seen.lastEmpty) };
}
