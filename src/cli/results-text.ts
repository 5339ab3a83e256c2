// Results of simulations, for people.
import type { Comparison } from '../experiment/compare.js';
import { decimalsFor, figure, fixed, percent, withMargin } from '../text/figures.js';
import { excessMargin, type BufferRow, type Measures, type RuleRow } from '../experiment/rows.js';
import type { Sweep, SweepRow } from '../experiment/sweep.js';
import { isFeasible } from '../experiment/verdicts/verdict.js';
import { describeBuffer, describeModel, describeSettings } from '../experiment/verdicts/wording.js';
import type { Model } from '../model/records.js';
import { unitsOf } from '../text/units.js';
import { counted, grouped } from '../text/wording.js';
import { textTable, wrapped, type Column } from './text-table.js';

const MOST_BUFFERS = 20;
const MOST_SWEEP_ROWS = 60;
/** A figure this many times the median no longer sets its column's decimals. */
const OUTLIER = 5;

/** A column of figures with the same decimals, so that they line up. */
export function figures<Row>(
  title: string,
  rows: readonly Row[],
  value: (row: Row) => number | null,
  digits = 4,
): Column<Row> {
  const sizes = rows.map((row) => Math.abs(value(row) ?? 0)).filter(Number.isFinite);
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  // One rule that falls far behind must not round the others' digits away.
  const typical = Math.min(largest, OUTLIER * sizes.toSorted((a, b) => a - b)[(sizes.length - 1) >> 1] || largest);
  const decimals = sizes.every(Number.isInteger) ? 0 : Math.max(0, digits - 1 - Math.floor(Math.log10(typical)));
  const show = (number: number): string => {
    const isLost = number !== 0 && Math.abs(number) < 10 ** -decimals;
    return isLost || decimals > 8 || !(largest < 1e12) ? figure(number, isLost ? 2 : digits) : fixed(number, decimals);
  };
  return { title, cell: (row) => nullOr(value(row), show) };
}

function estimates<Row>(
  title: string,
  rows: readonly Row[],
  estimate: (row: Row) => [number, number | null] | null,
): Column<Row> {
  const known = rows.map(estimate).filter((pair) => pair !== null);
  const widest = known.reduce((most, [, margin]) => Math.max(most, margin ?? 0), 0);
  if (widest === 0) return figures(title, rows, (row) => estimate(row)?.[0] ?? null, 5);
  const narrowest = known.reduce((least, [, margin]) => Math.min(least, margin || widest), widest);
  // Two digits of the widest margin, and at least one of any within a hundredth of that.
  const decimals = decimalsFor(
    Math.min(widest, Math.max(10 * narrowest, widest / 100)),
    known.reduce((most, [value]) => Math.max(most, value), 0),
  );
  const show = ([value, margin]: [number, number | null]): string =>
    decimals === undefined || (margin && margin < 10 ** -decimals)
      ? withMargin(value, margin)
      : `${fixed(value, decimals)} ± ${fixed(margin ?? 0, decimals)}`;
  return { title, cell: (row) => nullOr(estimate(row), show) };
}

function nullOr<Value>(value: Value | null, show: (value: Value) => string): string | null {
  return value === null ? null : show(value);
}

function optional<Row>(...columns: Column<Row>[]): Column<Row>[] {
  return columns.map((column) => ({ ...column, isOptional: true }));
}

function serviceColumns<Row extends Measures>(rows: readonly Row[]): Column<Row>[] {
  const isAnyLost = rows.some(({ lost_share }) => lost_share);
  return optional(
    { title: 'lost', cell: ({ lost_share }) => (isAnyLost ? nullOr(lost_share, percent) : null) },
    { title: 'on time', cell: ({ on_time_share }) => nullOr(on_time_share, percent) },
    figures('backlog', rows, ({ mean_backlog }) => mean_backlog, 3),
    figures('mean wait', rows, ({ mean_wait }) => mean_wait, 3),
    figures('max wait', rows, ({ max_wait }) => max_wait),
  );
}

const RULE: Column<Measures> = { title: 'rule', cell: ({ rule }) => rule, isText: true };
// A run that comes in under the bound has not beaten it, and is not shown so.
const GAP: Column<RuleRow> = {
  title: 'over bound',
  cell: ({ gap_to_bound: gap }) => (gap === null || gap < -1e-9 ? null : percent(gap < 1e-9 ? 0 : gap)),
};

function costColumn<Row extends BufferRow | RuleRow>(rows: readonly Row[], model: Model): Column<Row> {
  return estimates(`cost per ${unitsOf(model).slot}`, rows, (row) => [row.cost_per_slot, row.cost_ci95]);
}

function page(heading: readonly string[], table: readonly string[], verdict: readonly string[]): string[] {
  return [...heading.flatMap(wrapped), '', ...table, '', ...verdict.flatMap(wrapped)];
}

function headingOf({ command, model, settings, summary }: Comparison): string[] {
  if (command === 'replay')
    return [
      describeModel(model),
      `${unitsOf(model).slots(settings.horizon)} of recorded demand, from empty${summary[0].excess_low === null ? '' : '; ± is a 95% interval'}`,
    ];
  return [
    describeModel(model),
    describeSettings(settings) + (settings.replications > 1 ? '; ± is a 95% interval' : ''),
  ];
}

export function rulesText(comparison: Comparison): string[] {
  const { summary } = comparison;
  const excess = estimates<RuleRow>('over the first', summary, (row) =>
    row === summary[0] ? null : [row.excess_per_slot, excessMargin(row)],
  );
  const columns = [RULE, costColumn(summary, comparison.model), ...optional(excess, GAP), ...serviceColumns(summary)];
  return page(headingOf(comparison), textTable(columns, summary), comparison.verdict);
}

export function buffersText(comparison: Comparison): string[] {
  const { buffers, model } = comparison;
  const isLong = buffers.length > 1.5 * MOST_BUFFERS;
  const rows = isLong ? buffers.toSorted((a, b) => b.cost_per_slot - a.cost_per_slot).slice(0, MOST_BUFFERS) : buffers;
  const name: Column<BufferRow> = {
    title: 'buffer',
    cell: ({ buffer }) => describeBuffer(model, buffer),
    isText: true,
  };
  const visits = figures(`visits per ${unitsOf(model).slot}`, rows, ({ visits_per_slot }) => visits_per_slot, 3);
  const table = textTable([name, costColumn(rows, model), ...optional(visits), ...serviceColumns(rows)], rows);
  if (isLong)
    table.push(`These are the ${MOST_BUFFERS} costliest of ${grouped(buffers.length)}. --format csv lists them all.`);
  return page(headingOf(comparison), table, comparison.verdict);
}

export function sweepText({ model, vary, settings, summary, verdict }: Sweep): string[] {
  const rules = summary.length / settings.length;
  const cheapestAt = (point: number): SweepRow =>
    summary
      .slice(point * rules, (point + 1) * rules)
      .sort(
        (a, b) => Number(isFeasible({ row: b })) - Number(isFeasible({ row: a })) || a.cost_per_slot - b.cost_per_slot,
      )[0];
  const isLong = summary.length > MOST_SWEEP_ROWS;
  const rows = isLong ? settings.slice(0, MOST_SWEEP_ROWS).map((_, point) => cheapestAt(point)) : summary;
  const paths = Object.keys(vary).map((path): Column<SweepRow> => ({
    title: path,
    cell: (row) => String(row[path]),
    isText: true,
  }));
  const hasTotal = summary[0].cost_with_servers_per_slot !== undefined;
  const total = figures('with servers', rows, (row) => row.cost_with_servers_per_slot ?? null, 5);
  const table = textTable(
    [
      ...paths,
      RULE,
      costColumn(rows, model),
      ...(hasTotal ? [total] : []),
      ...optional<SweepRow>(GAP),
      ...serviceColumns(rows),
    ],
    rows,
  );
  const points =
    rows.length < settings.length ? `the first ${rows.length} of ${counted(settings.length, 'point')}` : 'each point';
  if (isLong) table.push(...wrapped(`This is the lowest cost at ${points}. --format csv lists every row.`));
  const described = new Set(settings.map(describeSettings));
  return page(
    [
      describeModel(model, Object.keys(vary)),
      described.size === 1 ? `At each point ${[...described][0]}` : 'The settings differ from point to point',
    ],
    table,
    verdict,
  );
}
