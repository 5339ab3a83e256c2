// The pictures in the README and the docs. Every figure in them is computed here.
import { figure, percent, withMargin } from '../../dist/text/figures.js';
import { compare, indexTable, solve } from '../../dist/index.js';
import { costChart } from '../../dist/report/html/costs.js';
import { lineChart } from '../../dist/report/charts/line-chart.js';
import { boundToDraw, lineupOf } from '../../dist/report/html/lineup.js';
import { BOUND_PEN, INK, pensFor } from '../../dist/report/charts/palette.js';
import { cumulativeCost } from '../../dist/report/html/timeline.js';
import { card } from './card.js';

const PENS = pensFor(['whittle', 'myopic', 'likeliest-full']);
// These lines all but coincide, so one is dashed over the other.
const WHITTLE = PENS.get('whittle');
const MYOPIC = { ...PENS.get('myopic'), dash: '6 6' };

export function costsAgainstBound(comparison) {
  const lineup = lineupOf(comparison);
  const [{ row: best }] = lineup;
  const bound = boundToDraw(comparison.summary);
  const { name, buffers, servers } = comparison.model;
  return card({
    title: `The ${best.rule} rule costs ${percent(best.gap_to_bound)} more than the lower bound`,
    subtitle: `${name} (synthetic): ${buffers.size} buffers, ${servers.first()} servers. Simulated cost, with 95% intervals.`,
    keys: [[BOUND_PEN, `Lower bound, ${figure(bound)}: no rule can cost less in the long run`]],
    chart: costChart(lineup),
  });
}

export function figure2(model) {
  const points = indexTable(model, { ages: 7 }).rows.map(({ age, index }) => ({ x: age, y: index }));
  return card({
    title: 'The Whittle index by age',
    subtitle: 'After Figure 2 of Liu and Zhao: one buffer, which costs 1 a slot when it is full.',
    chart: lineChart({ series: [{ pen: WHITTLE, points }], xTitle: 'Age, slots', yTitle: 'Index, cost per visit' }),
  });
}

export async function figure3(model) {
  const horizon = 10;
  const pens = { myopic: { ...MYOPIC, dash: '3 9' }, whittle: { ...WHITTLE, dash: '7 5' }, optimal: { colour: INK } };
  const totals = [];
  for (let slots = 1; slots <= horizon; slots++) {
    const { rows } = await solve(model, { horizon: slots, rules: ['whittle', 'myopic'] });
    totals.push(Object.fromEntries(rows.map(({ policy, total_cost }) => [policy, total_cost])));
  }
  const series = Object.entries(pens).map(([policy, pen]) => ({
    pen,
    points: totals.map((total, at) => ({ x: at + 1, y: total[policy] })),
  }));
  const last = totals.at(-1);
  return card({
    title: `Over ${horizon} slots, whittle costs ${percent(last.whittle / last.optimal - 1)} more than the optimum`,
    subtitle: 'After Figure 3 of Liu and Zhao: 4 buffers, 1 server. Exact expected cost, from empty.',
    keys: ['optimal', 'whittle', 'myopic'].map((policy) => [pens[policy], `${policy} ${figure(last[policy], 6)}`]),
    chart: lineChart({ series, xTitle: 'Horizon, slots', yTitle: 'Cumulative cost' }),
  });
}

export async function figure4(model) {
  const pens = { myopic: MYOPIC, whittle: WHITTLE, 'likeliest-full': PENS.get('likeliest-full') };
  const [horizon, replications] = [500, 200];
  const comparison = await compare(model, { rules: Object.keys(pens), horizon, replications, warmup: 0 });
  const series = Object.entries(pens).map(([rule, pen]) => ({ rule, pen, points: cumulativeCost(comparison, rule) }));
  const totals = Object.fromEntries(comparison.summary.map(({ rule, total_cost }) => [rule, total_cost]));
  return card({
    title: `whittle costs ${percent(1 - totals.whittle / totals['likeliest-full'])} less than likeliest-full, the paper’s myopic rule`,
    subtitle: `After Figure 4 of Liu and Zhao: 8 buffers, 2 servers. ${replications} runs from empty, with 95% intervals.`,
    keys: series
      .toReversed()
      .map(({ rule, pen, points }) => [pen, `${rule} ${withMargin(points.at(-1).y, points.at(-1).margin)}`]),
    chart: lineChart({ series, xTitle: 'Slots', yTitle: 'Cumulative cost' }),
  });
}
