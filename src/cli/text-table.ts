// Tables and sentences that fit a terminal.
import { createRequire } from 'node:module';
import type StringWidth from 'string-width';
import { printable } from '../text/wording.js';

const WIDTH = 100;
const GAP = 2;
/** Names are cut to this before any column is dropped. */
const ROOMY_NAME = 26;
const NARROWEST_NAME = 6;

export interface Column<Row> {
  readonly title: string;
  /** Null shows as a dash. */
  readonly cell: (row: Row) => string | null;
  /** Text stands to the left, and is cut if need be. Figures stand to the right. */
  readonly isText?: boolean;
  /** Left out, from the right, when there is no room or it has no value at all. */
  readonly isOptional?: boolean;
}

export function textTable<Row>(columns: readonly Column<Row>[], rows: readonly Row[]): string[] {
  const shown = columns
    .map((column) => ({ ...column, cells: rows.map(column.cell) }))
    .filter(({ isOptional, cells }) => !isOptional || cells.some((cell) => cell !== null))
    .map(({ cells, ...column }) => {
      const texts = [column.title, ...cells].map((cell) => printable(cell ?? '-'));
      return { ...column, texts, width: texts.reduce((most, text) => Math.max(most, widthOf(text)), 0) };
    });
  for (let over; (over = shown.reduce((sum, { width }) => sum + width + GAP, -GAP) - WIDTH) > 0;) {
    const widest = shown.filter(({ isText }) => isText).sort((a, b) => b.width - a.width)[0] ?? { width: 0 };
    const optional = shown.findLastIndex(({ isOptional }) => isOptional);
    if (widest.width > ROOMY_NAME) widest.width = Math.max(ROOMY_NAME, widest.width - over);
    else if (optional >= 0) shown.splice(optional, 1);
    else if (widest.width > NARROWEST_NAME) widest.width--;
    else break;
  }
  return Array.from({ length: rows.length + 1 }, (_, line) => {
    const cells = shown.map(({ texts, width, isText }) => {
      const text = cut(texts[line], width);
      const padding = ' '.repeat(width - widthOf(text));
      return isText ? text + padding : padding + text;
    });
    return cells.join(' '.repeat(GAP)).trimEnd();
  });
}

/** A sentence as lines. A figure stays with its margin. */
export function wrapped(sentence: string): string[] {
  return wrappedTo(WIDTH, sentence);
}

/** The same after a mark such as `- `, under whose end the further lines begin. */
export function hanging(mark: string, sentence: string): string[] {
  return wrappedTo(WIDTH - mark.length, sentence).map((line, at) => (at === 0 ? mark : ' '.repeat(mark.length)) + line);
}

function wrappedTo(width: number, sentence: string): string[] {
  const lines = [''];
  for (const word of printable(sentence).split(/(?<!±) (?!±)/)) {
    const longer = `${lines.at(-1)} ${word}`.trimStart();
    if (widthOf(longer) <= width || lines.at(-1) === '') lines[lines.length - 1] = cut(longer, width);
    else lines.push(cut(word, width));
  }
  return lines;
}

let stringWidth: typeof StringWidth | undefined;

function widthOf(text: string): number {
  if (/^[ -~±λ…]*$/.test(text)) return text.length;
  // Loaded here because it is slow to start, and most text needs none of it.
  stringWidth ??= (createRequire(import.meta.url)('string-width') as { default: typeof StringWidth }).default;
  return stringWidth(text);
}

/** Cut in the middle, since names often differ only at their end. */
function cut(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  const letters = [...text];
  for (let kept = Math.min(letters.length, width) - 1; ; kept--) {
    const tail = Math.floor(kept / 3);
    const short = `${letters.slice(0, kept - tail).join('')}…${letters.slice(letters.length - tail).join('')}`;
    if (widthOf(short) <= width) return short;
  }
}
