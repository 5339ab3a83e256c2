// The Whittle index of the costliest buffers, against λ*.
import { dot } from '@observablehq/plot';
import { List } from 'immutable';
import { banditOf } from '../../bandit/bandit.js';
import type { ContentArm } from '../../bandit/content-arm.js';
import { firstPassing } from '../../bandit/search.js';
import { TooLargeError } from '../../bandit/too-large.js';
import type { Comparison } from '../../experiment/compare.js';
import { figure } from '../../text/figures.js';
import { counted, grouped } from '../../text/wording.js';
import type { Buffer, Model } from '../../model/records.js';
import { chartFigure, type Widths } from '../charts/draw.js';
import { legend, lineKey } from '../charts/legend.js';
import { fitted } from '../charts/lettering.js';
import { lineChart, type Point, type Series } from '../charts/line-chart.js';
import type { Entrant } from './lineup.js';
import { html, named, prose, section, type Content, type Markup } from '../markup.js';
import { BOUND_PEN, INK, SLATE } from '../charts/palette.js';

const MOST_CURVES = 6;
const PANEL: Widths = { wide: 237, narrow: 167 };
const NAME_PIXELS = 400;
/** A curve runs to twice the state at which it reaches λ*, or else until it levels off, within these. */
const [FEWEST_STATES, MOST_STATES] = [8, 2 ** 14];
const MOST_POINTS = 40;

interface Curve {
  readonly name: string;
  readonly points: readonly Point[];
  /** The first age or content whose index is positive and reaches λ*, if any does within the search. */
  readonly due?: Point;
}

export function indexSection({ model, bound }: Comparison, [leader]: readonly Entrant[]): Content {
  const isVisible = model.visibility === 'always';
  const price = bound?.serverWorth;
  let curves: Curve[];
  try {
    curves = costliestKinds(model, leader).map((buffer) => curveOf(model, buffer, price));
  } catch (error) {
    if (error instanceof TooLargeError) return null;
    throw error;
  }
  if (!curves.some(({ points }) => points.some(({ y }) => y !== 0))) return null;
  return section(
    'index',
    'When a visit is worth making',
    prose(
      'A buffer’s index is the most that a visit to it is worth paying for now.',
      isVisible
        ? 'It depends on the units waiting.'
        : 'It depends on the buffer’s age: the slots since it was last known to be empty.',
      'The whittle rule visits the highest.',
      price !== undefined && 'λ* is the going price of a visit, so a buffer is due when its index reaches that line.',
      curves.length < model.buffers.size && 'The costliest buffers are shown, and those that are alike only once.',
      curves.length > 1 && 'Each has its own scale.',
    ),
    price !== undefined && legend([[lineKey(BOUND_PEN), `λ*, ${figure(price)} a visit`]]),
    html`<div class="panels">${curves.map((curve) => panel(curve, isVisible, price))}</div>`,
  );
}

function costliestKinds(model: Model, { buffers }: Entrant): Buffer[] {
  const { armOf } = banditOf(model);
  const kinds = new Map<number, Buffer>();
  for (const at of [...buffers.keys()].sort((a, b) => buffers[b].cost_per_slot - buffers[a].cost_per_slot)) {
    if (!kinds.has(armOf[at])) kinds.set(armOf[at], model.buffers.get(at)!);
    if (kinds.size === MOST_CURVES) break;
  }
  return [...kinds.values()];
}

function curveOf(model: Model, buffer: Buffer, price?: number): Curve {
  // A bandit of its own, so that no other buffer's arm is built.
  const bandit = banditOf(model.set('buffers', List([buffer])));
  const arm = bandit.visible ? bandit.contentArms[0] : bandit.arms[0];
  const { step, fewest, most } = bandit.visible
    ? contentStates(bandit.contentArms[0])
    : { step: 1, fewest: FEWEST_STATES, most: MOST_STATES };
  const stateAt = (steps: number): number => Math.min(steps * step, bandit.visible ? buffer.capacity : Infinity);
  const pointAt = (steps: number): Point => ({ x: stateAt(steps), y: arm.index(stateAt(steps)) });
  // The buffer that sets λ* meets it only to within rounding.
  const isDue = (steps: number): boolean => pointAt(steps).y > price! * (1 - 1e-9);
  const due = price === undefined ? Infinity : firstPassing(1, most, isDue);

  let last = Math.max(2 * due, FEWEST_STATES / 2);
  if (price === undefined) last = fewest;
  else if (due === Infinity) {
    const ceiling = pointAt(most).y;
    const level = firstPassing(1, most, (steps) => pointAt(steps).y >= ceiling - 0.01 * Math.abs(ceiling));
    last = Math.max(fewest, level);
  }
  last = Math.min(last, most);
  const stride = Math.ceil(last / MOST_POINTS);
  const points = Array.from({ length: Math.ceil(last / stride) + 1 }, (_, at) => pointAt(Math.min(at * stride, last)));
  return { name: buffer.name, points, due: due < Infinity ? pointAt(due) : undefined };
}

/** In steps of the batches' common divisor: at the least, as far as a few busy slots reach. */
function contentStates({ buffer, demand }: ContentArm): { step: number; fewest: number; most: number } {
  const fewest = Math.max(FEWEST_STATES, Math.ceil(4 * demand.busyMean) || 0);
  return {
    step: demand.step,
    fewest,
    most: Math.min(Math.ceil(buffer.capacity / demand.step), Math.max(fewest, MOST_STATES)),
  };
}

function panel({ name, points, due }: Curve, isVisible: boolean, price?: number): Markup {
  const heading = (note: Content): Markup => html`${named(fitted(name, NAME_PIXELS))}<small>${note}</small>`;
  if (points.some(({ y }) => y === Infinity)) {
    const note =
      'The index is infinite once anything waits: no more demand comes, so one visit ends the cost for good.';
    return html`<figure><figcaption>${heading(note)}</figcaption></figure>`;
  }
  const state = (value: number): string => (isVisible ? counted(value, 'unit') : `age ${grouped(value)}`);
  const [first, last] = [points[0], points.at(-1)!];
  const series: Series[] = [{ pen: { colour: SLATE }, points }];
  if (price !== undefined)
    series.push({ pen: BOUND_PEN, isGuide: true, points: [first, last].map(({ x }) => ({ x, y: price })) });
  const note = price !== undefined && (due === undefined ? `Not due by ${state(last.x)}` : `Due at ${state(due.x)}`);
  const xTitle = isVisible ? 'Units waiting' : 'Age, slots';
  const marks = [dot(due ? [due] : [], { x: 'x', y: 'y', r: 6, stroke: INK })];
  return chartFigure(lineChart({ series, xTitle, yTitle: 'Index, cost per visit', height: 190, marks }), {
    caption: heading(note),
    widths: PANEL,
    alternative: `The index of ${name} runs from ${figure(first.y)} at ${state(0)} to ${figure(last.y)} at ${state(last.x)}.`,
  });
}
