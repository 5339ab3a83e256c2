// From a cell of a sheet of buffers to the value that a model file would hold.
import { notANumber, type NumberStyle } from '../../input/decimal-mark.js';
import { isNumber, readNumber } from '../../input/numbers.js';
import { nameIn, type Cell } from '../../input/row.js';
import { quote } from '../../text/wording.js';
import type { Field } from './columns.js';

export class Unreadable {
  constructor(readonly message: string) {}
}

/** What the rest of the sheet says about a column's cells. */
export interface ColumnStyle {
  readonly numbers: NumberStyle;
  /** Whether 20 means 20%. */
  readonly isInPercent: boolean;
  readonly isBuffer: (name: string) => boolean;
}

const UNLIMITED = /^(unlimited|no limit|infinite|infinity|inf|∞|illimitée?|unbegrenzt|ilimitad[ao])\.?$/i;
const BRACKETS = /^[[{(]|[\]})]$/g;

export function readCell(field: Field, cell: Cell, style: ColumnStyle): unknown {
  if (field === 'description') return String(cell);
  if (field === 'sendTo') return routesIn(nameIn(cell), style);
  const text = String(cell).normalize('NFKC');
  const mayBeUnlimited = field === 'capacity' || field === 'clearLimit';
  if (mayBeUnlimited && UNLIMITED.test(text)) return 'unlimited';
  if (field === 'fillCurve') {
    const points = listIn(text).map(listedNumber);
    if (!points.some(Number.isNaN)) return points;
    return new Unreadable(`fillCurve is ${quote(text)}, but must be a list of chances, such as 0 0.5 0.7.`);
  }
  if (field === 'batchSizes') return sizesIn(text);
  if (field === 'batch' && /[:=]/.test(text)) {
    const sizes = sizesIn(text);
    return sizes instanceof Unreadable ? sizes : { sizes };
  }
  const single = style.isInPercent ? asPercent(cell) : cell;
  const value = readNumber(single, style.numbers.decimal);
  if (!Number.isNaN(value)) return value;
  // 1,5 is a number with the wrong decimal mark, and never a list.
  if ((field === 'rate' || field === 'probability') && !isNumber(single)) {
    const cycle = cycleIn(field, text, style);
    if (cycle) return cycle;
  }
  if (mayBeUnlimited && !/\d/.test(text))
    return new Unreadable(`${field} is ${quote(text)}, but must be a number or the word unlimited.`);
  return new Unreadable(notANumber(field, single, style.numbers));
}

function asPercent(cell: Cell): string {
  return `${cell}%`.replace('%%', '%');
}

/** `2 2 5`, or `mon-fri:2 sat:5`. */
function cycleIn(field: Field, text: string, { isInPercent }: ColumnStyle): object | undefined {
  const read = (entry: string): number => listedNumber(isInPercent ? asPercent(entry) : entry);
  if (/[:=]/.test(text)) {
    const remedy = 'must give each day or range once with its value, as in mon-fri:0.2 sat:0.5';
    return pairsIn(text, read) ?? new Unreadable(`${field} is ${quote(text)}, but ${remedy}.`);
  }
  const values = listIn(text).map(read);
  return values.some(Number.isNaN) ? undefined : values;
}

/** `pack`, or `pack:0.9 rework:0.05`. */
function routesIn(text: string, { isBuffer }: ColumnStyle): unknown {
  if (!/[:=]/.test(text) || isBuffer(text)) return text;
  const remedy = "must be a buffer's name, or give each buffer once with its share, as in pack:0.9 rework:0.05";
  return pairsIn(text, listedNumber) ?? new Unreadable(`sendTo is ${quote(text)}, but ${remedy}.`);
}

/** Names with their numbers. A name may hold spaces, so the text is cut at the colons. */
function pairsIn(text: string, read: (entry: string) => number): Record<string, number> | undefined {
  const [first, ...parts] = text.replace(BRACKETS, '').split(/[:=]/);
  const pairs = new Map<string, number>();
  let name = first.trim();
  for (const [at, part] of parts.entries()) {
    const isLast = at === parts.length - 1;
    const [, number = '', next = ''] = (isLast ? LAST_NUMBER : NUMBER_THEN_NAME).exec(part.trim()) ?? [];
    const value = read(number.replace(' ', ''));
    if (name === '' || pairs.has(name) || Number.isNaN(value)) return undefined;
    pairs.set(name, value);
    name = next;
  }
  return Object.fromEntries(pairs);
}

const NUMBER = String.raw`(-?(?:\d{1,20}(?:[.,]\d{1,30})?|\.\d{1,30})(?: ?%)?)`;
const NUMBER_THEN_NAME = new RegExp(String.raw`^${NUMBER}[,;|\s]+(.+)$`, 's');
const LAST_NUMBER = new RegExp(`^${NUMBER}$`);

function sizesIn(text: string): Record<string, number> | Unreadable {
  const pairs = listIn(text.replace(/ ?[:=] ?/g, ':')).map((pair) => pair.split(':').map(listedNumber));
  const wellFormed = pairs.every((pair) => pair.length === 2 && !pair.some(Number.isNaN));
  if (wellFormed && new Set(pairs.map(([size]) => size)).size === pairs.length) {
    return Object.fromEntries(pairs as [number, number][]);
  }
  return new Unreadable(`batch sizes are ${quote(text)}, but must give each size once with its weight, as in 1:5 2:3.`);
}

/** Bare commas separate only where nothing else does: in `0 0,5 0,7` they are decimal marks. */
function listIn(text: string): string[] {
  const bare = text.replace(BRACKETS, '').replaceAll(' %', '%');
  const entries = bare.trim().split(/,?[\s;|]+/);
  return entries.length > 1 ? entries : entries[0].split(',');
}

function listedNumber(text: string): number {
  return readNumber(text, text.includes(',') ? 'comma' : 'point');
}
