// YAML or JSON text to plain data, with the way back from a value to its line.
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { text as textOf } from 'node:stream/consumers';
import * as yaml from 'js-yaml';
import type { DecodeOptions } from '../../input/decode.js';
import { InputError } from '../../input/input-error.js';
import { readText } from '../../input/read-text.js';
import { grouped, printable, quote } from '../../text/wording.js';
import { isFields, type Path } from '../flaw.js';
import { LIMITS } from '../limits.js';
import { countValues } from './count-values.js';
import { lineFinder } from './lines.js';
import { lineEndsIn, partsOf } from './parts.js';
import { pastingFault } from './pasted.js';
import { keepNamesAsTyped, TEXT_FIELDS } from './typed-names.js';

export interface Document {
  readonly data: unknown;
  /** The line of the value at `path`, or of the nearest thing that holds it. Unknown in a run.json of great size. */
  lineOf(path: Path): number | undefined;
  /** What pasting has left in the text, if anything. It may explain why the data is no model. */
  pastingFault(): InputError | undefined;
}

const schema = yaml.CORE_SCHEMA.withTags(yaml.mergeTag);

/** How run.json goes on after the model's name, which is all within its first bytes. */
const RECORD = /"record": \{\s*"program": "backorder-sim"/;
const HEAD_BYTES = 32_768;
/** A shorter text is quick to parse, whatever it holds. */
const LONG_TEXT = 1_000_000;

export async function readDocument(file: string, options: DecodeOptions): Promise<Document> {
  const stats = await stat(file).catch(() => undefined);
  const isLarge = stats?.isFile() && stats.size > LIMITS.modelBytes;
  const head = isLarge ? await textOf(createReadStream(file, { end: HEAD_BYTES })).catch(() => '') : '';
  const mostBytes = isRecord(head) ? LIMITS.recordBytes : LIMITS.modelBytes;
  return parseDocument(await readText(file, { ...options, mostBytes }), file);
}

function isRecord(text: string): boolean {
  return text.startsWith('{') && RECORD.test(text.slice(0, HEAD_BYTES));
}

/** Why a model file with this text could not be read again, if so. It completes "The model would …". */
export function whyTooLarge(text: string): string | undefined {
  const { modelBytes, modelValues } = LIMITS;
  if (Buffer.byteLength(text) > modelBytes) return `be larger than the ${modelBytes / 1e6} MB that a model file may be`;
  if (countValues(text, modelValues) <= modelValues) return undefined;
  return `have more than the ${grouped(modelValues)} values that a model file may hold`;
}

/** `field` is the one that the text gives a value for, if it comes from a flag. */
export function parseDocument(text: string, file: string, field?: string): Document {
  const values =
    text.length > LONG_TEXT ? countValues(text, LIMITS[isRecord(text) ? 'recordValues' : 'modelValues']) : 0;
  // The YAML parser would need gigabytes, so only a run.json that JSON's own can read may be so large.
  const isVast = values > LIMITS.modelValues || text.length > LIMITS.modelBytes;
  if (isVast && (!isRecord(text) || values > LIMITS.recordValues)) throw tooManyValues(file);
  const json = values > 0 ? plainJson(text, values) : undefined;
  if (json === undefined && isVast) {
    const remedy = 'Check what was changed in it: it must be strict JSON, with names in quotes and each field once.';
    throw new InputError(`cannot be read as the run.json that it was. ${remedy}`, { file });
  }
  const pasted = { pastingFault: () => pastingFault(text, file) };
  if (json !== undefined) return { ...pasted, data: json, lineOf: isVast ? () => undefined : linesIn(text) };
  try {
    const inParts = values > 0 ? readInParts(text, file) : undefined;
    return { ...pasted, ...(inParts ?? { data: yamlData(text, file, field), lineOf: linesIn(text) }) };
  } catch (error) {
    throw error instanceof yaml.YAMLException ? (pastingFault(text, file) ?? syntaxError(error, text, file)) : error;
  }
}

function eventsOf(text: string): yaml.Event[] {
  return yaml.parseEvents(text, { maxDepth: LIMITS.nesting });
}

/** Places are seldom needed, so the text is parsed again for them rather than kept in memory as events. */
function linesIn(text: string): (path: Path) => number {
  let findLine: ((path: Path) => number) | undefined;
  return (path) => (findLine ??= lineFinder(eventsOf(text), text))(path);
}

function yamlData(text: string, file: string, field?: string, events = eventsOf(text)): unknown {
  keepNamesAsTyped(events, text, field);
  const documents = yaml.constructFromEvents(events, { source: text, schema, maxTotalMergeKeys: LIMITS.modelValues });
  const [data, ...others] = documents.filter((document) => document !== null);
  if (others.length > 0) throw new InputError('holds several documents. Remove the --- between them.', { file });
  if (sizeOf(data, new Map()) > LIMITS.modelValues) throw tooManyValues(file);
  return data;
}

/** Gives nothing where the parts cannot stand alone, as with anchors or a fault of syntax. The whole text then decides. */
function readInParts(text: string, file: string): Pick<Document, 'data' | 'lineOf'> | undefined {
  const { frame, parts } = partsOf(text) ?? {};
  if (!frame || !parts) return undefined;
  const lists: unknown[][] = [];
  let data: unknown;
  try {
    data = yamlData(frame, file);
    for (const part of parts) {
      const events = eventsOf(part.text);
      if (events.some((event) => 'anchorStart' in event && event.anchorStart >= 0)) return undefined;
      lists.push(yamlData(part.text, file, 'buffers', events) as unknown[]);
    }
  } catch (error) {
    if (error instanceof yaml.YAMLException) return undefined;
    throw error;
  }
  if (!isFields(data) || !Array.isArray(data.buffers)) return undefined;

  const inFrame = linesIn(frame);
  const partOfEntry = lists.flatMap((list, part) => list.map(() => part));
  let recent = { part: -1, first: 0, linesBefore: 0, lineOf: inFrame };
  const lineOf = (path: Path): number => {
    const part = path[0] === 'buffers' ? partOfEntry[path[1] as number] : undefined;
    if (part === undefined) return inFrame(path);
    if (recent.part !== part) {
      const linesBefore = lineEndsIn(text.slice(0, parts[part].offset));
      recent = { part, first: partOfEntry.indexOf(part), linesBefore, lineOf: linesIn(parts[part].text) };
    }
    return recent.linesBefore + recent.lineOf([(path[1] as number) - recent.first, ...path.slice(2)]);
  };
  return { data: { ...data, buffers: lists.flat() }, lineOf };
}

function tooManyValues(file: string): InputError {
  const most = `more than ${grouped(LIMITS.modelValues)} values, with its aliases spelt out`;
  return new InputError(`holds ${most}. Use count and defaults for what repeats.`, { file });
}

/**
 * Reads JSON in a fraction of the YAML parser's time and memory. Gives nothing where that parser would differ: at a
 * name without quotes, at too deep a nest, or at a field given twice, which leaves fewer values than were `counted`.
 */
function plainJson(text: string, counted: number): unknown {
  const size = (value: unknown, field: string, depth: number): number => {
    if (depth >= LIMITS.nesting) return NaN;
    if (Array.isArray(value)) return value.reduce((sum: number, item) => sum + size(item, field, depth + 1), 1);
    if (!isFields(value)) return typeof value !== 'string' && TEXT_FIELDS.includes(field) ? NaN : 1;
    return Object.keys(value).reduce((sum, key) => sum + size(value[key], field === 'sendTo' ? '' : key, depth + 1), 1);
  };
  try {
    const data: unknown = JSON.parse(text);
    return size(data, '', 0) === counted ? data : undefined;
  } catch {
    return undefined;
  }
}

function syntaxError({ reason, mark }: yaml.YAMLException, text: string, file: string): InputError {
  const from = Math.max((mark?.position ?? 0) - (mark?.column ?? 0), (mark?.position ?? 0) - 30);
  const near = text
    .slice(from, from + 70)
    .split(/[\r\n]/)[0]
    .trim();
  let remedy = 'Check the indentation, brackets and quotes here. Text with : or # in it needs quotes.';
  if (/^[ \t]*\/\//m.test(text)) remedy = 'Remove the // comments, or start them with #.';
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
