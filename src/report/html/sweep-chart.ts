// One slice of a sweep: lines over numbers, or a row for each value where the values are words.
import { dot, ruleX, ruleY } from '@observablehq/plot';
import { withMargin } from '../../text/figures.js';
import type { SweepRow } from '../../experiment/sweep.js';
import type { Chart } from '../charts/draw.js';
import { lineChart, type Series } from '../charts/line-chart.js';
import { boundToDraw } from './lineup.js';
import { BOUND_PEN, HAIRLINE, INK, type Pen } from '../charts/palette.js';
import { rowChart } from '../charts/row-chart.js';
import { thinned, type SweepPoint } from './sweep-points.js';

const MOST_ON_A_LINE = 60;
const MOST_ROWS = 16;
/** Numbers closer than this share of their range would run together on a line, as in 1, 10, 100, 1000. */
const CROWDED = 0.02;

export interface SweepView {
  readonly path: string;
  readonly pens: ReadonlyMap<string, Pen>;
  readonly title: string;
  readonly cost: (row: SweepRow) => number;
  /** With the servers' cost, the least is ringed. Without, the bound is drawn. */
  readonly isTotal: boolean;
}

/** Whether the values suit a number line. */
export function isOnALine(points: readonly SweepPoint[], path: string): boolean {
  const values = points.map(({ rows }) => rows[0][path]);
  if (values.length < 2 || !values.every((value) => typeof value === 'number')) return false;
  const sorted = values.toSorted((a, b) => a - b);
  const range = sorted.at(-1)! - sorted[0];
  return values.length > MOST_ROWS || sorted.slice(1).every((value, at) => value - sorted[at] >= CROWDED * range);
}

/** The points of a slice that are drawn, in their order. */
export function pointsToDraw(slice: readonly SweepPoint[], path: string): SweepPoint[] {
  if (!isOnALine(slice, path)) return thinned(slice, MOST_ROWS);
  const ascending = slice.toSorted((a, b) => Number(a.rows[0][path]) - Number(b.rows[0][path]));
  return thinned(ascending, MOST_ON_A_LINE);
}

export function sweepLines(points: readonly SweepPoint[], view: SweepView, top: number): Chart {
  const { path, pens, cost, isTotal } = view;
  const x = (row: SweepRow): number => Number(row[path]);
  const series: Series[] = [...pens.values()].map((pen, rule) => ({
    pen,
    points: points.map(({ rows }) => ({ x: x(rows[rule]), y: cost(rows[rule]), margin: rows[rule].cost_ci95 })),
  }));
  const bounds = points.map(({ rows }) => ({ x: x(rows[0]), y: boundToDraw(rows) ?? NaN }));
  const least = points.filter(({ isLeast }) => isTotal && isLeast).map(({ leaders }) => leaders[0]);
  return lineChart({
    series: isTotal ? series : [{ pen: BOUND_PEN, points: bounds, isGuide: true }, ...series],
    xTitle: { servers: 'Servers', demand: 'Demand, as a multiple of the model’s' }[path] ?? path,
    yTitle: view.title,
    reach: [top],
    marks: [dot(least, { x, y: cost, r: 8, stroke: INK })],
  });
}

export function sweepRows(points: readonly SweepPoint[], view: SweepView, top: number): Chart {
  const { path, pens, cost, isTotal } = view;
  // Each rule has a lane of its own, so that equal costs do not hide one another.
  const lane = Math.min(6, 36 / pens.size);
  const depth = 20 + lane * pens.size;
  return rowChart({
    rows: points,
    label: ({ rows }) => String(rows[0][path]),
    value: ({ leaders: [row] }) => `from ${withMargin(cost(row), row.cost_ci95)}`,
    reach: [0, top],
    title: view.title,
    depth,
    marks: (middle) => {
      const dots = points.flatMap(({ rows, leaders, isLeast }, at) =>
        rows.map((row, rule) => ({
          x: cost(row),
          y: middle(at) + lane * (rule - (pens.size - 1) / 2),
          low: Math.max(0, cost(row) - (row.cost_ci95 ?? 0)),
          high: cost(row) + (row.cost_ci95 ?? 0),
          colour: pens.get(row.rule)!.colour,
          isRinged: isTotal && isLeast && row === leaders[0],
        })),
      );
      return [
        ruleY(
          points.map((_, at) => middle(at)),
          { stroke: HAIRLINE, strokeWidth: depth - 8, strokeOpacity: 0.35 },
        ),
        ruleX(isTotal ? [] : points, {
          x: ({ rows }: SweepPoint) => boundToDraw(rows) ?? NaN,
          y1: (_, at) => middle(at) - depth / 2 + 4,
          y2: (_, at) => middle(at) + depth / 2 - 4,
          stroke: BOUND_PEN.colour,
          strokeDasharray: BOUND_PEN.dash,
        }),
        ruleY(dots, { x1: 'low', x2: 'high', y: 'y', stroke: 'colour', strokeWidth: 2 }),
        dot(dots, { x: 'x', y: 'y', fill: 'colour', r: 4 }),
        dot(dots, { filter: 'isRinged', x: 'x', y: 'y', r: 8, stroke: INK }),
      ];
    },
  });
}
