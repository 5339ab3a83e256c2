// Each rule's cost, with its interval, against the lower bound.
import { rect, ruleY } from '@observablehq/plot';
import { figure } from '../../text/figures.js';
import { isFeasible } from '../../experiment/verdicts/verdict.js';
import { ACTUAL } from '../../experiment/actual.js';
import type { Model } from '../../model/records.js';
import { unitsOf } from '../../text/units.js';
import type { RuleName } from '../../model/rule-names.js';
import { RULES } from '../../rules/table.js';
import { chartFigure, type Chart } from '../charts/draw.js';
import { boxKey, legend, lineKey } from '../charts/legend.js';
import { boundToDraw, type Entrant } from './lineup.js';
import { html, named, prose, section, type Markup } from '../markup.js';
import { BOUND_PEN, INK } from '../charts/palette.js';
import { rowChart } from '../charts/row-chart.js';
import { COST, GAP, LOST, MAX_WAIT, MEAN_WAIT, table } from './table.js';

export function costsSection(model: Model, lineup: readonly Entrant[]): Markup {
  const rows = lineup.map(({ row }) => row);
  const bound = boundToDraw(rows);
  const title = `Cost per ${unitsOf(model).slot}${model.currency ? `, ${model.currency}` : ''}`;
  const boundLabel = bound !== null && `Lower bound, ${figure(bound, 6)}`;
  const costs = lineup.map(({ label, row }) => `${label} ${COST.cell(row)}`);
  return section(
    'costs',
    lineup.length > 1 ? 'What each rule costs' : 'What the rule costs',
    prose(
      lineup.length > 1 && 'Every rule faced the same demand.',
      rows.some(({ cost_ci95 }) => cost_ci95) && 'The ± and the black mark at the end of a bar give a 95% interval.',
      bound !== null && 'No rule, however clever, can cost less than the lower bound in the long run.',
      bound === null &&
        rows[0].lower_bound !== null &&
        'The lower bound is not drawn: it holds for the long run, and this run was too short, or too lucky, to show that.',
    ),
    rows.some(({ cost_per_slot }) => cost_per_slot > 0) &&
      chartFigure(costChart(lineup, title), {
        alternative: `Cost per slot: ${[...costs, boundLabel].filter(Boolean).join('; ')}.`,
        legend: boundLabel && legend([[lineKey(BOUND_PEN), boundLabel]]),
      }),
    table(rows, { title: 'Rule, and which buffers it visits', cell: (row) => ruleHeading(lineup[rows.indexOf(row)]) }, [
      { ...COST, title },
      GAP,
      LOST,
      MEAN_WAIT,
      MAX_WAIT,
    ]),
  );
}

export function costChart(lineup: readonly Entrant[], title = COST.title): Chart {
  const bound = boundToDraw(lineup.map(({ row }) => row));
  const high = ({ cost, row }: Entrant): number => cost + (row.cost_ci95 ?? 0);
  return rowChart({
    rows: lineup,
    label: ({ label }) => label,
    value: ({ row }) => COST.cell(row),
    reach: [0, bound ?? 0, ...lineup.map(high)],
    title,
    depth: 32,
    guide: bound === null ? undefined : { x: bound, pen: BOUND_PEN },
    marks: (y) => [
      rect(lineup, {
        x1: 0,
        x2: 'cost',
        y1: (_, at) => y(at) - 10,
        y2: (_, at) => y(at) + 10,
        fill: (entrant: Entrant) => (isFeasible(entrant) ? entrant.pen.colour : 'white'),
        stroke: ({ pen }: Entrant) => pen.colour,
      }),
      ruleY(lineup, {
        filter: ({ row }: Entrant) => row.cost_ci95,
        x1: ({ cost, row }: Entrant) => Math.max(0, cost - (row.cost_ci95 ?? 0)),
        x2: high,
        y: (_, at) => y(at),
        stroke: INK,
        strokeWidth: 1.25,
        marker: 'tick',
      }),
    ],
  });
}

function ruleHeading({ row: { rule }, label, pen }: Entrant): Markup {
  const own = rule === ACTUAL ? 'what was really done' : 'by your own priorities';
  const summary = Object.hasOwn(RULES, rule) ? RULES[rule as RuleName].summary : own;
  return html`${boxKey(pen.colour)}${named(label)}<small>${summary}</small>`;
}
