// What every section of a plan's page needs.
import type { Plan } from '../../advice/plan/result.js';
import { Words } from '../../advice/plan/words.js';
import type { BufferRow } from '../../experiment/rows.js';
import { html, named, type Markup } from '../markup.js';
import { descriptionsOf } from './tables.js';

export interface View {
  readonly plan: Plan;
  readonly words: Words;
  /** Under the recommended rule, in the model's order. */
  readonly buffers: readonly BufferRow[];
  /** An item's description, and its code. */
  readonly item: (name: string) => Markup;
  /** The same as plain text, for a chart. */
  readonly label: (name: string) => string;
}

export function viewOf(plan: Plan): View {
  const descriptions = descriptionsOf(plan);
  return {
    plan,
    words: new Words(plan.log, plan.replay.model),
    buffers: plan.replay.buffers.filter(({ rule }) => rule === plan.recommended.rule),
    item(name) {
      const description = descriptions.get(name);
      return description ? html`${named(description)} <span class="code">${named(name)}</span>` : named(name);
    },
    label: (name) => [descriptions.get(name), name].filter(Boolean).join(' · '),
  };
}
