// Legends are HTML, so that long names wrap.
import { html, named, type Markup } from '../markup.js';
import type { Pen } from './palette.js';

export function lineKey({ colour, dash = 'none' }: Pen): Markup {
  return html`<svg class="key" width="24" height="12" aria-hidden="true">
    <path d="M0,6H24" stroke="${colour}" stroke-width="2.5" stroke-dasharray="${dash}" />
  </svg>`;
}

export function boxKey(fill: string, stroke = fill): Markup {
  return html`<svg class="key" width="12" height="12" aria-hidden="true">
    <rect x="1" y="1" width="10" height="10" rx="2" fill="${fill}" stroke="${stroke}" stroke-width="1.5" />
  </svg>`;
}

export function legend(entries: readonly (readonly [key: Markup, label: string])[]): Markup {
  return html`<ul class="legend">
    ${entries.map(([key, label]) => html`<li>${key}${named(label)}</li>`)}
  </ul>`;
}
