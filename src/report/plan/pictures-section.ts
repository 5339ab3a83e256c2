// Cost and service against staffing, the waits, and the items that stand out.
import { dot, rect, ruleY } from '@observablehq/plot';
import type { PlanRow } from '../../advice/plan/result.js';
import { capitalised, exactShare, people, share, significant } from '../../advice/plan/words.js';
import { ACTUAL } from '../../experiment/actual.js';
import type { BufferRow } from '../../experiment/rows.js';
import { titleOf } from '../../rules/titles.js';
import { chartFigure, FULL_WIDTH } from '../charts/draw.js';
import { boxKey, legend, lineKey } from '../charts/legend.js';
import { lineChart } from '../charts/line-chart.js';
import { html, prose, section, type Content, type Markup } from '../markup.js';
import { BOUND_PEN, INK, type Pen } from '../charts/palette.js';
import { rowChart } from '../charts/row-chart.js';
import { waitsFigure } from '../html/waits.js';
import { ADVICE_PEN, TODAY_PEN } from './style.js';
import { rowsOfRule } from './tables.js';
import type { View } from './view.js';

const HALF_WIDTH = { wide: 366, narrow: FULL_WIDTH.narrow };
const MOST_ITEMS = 8;

const RING = html`<svg class="key" width="14" height="14" aria-hidden="true">
  <circle cx="7" cy="7" r="5.5" fill="none" stroke="${INK}" stroke-width="1.5" />
</svg>`;

export function picturesSection(view: View): Content {
  if (view.plan.log.replayed < 2) return null;
  return section('pictures', 'What the orders show', staffingFigures(view), waits(view), standouts(view));
}

/** The recommended rule, and today's if that is another. */
function pensOf({ plan: { recommended, today } }: View): Map<string, Pen> {
  return new Map([
    [recommended.rule, ADVICE_PEN],
    ...(today.row.rule === recommended.rule ? [] : [[today.row.rule, TODAY_PEN] as const]),
  ]);
}

interface Measure {
  readonly caption: string;
  readonly title: string;
  readonly value: (row: PlanRow) => number | null;
  readonly say: (row: PlanRow) => string;
  readonly guide?: number;
  readonly top?: number;
}

function staffingFigures(view: View): Content {
  const { plan, words } = view;
  const { recommended, target, serverCost } = plan;
  if (rowsOfRule(plan, recommended.rule).length < 2) return null;
  const total = (row: PlanRow): number => row.cost_with_servers_per_slot ?? row.cost_per_slot;
  const cost: Measure = {
    caption: serverCost === null ? 'Cost, before wages' : 'Cost, wages included',
    title: capitalised(`${words.unit ?? 'cost'} ${words.span}`),
    value: (row) => total(row) * words.slotsInSpan,
    say: (row) => words.yearly(total(row)),
  };
  const onTime: Measure = {
    caption: 'Shipped on time',
    title: '% of units',
    value: ({ on_time_share: value }) => value && 100 * value,
    say: (row) => share(row.on_time_share ?? 0, target),
    guide: target === null ? undefined : 100 * target,
    top: 100,
  };
  const wait: Measure = {
    caption: 'Average wait of a shipped unit',
    title: capitalised(`${words.slot}s`),
    value: ({ mean_wait }) => mean_wait,
    say: (row) => words.slots(significant(row.mean_wait ?? 0, 2)),
  };
  const keys = [...pensOf(view)].map(
    ([rule, pen]) => [rule === ACTUAL ? boxKey(pen.colour) : lineKey(pen), capitalised(titleOf(rule))] as const,
  );
  const guide = target === null ? [] : [[lineKey(BOUND_PEN), `The target, ${exactShare(target)}`] as const];
  return html`<h3>With more people, or fewer</h3>
    ${legend([...keys, [RING, plan.today.isBest ? 'The best rule' : 'The advice'], ...guide])}
    <div class="pair" id="staffing">
      ${[cost, recommended.on_time_share === null ? wait : onTime].map((measure) => againstServers(view, measure))}
    </div>`;
}

function againstServers(view: View, { caption, title, value, say, guide, top }: Measure): Markup {
  const { plan } = view;
  const { recommended, today } = plan;
  // A search strays far, and its ends would flatten the part that matters.
  const [low, high] = [recommended.servers, today.row.servers].sort((a, b) => a - b);
  const isNear = ({ servers }: PlanRow): boolean => servers >= Math.floor(low / 2) && servers <= 2 * high + 1;
  const point = (row: PlanRow): { x: number; y: number } => ({ x: row.servers, y: value(row) ?? NaN });
  const series = [...pensOf(view)].map(([rule, pen]) => ({
    pen,
    points: rowsOfRule(plan, rule).filter(isNear).map(point),
  }));
  const marks = [
    guide === undefined ? null : ruleY([guide], { stroke: BOUND_PEN.colour, strokeDasharray: BOUND_PEN.dash }),
    dot(rowsOfRule(plan, ACTUAL).map(point), { x: 'x', y: 'y', symbol: 'square', fill: TODAY_PEN.colour, r: 5 }),
    dot([point(recommended)], { x: 'x', y: 'y', r: 7.5, stroke: INK }),
  ];
  const described = rowsOfRule(plan, recommended.rule)
    .filter(isNear)
    .map((row) => `${people(row.servers)} ${say(row)}`);
  const xTitle = view.words.hasShifts(plan.replay.model.servers.toArray()) ? 'People in the busiest shift' : 'People';
  return chartFigure(lineChart({ series, xTitle, yTitle: title, reach: [top ?? 0], height: 260, marks }), {
    caption,
    widths: HALF_WIDTH,
    alternative: `${caption}, under ${titleOf(recommended.rule)}: ${described.join('; ')}.`,
  });
}

function waits(view: View): Content {
  const { replay, recommended, log } = view.plan;
  if (!replay.waits.some(({ rule }) => rule === recommended.rule)) return null;
  const series = [...pensOf(view)].map(([rule, pen]) => ({
    label: capitalised(titleOf(rule)),
    pen,
    waits: replay.waits.filter((row) => row.rule === rule),
  }));
  return html`<div id="waits">
    <h3>How long units wait</h3>
    ${prose(`Of the units that were shipped, the share that waited no longer than this. The rules have ${people(recommended.servers)}. Higher is better.`)}
    ${waitsFigure(replay.model.set('slot', log.slot), series)}
  </div>`;
}

function standouts(view: View): Content {
  const { plan, words } = view;
  const whole = plan.recommended.cost_per_slot;
  return [
    bars(view, {
      caption: 'The items that cost most',
      title: capitalised(`${words.unit ?? 'cost'} ${words.span}`),
      value: (row) => row.cost_per_slot * words.slotsInSpan,
      say: (row) => `${share(Math.min(1, row.cost_per_slot / whole))} of all`,
    }),
    bars(view, {
      caption: 'The items that wait longest',
      title: `Longest wait, in ${words.slot}s`,
      value: (row) => row.max_wait ?? 0,
      say: (row) => words.slots(row.max_wait ?? 0) + (row.units_cleared === 0 ? ', unshipped' : ''),
    }),
  ];
}

interface Bars {
  readonly caption: string;
  readonly title: string;
  readonly value: (row: BufferRow) => number;
  readonly say: (row: BufferRow) => string;
}

function bars({ buffers, label }: View, { caption, title, value, say }: Bars): Content {
  const rows = buffers
    .filter((row) => value(row) > 0)
    .sort((a, b) => value(b) - value(a) || b.cost_per_slot - a.cost_per_slot)
    .slice(0, MOST_ITEMS);
  // Bars of one length would single out a few of many alike.
  if (new Set(rows.map(value)).size < 2) return null;
  const chart = rowChart({
    rows,
    label: ({ buffer }) => label(buffer),
    value: say,
    reach: [0, ...rows.map(value)],
    title,
    isWhole: rows.map(value).every(Number.isInteger),
    depth: 24,
    marks: (y) => [
      rect(rows, { x1: 0, x2: value, y1: (_, at) => y(at) - 6, y2: (_, at) => y(at) + 6, fill: ADVICE_PEN.colour }),
    ],
  });
  const described = rows.map((row) => `${label(row.buffer)} ${say(row)}`);
  return chartFigure(chart, { caption, alternative: `${caption}: ${described.join('; ')}.` });
}
