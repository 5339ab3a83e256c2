// The distribution of waits under each rule, with the due date marked.
import { ruleX } from '@observablehq/plot';
import type { Comparison } from '../../experiment/compare.js';
import type { RuleRow, WaitRow } from '../../experiment/rows.js';
import { floorOf } from '../../model/floor.js';
import { traitsOf, type Model } from '../../model/records.js';
import { figure, percent } from '../../text/figures.js';
import { unitsOf } from '../../text/units.js';
import { listed } from '../../text/wording.js';
import { spread } from '../charts/axis.js';
import { chartFigure } from '../charts/draw.js';
import { legend, lineKey } from '../charts/legend.js';
import { lineChart, type Point } from '../charts/line-chart.js';
import type { Entrant } from './lineup.js';
import { named, prose, section, type Content, type Markup } from '../markup.js';
import { BOUND_PEN, type Pen } from '../charts/palette.js';
import { table, type Column } from './table.js';

const MOST_POINTS = 80;
const MOST_DUE_DATES = 3;

export function waitsSection({ waits, model }: Comparison, lineup: readonly Entrant[]): Content {
  if (waits.length === 0) return null;
  const { plural } = unitsOf(model);
  const share = (title: string, value: (row: RuleRow) => number | null): Column<Entrant> => ({
    title,
    cell: ({ row }) => (value(row) === null ? null : percent(value(row)!)),
  });
  const within = (title: string, key: 'wait_p50' | 'wait_p90' | 'wait_p95'): Column<Entrant> => ({
    title: `${title} within, ${plural}`,
    cell: ({ row }) => (row[key] === null ? null : figure(row[key])),
  });
  return section(
    'waits',
    'How long units wait',
    prose(
      'The share of the cleared units that had waited no longer than each time. A higher line is better.',
      floorOf(model).hasStages && 'These are the waits at one buffer, while a due date counts from the first arrival.',
      floorOf(model).hasDueDates && 'The share on time also counts against a rule what was lost, or is left and late.',
    ),
    waitsFigure(
      model,
      lineup.map(({ label, pen, row }) => ({ label, pen, waits: waits.filter(({ rule }) => rule === row.rule) })),
    ),
    table(lineup, { title: 'Rule', cell: ({ label }) => named(label) }, [
      share('On time', (row) => row.on_time_share),
      share('Served', (row) => row.served_share),
      within('Half', 'wait_p50'),
      within('90%', 'wait_p90'),
      within('95%', 'wait_p95'),
    ]),
  );
}

export interface WaitSeries {
  readonly label: string;
  readonly pen: Pen;
  /** One rule's rows, from the shortest wait up. */
  readonly waits: readonly WaitRow[];
}

export function waitsFigure(model: Model, all: readonly WaitSeries[]): Markup {
  const units = unitsOf(model);
  const series = all
    .filter(({ waits }) => waits.length > 0)
    .map((each) => ({ ...each, points: cumulative(each.waits) }));
  const dues = [...new Set(traitsOf(model).map(({ dueWithin }) => dueWithin))]
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  const marked = dues.length > MOST_DUE_DATES ? [dues[0], dues.at(-1)!] : dues;
  const reaching = (points: readonly Point[], share: number): number => points.find(({ y }) => y >= share - 1e-9)!.x;
  // One rule's long tail must not squeeze the others into a corner.
  const tails = series.map(({ points }) => reaching(points, 99));
  const last = Math.max(
    2,
    Math.min(Math.max(...tails), 4 * Math.min(...tails)),
    Math.min(marked.at(-1) ?? 0, 10 * Math.max(...tails)) + 1,
  );
  const shown = series.map(({ pen, points }) => {
    const within = points.filter(({ x }) => x < last);
    return { pen, points: spread([...within, { x: last, y: points.findLast(({ x }) => x <= last)!.y }], MOST_POINTS) };
  });
  const drawn = marked.filter((due) => due <= last);
  const dueLabel =
    dues.length > MOST_DUE_DATES
      ? `Due dates, from ${dues[0]} to ${units.slots(dues.at(-1)!)}`
      : `Due within ${listed(
          dues.map((due) => units.slots(due)),
          { last: 'or' },
        )}`;
  const marks = [ruleX(drawn, { stroke: BOUND_PEN.colour, strokeDasharray: BOUND_PEN.dash, strokeWidth: 1.5 })];
  const described = series.map(({ label, points }) => `${label} 95% within ${units.slots(reaching(points, 95))}`);
  return chartFigure(
    lineChart({ series: shown, xTitle: `Wait, in ${units.plural}`, yTitle: 'Cleared by then, %', reach: [100], marks }),
    {
      legend: legend([
        ...series.map(({ pen, label }) => [lineKey(pen), label] as const),
        ...(drawn.length > 0 ? [[lineKey(BOUND_PEN), dueLabel] as const] : []),
      ]),
      alternative: `The waits of cleared units: ${described.join('; ')}.`,
    },
  );
}

/** In percent. Between two waits that occurred, the line stays level until the slot before the second. */
function cumulative(waits: readonly WaitRow[]): Point[] {
  const total = waits.reduce((sum, { units }) => sum + units, 0);
  const points: Point[] = waits[0].wait > 0 ? [{ x: 0, y: 0 }] : [];
  let sum = 0;
  for (const { wait, units } of waits) {
    if (wait - 1 > (points.at(-1)?.x ?? Infinity)) points.push({ x: wait - 1, y: (100 * sum) / total });
    points.push({ x: wait, y: Math.min(100, (100 * (sum += units)) / total) });
  }
  return points;
}
