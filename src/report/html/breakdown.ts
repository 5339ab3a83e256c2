// Where the cost sits: by kind, by buffer, and in buffers that are never served.
import { rect } from '@observablehq/plot';
import { figure, percent } from '../../text/figures.js';
import type { BufferRow, Measures } from '../../experiment/rows.js';
import { describeBuffer } from '../../experiment/verdicts/wording.js';
import type { Model } from '../../model/records.js';
import { counted, grouped, listed, quote } from '../../text/wording.js';
import { chartFigure } from '../charts/draw.js';
import { boxKey, legend } from '../charts/legend.js';
import { costliestFirst, type Entrant } from './lineup.js';
import { html, named, prose, section, type Content, type Markup } from '../markup.js';
import { INK, SLATE } from '../charts/palette.js';
import { rowChart } from '../charts/row-chart.js';
import { COST, LOST, MAX_WAIT, MEAN_WAIT, table, VISITS } from './table.js';

const MOST_BUFFERS = 12;
const MOST_NAMES = 8;

/** Greys, since the colours belong to the rules. */
const KINDS = [
  { column: 'holding_cost_per_slot', name: 'waiting', label: 'Waiting (holding cost)', fill: SLATE },
  { column: 'late_cost_per_slot', name: 'lateness', label: 'Late (late cost)', fill: INK },
  { column: 'loss_cost_per_slot', name: 'lost demand', label: 'Turned away or gave up (loss cost)', fill: '#a3adbb' },
  { column: 'visit_cost_per_slot', name: 'visits', label: 'Visits', fill: '#e6e9ee' },
  { column: 'changeover_cost_per_slot', name: 'change-overs', label: 'Change-overs', fill: 'white' },
] as const;

export function breakdownSection(model: Model, lineup: readonly Entrant[]): Content {
  const kinds = kindsIn(lineup.map(({ row }) => row));
  const parts = [
    lineup.length > 1 &&
      kinds.length > 1 &&
      stackedFigure(
        'By kind of cost',
        lineup.map(({ row, label }) => ({ ...row, label })),
        (row) => `${percent(row.holding_cost_per_slot / (row.cost_per_slot || 1))} waiting`,
      ),
    byBuffer(model, lineup[0]),
    neverVisited(lineup),
  ].filter(Boolean);
  return parts.length > 0 && section('breakdown', 'Where the cost sits', parts);
}

function kindsIn(rows: readonly Measures[]): (typeof KINDS)[number][] {
  return KINDS.filter(({ column }) => rows.some((row) => row[column] > 0));
}

function byBuffer(model: Model, { label, cost, row: total, buffers }: Entrant): Content {
  if (cost === 0) return null;
  const rows = costliestFirst(buffers).slice(0, MOST_BUFFERS);
  const share = (part: number): string => percent(Math.min(1, part / cost));
  const kinds = kindsIn([total]).map(({ name, column }) => `${figure(total[column])} for ${name}`);
  const theirs = rows.reduce((sum, row) => sum + row.cost_per_slot, 0);
  return [
    stackedFigure(
      html`By buffer, under ${named(label)}`,
      rows.map((row) => ({ ...row, label: row.buffer })),
      (row) => `${share(row.cost_per_slot)} of all`,
    ),
    prose(
      rows.length < buffers.length &&
        `These are the ${rows.length} costliest of ${grouped(buffers.length)} buffers, and make up ${share(theirs)} of the cost.`,
      kinds.length > 1 && `Over all buffers, a slot costs ${listed(kinds)}.`,
    ),
    table<BufferRow>(rows, { title: 'Buffer', cell: ({ buffer }) => named(describeBuffer(model, buffer)) }, [
      COST,
      VISITS,
      LOST,
      MEAN_WAIT,
      MAX_WAIT,
    ]),
  ];
}

function stackedFigure(
  caption: Content,
  rows: readonly (Measures & { readonly label: string })[],
  value: (row: Measures) => string,
): Markup {
  const kinds = kindsIn(rows);
  const upTo = (row: Measures, kind: number): number =>
    kinds.slice(0, kind).reduce((sum, { column }) => sum + row[column], 0);
  const chart = rowChart({
    rows,
    label: ({ label }) => label,
    value,
    reach: [0, ...rows.map(({ cost_per_slot }) => cost_per_slot)],
    title: 'Cost per slot',
    depth: 24,
    marks: (y) =>
      kinds.map(({ fill }, kind) =>
        rect(rows, {
          x1: (row: Measures) => upTo(row, kind),
          x2: (row: Measures) => upTo(row, kind + 1),
          y1: (_, at) => y(at) - 7,
          y2: (_, at) => y(at) + 7,
          fill,
          stroke: SLATE,
          strokeWidth: 0.5,
        }),
      ),
  });
  const described = rows.map(
    (row) => `${row.label}: ${kinds.map(({ name, column }) => `${name} ${figure(row[column])}`).join(', ')}`,
  );
  return chartFigure(chart, {
    caption,
    legend: legend(kinds.map(({ fill, label }) => [boxKey(fill, SLATE), label])),
    alternative: `Cost per slot, by kind. ${described.join('; ')}.`,
  });
}

function neverVisited(lineup: readonly Entrant[]): Content {
  const items = lineup.flatMap(({ label, cost, buffers }) => {
    const left = costliestFirst(buffers.filter((row) => row.visits_per_slot === 0 && row.units_left > 0));
    if (left.length === 0) return [];
    const theirs = left.reduce((sum, row) => sum + row.cost_per_slot, 0);
    const share = theirs > 0 ? `, with ${percent(Math.min(1, theirs / cost))} of its cost` : '';
    const names = listed(
      left.map(({ buffer }) => quote(buffer)),
      { most: MOST_NAMES },
    );
    return html`<li><b>${named(label)}</b> leaves ${counted(left.length, 'buffer')} waiting${share}: ${names}.</li>`;
  });
  return (
    items.length > 0 &&
    html`<h3>Never visited</h3>
      <ul id="never-visited">
        ${items}
      </ul>`
  );
}
