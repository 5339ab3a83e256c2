// From a chart to static SVG in a page.
import { createHash } from 'node:crypto';
import { plot, type PlotOptions } from '@observablehq/plot';
import { parseHTML } from 'linkedom/worker';
import { CHART_FONT, FONT_SIZE } from './lettering.js';
import { html, Markup, type Content } from '../markup.js';

/** A chart, laid out for a width in pixels. */
export type Chart = (width: number) => PlotOptions;

/** The pixels that a chart has on a desk or on paper, and on a phone. */
export type Widths = Readonly<Record<'wide' | 'narrow', number>>;

export const FULL_WIDTH: Widths = { wide: 760, narrow: 350 };

const GEOMETRY = /^(d|transform|[xy][12]?|c[xy]|width|height)$/;
const REFERENCE = /^(marker(-\w+)?|clip-path|fill|stroke)$/;

export function svgOf(chart: Chart, width: number): Markup {
  const { document } = parseHTML('<html></html>') as unknown as { document: Document };
  const svg = plot({ document, width, color: { type: 'identity' }, ...chart(width) });
  svg.querySelector('style')?.remove();
  svg.removeAttribute('class');
  svg.setAttribute('font-family', CHART_FONT);
  svg.setAttribute('font-size', String(FONT_SIZE));
  // A tenth of a pixel is enough, and takes half the bytes.
  for (const element of svg.querySelectorAll('*')) {
    for (const name of element.getAttributeNames().filter((name) => GEOMETRY.test(name)))
      element.setAttribute(name, element.getAttribute(name)!.replace(/-?\d+\.\d+(e-\d+)?/g, toTenths));
  }
  steadyIds(svg);
  return new Markup(svg.outerHTML);
}

/** Plot numbers its ids on from one chart to the next. These follow from the drawing, so they never change, and differ between charts. */
function steadyIds(svg: Element): void {
  const owners = [...svg.querySelectorAll('[id]')];
  if (owners.length === 0) return;
  const places = new Map(owners.map(({ id }, place) => [`url(#${id})`, place]));
  const uses = [...svg.querySelectorAll('*')].flatMap((element) =>
    element
      .getAttributeNames()
      .filter((name) => REFERENCE.test(name) && places.has(element.getAttribute(name)!))
      .map((name) => ({ element, name, place: places.get(element.getAttribute(name)!)! })),
  );
  const rename = (stem: string): void => {
    owners.forEach((owner, place) => owner.setAttribute('id', `${stem}-${place}`));
    for (const { element, name, place } of uses) element.setAttribute(name, `url(#${stem}-${place})`);
  };
  rename('chart');
  rename(`chart-${createHash('sha256').update(svg.outerHTML).digest('hex').slice(0, 10)}`);
}

function toTenths(number: string): string {
  return String(Math.round(10 * Number(number)) / 10);
}

export interface FigureOptions {
  /** What the chart shows, for a reader who cannot see it. */
  readonly alternative: string;
  readonly caption?: Content;
  readonly legend?: Content;
  readonly widths?: Widths;
}

/** Text in a shrunken chart cannot be read, so it is drawn at both widths, and the style sheet shows one. */
export function chartFigure(
  chart: Chart,
  { alternative, caption, legend, widths = FULL_WIDTH }: FigureOptions,
): Markup {
  const drawings = Object.entries(widths).map(
    ([size, width]) => html`<div class="${size}">${svgOf(chart, width)}</div>`,
  );
  return html`<figure>
    ${caption && html`<figcaption>${caption}</figcaption>`}${legend}
    <div role="img" aria-label="${alternative}">${drawings}</div>
  </figure>`;
}
