// There is no browser to measure a chart's text, so it is set in one family of fonts and measured generously.
import { printable } from '../../text/wording.js';

/** These three have the same widths. Without them, Linux falls back on the wider DejaVu Sans. */
export const CHART_FONT = 'Helvetica, Arial, "Liberation Sans", sans-serif';
export const FONT_SIZE = 13;

/** In ems, the most that a letter of each kind takes in any of those. The first match counts. */
const WIDTHS: readonly (readonly [RegExp, number])[] = [
  [/[ ',./:;I\\ijl|]/, 0.34],
  [/[!()[\]frt-]/, 0.42],
  [/[\d$?_a-eghknopqsuvx-z]/, 0.64],
  [/[%@MWmw]/, 1.02],
  [/[ -~±]/, 0.84],
  [/[\p{Script=Latin}\p{Script=Greek}\p{Script=Cyrillic}\p{Script=Han}\u3000-\u30ff\uac00-\ud7af…]/u, 1.1],
];
const WIDEST = 1.4;

/** In pixels. */
export function widthOf(text: string): number {
  let ems = 0;
  for (const letter of text) ems += WIDTHS.find(([kind]) => kind.test(letter))?.[1] ?? WIDEST;
  return Math.ceil(ems * FONT_SIZE);
}

export function widestOf(texts: readonly string[]): number {
  return Math.max(0, ...texts.map(widthOf));
}

/** The text on one line of this many pixels. It is cut in the middle, since names often differ only at their end. */
export function fitted(text: string, room: number): string {
  const letters = [...printable(text)];
  if (widthOf(letters.join('')) <= room) return letters.join('');
  for (let kept = Math.min(letters.length, Math.floor(room / 3)); kept > 0; kept--) {
    const tail = Math.floor(kept / 3);
    const short = `${letters.slice(0, kept - tail).join('')}…${letters.slice(letters.length - tail).join('')}`;
    if (widthOf(short) <= room) return short;
  }
  return '…';
}
