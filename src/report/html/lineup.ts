// The rules of a comparison as the page presents them.
import { traitsOfRule } from '../../rules/table.js';
import type { Comparison } from '../../experiment/compare.js';
import type { BufferRow, RuleRow } from '../../experiment/rows.js';
import { sourceOf } from '../../experiment/source.js';
import { isFeasible, type RuleResult } from '../../experiment/verdicts/verdict.js';
import { pensFor, type Pen } from '../charts/palette.js';

/** A share of the bound that is too small to show in a chart. */
const UNSEEN = 0.01;

export interface Entrant extends RuleResult {
  /** In the result's own order. */
  readonly position: number;
  readonly label: string;
  readonly pen: Pen;
  /** In the model's order. */
  readonly buffers: readonly BufferRow[];
}

/** From the cheapest up, but with `relaxed` last whatever it costs. */
export function lineupOf(comparison: Comparison): Entrant[] {
  const { summary, buffers } = comparison;
  const results = sourceOf(comparison).results!;
  const pens = pensFor(summary.map(({ rule }) => rule));
  const partOf = <Row>(rows: readonly Row[], position: number): Row[] =>
    rows.slice((position * rows.length) / summary.length, ((position + 1) * rows.length) / summary.length);
  return summary
    .map((row, position) => ({
      ...results[position],
      position,
      label: labelOf(row.rule),
      pen: pens.get(row.rule)!,
      buffers: partOf(buffers, position),
    }))
    .sort((a, b) => Number(isFeasible(b)) - Number(isFeasible(a)) || a.cost - b.cost);
}

export function labelOf(rule: string): string {
  return traitsOfRule(rule).isYardstick ? `${rule} (yardstick)` : rule;
}

/** Whether the cost comes in under the bound by more than its interval, or by enough to see. */
export function isUnderBound({ cost_per_slot, cost_ci95, lower_bound }: RuleRow): boolean {
  if (lower_bound === null) return false;
  return cost_per_slot + Math.min(cost_ci95 ?? 0, UNSEEN * lower_bound) < lower_bound * (1 - 1e-9);
}

/** The bound, unless a run would seem to beat it. */
export function boundToDraw(rows: readonly RuleRow[]): number | null {
  return rows.some(isUnderBound) ? null : rows[0].lower_bound;
}

export function costliestFirst(buffers: readonly BufferRow[]): BufferRow[] {
  return buffers.toSorted((a, b) => b.cost_per_slot - a.cost_per_slot);
}
