// HTML from templates in which every string is text, so that no name of the user's can become markup.
import { printable } from '../text/wording.js';

/** HTML that is known to be safe. */
export class Markup {
  constructor(readonly source: string) {}
}

/** `false`, null and undefined stand for nothing, so that a part can be left out with `&&`. */
export type Content = Markup | string | number | false | null | undefined | readonly Content[];

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

export function html(template: TemplateStringsArray, ...parts: readonly Content[]): Markup {
  return new Markup(template.map((piece, at) => piece.replace(/\n\s*/g, '\n') + sourceFor(parts[at])).join(''));
}

function sourceFor(content: Content): string {
  if (typeof content === 'number') return String(content);
  if (!content) return '';
  if (content instanceof Markup) return content.source;
  if (typeof content !== 'string') return content.map(sourceFor).join('');
  return printable(content).replace(/[&<>"']/g, (mark) => ENTITIES[mark]);
}

/** A name of the user's, kept from reordering the words around it if it reads right to left. */
export function named(name: string): Markup {
  return html`<bdi>${name}</bdi>`;
}

/** Sentences, of which those that do not apply are left out. */
export function prose(...sentences: readonly (string | false | null | undefined)[]): Markup {
  const text = sentences.filter(Boolean).join(' ');
  return text ? html`<p>${text}</p>` : html``;
}

export function section(id: string, title: string, ...body: readonly Content[]): Markup {
  return html`<section id="${id}">
    <h2>${title}</h2>
    ${body}
  </section>`;
}

/** A whole page, which may load nothing and run nothing. `style` is never the user's. */
export function offlinePage(title: string, style: string, main: Markup): string {
  const page = html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta
          http-equiv="Content-Security-Policy"
          content="default-src 'none'; style-src 'unsafe-inline'; img-src data:"
        />
        <link rel="icon" href="data:," />
        <title>${title}</title>
        ${new Markup(`<style>${style}</style>`)}
      </head>
      <body>
        ${main}
      </body>
    </html>`;
  return `${page.source}\n`;
}
