// YAML or JSON text to plain data, with the way back from a value to its line.
import * as yaml from 'js-yaml';
import { InputError } from '../input/input-error.js';
import { grouped, printable, quote } from '../text/wording.js';
import type { Path } from './flaw.js';
import { LIMITS } from './limits.js';

export interface Document {
  readonly data: unknown;
  /** The line of the value at `path`, or of the nearest thing that holds it. */
  lineOf(path: Path): number;
  /** The scalar at `path` as it was typed: `007` where the data has 7. */
  textOf(path: Path): string | undefined;
}

interface Node {
  readonly offset: number;
  readonly scalar?: yaml.ScalarEvent;
  readonly children?: Map<string | number, Node>;
}

const schema = yaml.CORE_SCHEMA.withTags(yaml.mergeTag);

export function parseDocument(text: string, file: string): Document {
  const parse = (): yaml.Event[] => yaml.parseEvents(text, { maxDepth: LIMITS.nesting });
  let documents: unknown[];
  try {
    documents = yaml.constructFromEvents(parse(), { source: text, schema, maxTotalMergeKeys: LIMITS.modelValues });
  } catch (error) {
    throw error instanceof yaml.YAMLException ? syntaxError(error, text, file) : error;
  }
  const [data, ...others] = documents.filter((document) => document !== null);
  if (others.length > 0) throw new InputError('holds several documents. Remove the --- between them.', { file });
  if (sizeOf(data, new Map()) > LIMITS.modelValues) {
    const most = `more than ${grouped(LIMITS.modelValues)} values, with its aliases spelt out`;
    throw new InputError(`holds ${most}. Use count and defaults for what repeats.`, { file });
  }

  // Places are seldom needed, so the text is parsed again for them rather than kept in memory as events.
  let root: Node | undefined;
  let lineEnds: number[] | undefined;
  const trail = (path: Path): Node[] => {
    const nodes = [(root ??= toTree(parse(), text))];
    for (const key of path) {
      const child = nodes.at(-1)!.children?.get(key);
      if (!child) break;
      nodes.push(child);
    }
    return nodes;
  };
  return {
    data,
    lineOf(path) {
      lineEnds ??= Array.from(text.matchAll(/\r\n?|\n/g), (match) => match.index);
      return countBelow(lineEnds, trail(path).at(-1)!.offset) + 1;
    },
    textOf(path) {
      const scalar = trail(path).at(path.length)?.scalar;
      return scalar && scalar.valueStart >= 0 ? yaml.getScalarValue(text, scalar) : undefined;
    },
  };
}

function syntaxError({ reason, mark }: yaml.YAMLException, text: string, file: string): InputError {
  const from = Math.max((mark?.position ?? 0) - (mark?.column ?? 0), (mark?.position ?? 0) - 30);
  const near = text
    .slice(from, from + 70)
    .split(/[\r\n]/)[0]
    .trim();
  let remedy = 'Check the indentation, brackets and quotes here. Text with : or # in it needs quotes.';
  if (text.startsWith('```')) remedy = 'Remove the ``` lines around the model.';
  else if (/^\s*\/\//m.test(text)) remedy = 'Remove the // comments, or start them with #.';
  else if (/:\u00a0|^ *\u00a0/m.test(text)) remedy = 'It has no-break spaces, as from a web page. Type plain ones.';
  else if (/escape/.test(reason)) remedy = 'Between double quotes, write a backslash twice. Or check --encoding.';
  if (/duplicate/.test(reason)) remedy = 'Give each field once.';
  else if (/tab/.test(reason)) remedy = 'Indent with spaces.';
  else if (/maxDepth|maxTotal/.test(reason))
    remedy = `A model needs nothing like this: the most is ${LIMITS.nesting} levels.`;
  const message = `cannot be read as YAML or JSON: ${printable(reason.slice(0, 200))}${near && `, near ${quote(near)}`}. ${remedy}`;
  return new InputError(message, { file, line: mark && mark.line + 1 });
}

function sizeOf(value: unknown, sizes: Map<object, number>): number {
  if (typeof value !== 'object' || value === null) return 1;
  let size = sizes.get(value);
  if (size === undefined) {
    // Met again before it is finished, it holds itself.
    sizes.set(value, Infinity);
    size = Object.values(value).reduce((sum: number, inner) => sum + sizeOf(inner, sizes), 1);
    sizes.set(value, size);
  }
  return size;
}

function toTree(events: yaml.Event[], text: string): Node {
  const { SCALAR, ALIAS, MAPPING, SEQUENCE, POP } = yaml.EVENT_ID;
  let next = 1;
  const read = (keyOffset?: number): Node => {
    const event = events[next++];
    if (event.type === SCALAR) return { offset: keyOffset ?? event.valueStart, scalar: event };
    if (event.type !== MAPPING && event.type !== SEQUENCE) {
      return { offset: keyOffset ?? (event.type === ALIAS ? event.anchorStart : 0) };
    }
    const children = new Map<string | number, Node>();
    while (events[next].type !== POP) {
      const first = read();
      if (event.type === SEQUENCE) children.set(children.size, first.offset < 0 ? { offset: event.start } : first);
      else children.set(first.scalar ? yaml.getScalarValue(text, first.scalar) : '', read(first.offset));
    }
    next++;
    return { offset: keyOffset ?? event.start, children };
  };
  return read();
}

function countBelow(ascending: number[], value: number): number {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
