import { areaY, dot, gridY, line, ruleY, type Markish } from '@observablehq/plot';
import { axisAcross, axisOver, tickFormat } from './axis.js';
import type { Chart } from './draw.js';
import { fitted } from './lettering.js';
import { HAIRLINE, MUTED, type Pen } from './palette.js';

export interface Point {
  readonly x: number;
  /** NaN leaves a gap. */
  readonly y: number;
  /** The half-width of its interval. */
  readonly margin?: number | null;
}

export interface Series {
  readonly pen: Pen;
  readonly points: readonly Point[];
  /** A reference, drawn thin and without dots. */
  readonly isGuide?: boolean;
}

export interface LineChart {
  /** The first is drawn on top. */
  readonly series: readonly Series[];
  readonly xTitle: string;
  readonly yTitle: string;
  /** Further values that the upright axis must reach, so that several charts can share a scale. */
  readonly reach?: readonly number[];
  readonly height?: number;
  readonly marks?: readonly Markish[];
}

const MOST_DOTS = 25;
const PIXELS_PER_TICK = 40;

const low = ({ y, margin }: Point): number => Math.max(Math.min(y, 0), y - (margin ?? 0));
const high = ({ y, margin }: Point): number => y + (margin ?? 0);

/** Lines from a baseline of zero, each in the band of its interval. */
export function lineChart({ series, xTitle, yTitle, reach = [], height, marks = [] }: LineChart): Chart {
  const points = series.flatMap((each) => each.points);
  const xs = points.map(({ x }) => x);
  const ys = [0, ...reach, ...points.map(low), ...points.map(high)].filter(Number.isFinite);
  return (width) => {
    const tall = height ?? Math.round(210 + width / 6);
    const y = axisOver(ys, Math.floor((tall - 40) / PIXELS_PER_TICK));
    const x = axisAcross(xs, width - y.labelWidth - 10, { isWhole: xs.every(Number.isInteger) });
    const marginLeft = Math.max(y.labelWidth + 10, x.domain[0] === 0 ? 0 : x.labelWidth / 2);
    const common = { tickFormat, labelArrow: false };
    return {
      height: tall,
      marginTop: 32,
      marginBottom: 46,
      marginLeft,
      marginRight: Math.max(10, x.labelWidth / 2 + 1),
      style: { color: MUTED },
      x: { ...common, ...x, tickSize: 4, label: fitted(xTitle, width - marginLeft), labelAnchor: 'center' },
      y: { ...common, ...y, tickSize: 0, tickPadding: 8, label: yTitle },
      marks: [
        gridY(y.ticks, { stroke: HAIRLINE, strokeOpacity: 1 }),
        ruleY([0], { stroke: MUTED }),
        ...series.toReversed().flatMap(marksOf),
        ...marks,
      ],
    };
  };
}

function marksOf({ pen: { colour, dash }, points, isGuide }: Series): Markish[] {
  return [
    points.some(({ margin }) => margin)
      ? areaY(points, { x: 'x', y1: low, y2: high, fill: colour, fillOpacity: 0.16 })
      : null,
    line(points, {
      x: 'x',
      y: 'y',
      stroke: colour,
      strokeDasharray: dash,
      strokeWidth: isGuide ? 1.25 : 2,
      strokeLinecap: 'butt',
    }),
    !isGuide && points.length <= MOST_DOTS ? dot(points, { x: 'x', y: 'y', fill: colour, r: 2.8 }) : null,
  ];
}
