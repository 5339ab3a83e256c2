import { arrow, rect, text } from '@observablehq/plot';
import type { BufferRow } from '../../experiment/rows.js';
import { figure } from '../../text/figures.js';
import type { Chart } from './draw.js';
import { fitted } from './lettering.js';
import { INK, MUTED, SLATE } from './palette.js';

const [BOX_HEIGHT, ROW_PITCH, WIDEST_BOX, NARROWEST_CELL] = [44, 112, 170, 110];
/** Kept free between the middle of an arc and the chart's edge, for half of its label. */
const LABEL_ROOM = 24;
export const BOTTLENECK = { fill: '#fde8d7', stroke: '#d55e00' };

export interface Stage {
  readonly position: number;
  readonly row: BufferRow;
  /** The fewest steps from a buffer that receives nothing. */
  readonly depth: number;
}

export interface Flow {
  readonly from: Stage;
  readonly to: Stage;
  /** Units a slot. */
  readonly units: number;
}

/** From the top down, a row for each depth, and further rows where a depth has more stages than fit. */
export function networkChart(stages: readonly Stage[], flows: readonly Flow[], bottleneck: Stage): Chart {
  return (width) => {
    const across = Math.floor(width / NARROWEST_CELL);
    const rows: Stage[][] = [];
    for (const stage of stages.toSorted((a, b) => a.depth - b.depth)) {
      const row = rows.at(-1);
      if (row && row[0].depth === stage.depth && row.length < across) row.push(stage);
      else rows.push([stage]);
    }
    const boxes = new Map(
      rows.flatMap((row, down) =>
        row.map((stage, at) => {
          const cell = width / row.length;
          return [
            stage,
            { stage, x: (at + 0.5) * cell, y: 34 + down * ROW_PITCH, half: Math.min(WIDEST_BOX, cell - 12) / 2 },
          ] as const;
        }),
      ),
    );
    type Box = NonNullable<ReturnType<typeof boxes.get>>;
    const lines = flows
      .filter(({ from, to }) => from !== to)
      .map(({ from, to, units }) => lineBetween(boxes.get(from)!, boxes.get(to)!, units, width));
    const returned = (stage: Stage): number | undefined =>
      flows.find(({ from, to }) => from === stage && to === stage)?.units;
    const fact = ({ stage, half }: Box): string =>
      fitted(
        returned(stage) ? `${figure(returned(stage)!, 2)} come back` : `${figure(stage.row.mean_backlog, 2)} waiting`,
        2 * half - 6,
      );
    const drawn = [...boxes.values()];
    return {
      height: (rows.length - 1) * ROW_PITCH + 76,
      margin: 0,
      style: { color: MUTED },
      x: { type: 'identity', axis: null },
      y: { type: 'identity', axis: null },
      marks: [
        ...lines.map((line) =>
          arrow([line], { x1: 'x1', y1: 'y1', x2: 'x2', y2: 'y2', bend: line.bend, stroke: SLATE, strokeWidth: 1.5 }),
        ),
        rect(drawn, {
          x1: ({ x, half }: Box) => x - half,
          x2: ({ x, half }: Box) => x + half,
          y1: ({ y }: Box) => y - BOX_HEIGHT / 2,
          y2: ({ y }: Box) => y + BOX_HEIGHT / 2,
          rx: 6,
          fill: ({ stage }: Box) => (stage === bottleneck ? BOTTLENECK.fill : 'white'),
          stroke: ({ stage }: Box) => (stage === bottleneck ? BOTTLENECK.stroke : SLATE),
        }),
        text(drawn, {
          x: 'x',
          y: 'y',
          dy: -9,
          fill: INK,
          text: ({ stage, half }: Box) => fitted(stage.row.buffer, 2 * half - 6),
        }),
        text(drawn, { x: 'x', y: 'y', dy: 9, text: fact }),
        text(lines, { x: 'labelX', y: 'labelY', text: 'label', fill: INK, stroke: 'white', strokeWidth: 5 }),
      ],
    };
  };
}

interface Place {
  readonly x: number;
  readonly y: number;
  readonly half: number;
}

/** To the next row down it is straight. Any other way it bends, and so passes the boxes and lines between. */
function lineBetween(
  from: Place,
  to: Place,
  units: number,
  width: number,
): Record<'x1' | 'y1' | 'x2' | 'y2' | 'bend' | 'labelX' | 'labelY', number> & { label: string } {
  const edge = BOX_HEIGHT / 2 + 2;
  const [isStraight, isLevel, isUp] = [to.y - from.y === ROW_PITCH, to.y === from.y, to.y < from.y];
  const side = isUp ? -1 : 1;
  const lean = (box: Place, other: Place): number =>
    box.x + Math.max(-0.6, Math.min(0.6, (other.x - box.x) / 400)) * box.half;
  let [x1, y1, x2, y2] = [lean(from, to), from.y + edge, lean(to, from), to.y + (isLevel ? edge : -edge)];
  if (!isStraight && !isLevel)
    [x1, y1, x2, y2] = [
      from.x + side * 0.8 * from.half,
      from.y + side * edge,
      to.x + side * 0.8 * to.half,
      to.y - side * edge,
    ];
  const room = Math.max(0, (isUp ? (x1 + x2) / 2 : width - (x1 + x2) / 2) - LABEL_ROOM);
  const mostBend = (360 / Math.PI) * Math.atan((2 * room) / Math.abs(y2 - y1));
  const bend = isStraight ? 0 : isLevel ? -18 * Math.sign(x2 - x1) : Math.min(30, mostBend);
  // The middle of an arc lies off its chord by this share of the chord's length.
  const bulge = Math.tan((bend * Math.PI) / 360) / 2;
  const [labelX, labelY] = [(x1 + x2) / 2 + bulge * (y2 - y1), (y1 + y2) / 2 - bulge * (x2 - x1)];
  return { x1, y1, x2, y2, bend, labelX, labelY, label: figure(units, 3) };
}
