// A long YAML model in parts that can be parsed one at a time, since the parser holds all of a text's events at once.

/** A run of whole entries of `buffers`, which is a YAML list in its own right. */
export interface Part {
  readonly text: string;
  /** Where it starts in the whole text. */
  readonly offset: number;
}

const PART_LENGTH = 250_000;
const LIST_START = /^buffers: *(?:#.*)?\r?\n(?: *(?:#.*)?\r?\n){0,100}(?=( *)- )/m;
/** The next field of the model, or the next document. */
const LIST_END = /\n(?![\s#]|-\s|$)/g;

/**
 * The text with an empty list of buffers but the same lines, and the list's parts. Undefined unless the list is written
 * an entry under another. A cut in the wrong place, such as within quotes, leaves a part that cannot be parsed.
 */
export function partsOf(text: string): { frame: string; parts: Part[] } | undefined {
  const start = LIST_START.exec(text);
  if (!start) return undefined;
  const from = (LIST_END.lastIndex = start.index + start[0].length);
  const to = (LIST_END.exec(text)?.index ?? text.length - 1) + 1;
  const parts: Part[] = [];
  for (let offset = from; offset < to;) {
    const end = Math.min(to, text.indexOf(`\n${start[1]}- `, offset + PART_LENGTH) + 1 || to);
    parts.push({ text: text.slice(offset, end), offset });
    offset = end;
  }
  const blanks = '\n'.repeat(lineEndsIn(text.slice(start.index, to)));
  return { frame: `${text.slice(0, start.index)}buffers: []${blanks}${text.slice(to)}`, parts };
}

export function lineEndsIn(text: string): number {
  let count = 0;
  for (const ends = /\r\n?|\n/g; ends.test(text);) count++;
  return count;
}
