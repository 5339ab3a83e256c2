// A chart's margins depend on its tick labels, so the ticks are chosen before Plot lays it out.
import { figure } from '../../text/figures.js';
import { widestOf } from './lettering.js';

export interface Axis {
  readonly domain: [number, number];
  readonly ticks: number[];
  /** Of the widest tick label, in pixels. */
  readonly labelWidth: number;
}

const MOST_TICKS = 8;
const LABEL_GAP = 16;
/** A range below this has no steps that a double can hold. */
const NARROWEST = 1e-300;

/** `250,000`, `1.5M`, `20B` */
export function tickFormat(value: number): string {
  const size = Math.abs(value);
  if (size < 1e6 || size >= 1e12) return figure(value, 10);
  return size < 1e9 ? `${figure(value / 1e6, 10)}M` : `${figure(value / 1e9, 10)}B`;
}

/** An axis over these values, with at most `most` steps of a round size. */
export function axisOver(values: readonly number[], most: number, { isWhole = false } = {}): Axis {
  const [low, top] = [Math.min(...values), Math.max(...values)];
  const high = top - low > NARROWEST ? top : low + 1;
  const rough = Math.max((high - low) / most, isWhole ? 1 : 0);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((times) => times * power >= rough * (1 - 1e-9))!;
  const [first, last] = [Math.ceil(low / step - 1e-9), Math.floor(high / step + 1e-9)];
  const ticks = Array.from({ length: last - first + 1 }, (_, at) => (first + at) * step);
  return { domain: [low, high], ticks, labelWidth: widestOf(ticks.map(tickFormat)) };
}

/** A level axis with as many ticks as this many pixels have room for. */
export function axisAcross(values: readonly number[], room: number, options?: { isWhole?: boolean }): Axis {
  for (let most = MOST_TICKS; ; most--) {
    const axis = axisOver(values, most, options);
    const { ticks, domain, labelWidth } = axis;
    const apart = ((room - labelWidth) * (ticks[1] - ticks[0])) / (domain[1] - domain[0]);
    if (ticks.length < 2 || apart >= labelWidth + LABEL_GAP || most === 1) return axis;
  }
}

/** At most `most` of the items, evenly spread from the first to the last. */
export function spread<Item>(items: readonly Item[], most: number): readonly Item[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, at) => items[Math.round((at * (items.length - 1)) / (most - 1))]);
}
