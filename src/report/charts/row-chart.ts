// The frame of every chart that has a row for each name.
import { ruleX, ruleY, text, type Markish } from '@observablehq/plot';
import { axisAcross, tickFormat } from './axis.js';
import { FULL_WIDTH, type Chart } from './draw.js';
import { fitted, widestOf, widthOf } from './lettering.js';
import { HAIRLINE, INK, MUTED, type Pen } from './palette.js';

export interface RowChart<Row> {
  readonly rows: readonly Row[];
  readonly label: (row: Row) => string;
  /** The figure that ends the row. */
  readonly value?: (row: Row) => string;
  /** Values that the axis must reach, and what it measures. */
  readonly reach: readonly number[];
  readonly title: string;
  readonly isWhole?: boolean;
  /** The pixels that a row's marks have. */
  readonly depth?: number;
  /** `y` gives the middle of a row's marks in pixels, from the row's position. */
  readonly marks: (y: (position: number) => number) => Markish[];
  /** A line across all rows, such as the bound. */
  readonly guide?: { readonly x: number; readonly pen: Pen };
}

const [TOP, BOTTOM, GAP] = [4, 46, 14];
const LABEL_LINE = 20;
const LABEL_SHARE = 0.3;

/** Names stand beside the marks, or above them where the chart is narrow. */
export function rowChart<Row>({ rows, depth = 28, guide, ...chart }: RowChart<Row>): Chart {
  const values = rows.map((row) => chart.value?.(row) ?? '');
  return (width) => {
    const isNarrow = width <= FULL_WIDTH.narrow;
    const labels = rows.map((row, at) =>
      fitted(chart.label(row), isNarrow ? width - widthOf(values[at]) - GAP : LABEL_SHARE * width),
    );
    const [left, right] = isNarrow ? [0, 0] : [widestOf(labels) + GAP, widestOf(values) + GAP];
    const { domain, ticks, labelWidth } = axisAcross(chart.reach, width - left - right, chart);
    const overhang = Math.max(8, labelWidth / 2 + 1);
    const marginLeft = Math.max(left, ticks[0] === 0 ? 8 : overhang);
    const marginRight = Math.max(right, overhang);

    const pitch = depth + (isNarrow ? LABEL_LINE : 0);
    const y = (position: number): number => TOP + (position + 1) * pitch - depth / 2;
    const textY = (_: unknown, position: number): number => y(position) - (isNarrow ? depth / 2 + 6 : 0);
    const floor = TOP + rows.length * pitch + 2;
    const guideSpans = isNarrow ? rows.map((_, at) => [y(at) - depth / 2 + 2, y(at) + depth / 2]) : [[0, floor]];
    return {
      height: floor + BOTTOM,
      marginTop: TOP,
      marginBottom: BOTTOM,
      marginLeft,
      marginRight,
      style: { color: MUTED },
      x: { domain, ticks, tickFormat, tickSize: 4, label: chart.title, labelAnchor: 'center', labelArrow: false },
      y: { type: 'identity', axis: null },
      marks: [
        ruleY([floor], { stroke: HAIRLINE }),
        ...chart.marks(y),
        guide &&
          ruleX(guideSpans, {
            x: guide.x,
            y1: ([top]: number[]) => top,
            y2: ([, bottom]: number[]) => bottom,
            stroke: guide.pen.colour,
            strokeDasharray: guide.pen.dash,
            strokeWidth: 1.5,
          }),
        text(labels, { y: textY, text: (label: string) => label, frameAnchor: 'left', dx: 1 - marginLeft, fill: INK }),
        chart.value &&
          text(values, {
            y: textY,
            text: (value: string) => value,
            frameAnchor: 'right',
            dx: marginRight - 1,
            fill: INK,
          }),
      ],
    };
  };
}
