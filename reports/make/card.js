// A chart as a picture of its own. It brings a white ground, so that it reads the same on a light or a dark page.
import { svgOf } from '../../dist/report/charts/draw.js';
import { CHART_FONT, FONT_SIZE, widthOf } from '../../dist/report/charts/lettering.js';
import { html } from '../../dist/report/markup.js';
import { HAIRLINE, INK, MUTED } from '../../dist/report/charts/palette.js';

const [WIDTH, PADDING] = [680, 24];

/** `keys` are pairs of a pen and its label, and must fit on one line. */
export function card({ title, subtitle, keys = [], chart }) {
  const inner = WIDTH - 2 * PADDING;
  const top = keys.length > 0 ? 106 : 78;
  const height = top + chart(inner).height + PADDING - 8;
  let next = PADDING;
  const legend = keys.map(([{ colour, dash = 'none' }, label]) => {
    const left = next;
    next += 50 + widthOf(label);
    return html`<path d="M${left},92h24" stroke="${colour}" stroke-width="2.5" stroke-dasharray="${dash}" />
      <text x="${left + 30}" y="96">${label}</text>`;
  });
  const picture = html`<svg
    xmlns="http://www.w3.org/2000/svg"
    role="img"
    width="${WIDTH}"
    height="${height}"
    viewBox="0 0 ${WIDTH} ${height}"
    font-family="${CHART_FONT}"
    font-size="${FONT_SIZE}"
    fill="${INK}"
  >
    <title>${title}</title>
    <desc>${subtitle} ${keys.map(([, label]) => `${label}. `)}</desc>
    <rect x="0.5" y="0.5" width="${WIDTH - 1}" height="${height - 1}" rx="8" fill="#fff" stroke="${HAIRLINE}" />
    <text x="${PADDING}" y="40" font-size="18" font-weight="700">${title}</text>
    <text x="${PADDING}" y="62" fill="${MUTED}">${subtitle}</text>
    ${legend}
    <g transform="translate(${PADDING},${top})">${svgOf(chart, inner)}</g>
  </svg>`;
  return `${picture.source}\n`;
}
