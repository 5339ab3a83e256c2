// From the text of a flag to its value. Ranges of values are checked by the library, as for any other caller.
import { InputError } from '../input/input-error.js';
import { grouped, printable, quote } from '../text/wording.js';
import { parseDocument } from '../model/text/document.js';
import { LIMITS } from '../model/limits.js';
import { parseTarget } from '../model/edits/path.js';
import { TEXT_FIELDS } from '../model/text/typed-names.js';
import { PATTERN_FIELDS, type Pattern } from '../model/weekdays.js';

const NUMBER = String.raw`[-+]?(?:\d+(?:\.\d+)?|\.\d+)(?:e[-+]?\d+)?`;
const RANGE = new RegExp(String.raw`^(${NUMBER})\s*\.\.\s*(${NUMBER})(?:\s*(?::|\.\.|step|by)\s*(${NUMBER}))?$`, 'i');

/** A parser for commander, which takes `1e6` and `1_000_000` too. */
export function numberFlag(flag: string, example = '20'): (text: string) => number {
  return (text) => {
    const digits = text.trim().replace(/(?<=\d)_(?=\d)/g, '');
    if (new RegExp(`^${NUMBER}$`, 'i').test(digits)) return Number(digits);
    throw new InputError(`${flag} is ${quote(text)}, but must be a plain number, such as ${example}.`);
  };
}

/** A parser that takes `0.001` or `0.1%`. */
export function shareFlag(flag: string, example: string): (text: string) => number {
  const number = numberFlag(flag, example);
  return (text) => (text.endsWith('%') ? Number((number(text.slice(0, -1)) / 100).toPrecision(15)) : number(text));
}

/** `2`, the shifts `3,3,0`, or the weekdays `mon-fri:3,sat:1`. */
export function parseServers(text: string): Pattern {
  return parsePattern(text, '--servers');
}

function parsePattern(text: string, flag: string): Pattern {
  if (/[:=]|^\W*(mon|tue|wed|thu|fri|sat|sun)/i.test(text)) return parseWeekdays(text, flag);
  const shifts = text.replace(/^\s*\[|\]\s*$/g, '').split(',');
  if (shifts.slice(1).some((shift) => /^0\d/.test(shift))) {
    throw new InputError(
      `${flag} is ${quote(text)}, but commas part shifts. Write a number without them, such as 1000.`,
    );
  }
  const counts = shifts.map(numberFlag(flag, '2, or the shifts 3,3,0, or mon-fri:3,sat:1'));
  return counts.length === 1 ? counts[0] : counts;
}

/** `mon-fri:3,sat:1`, with or without braces. The model's checks judge the days. */
function parseWeekdays(text: string, flag: string): Pattern {
  const pairs = text
    .replace(/^\s*\{|\}\s*$/g, '')
    .split(',')
    .map((pair) => pair.split(/[:=]/).map((part) => part.trim()));
  if (pairs.some((pair) => pair.length !== 2 || pair.includes('')))
    throw new InputError(`${flag} is ${quote(text)}, but each day or range needs its number, as in mon-fri:3,sat:1.`);
  const twice = pairs.find(([days], at) => pairs.findIndex(([other]) => other === days) < at);
  if (twice) throw new InputError(`${flag} is ${quote(text)}, but names ${quote(twice[0])} twice. Give each day once.`);
  return Object.fromEntries(
    pairs.map(([days, value]) => [days, numberFlag(`${flag}: ${printable(days)}`, '3')(value)]),
  );
}

/** Fields whose value is text as it stands, whatever YAML would make of its colons and number signs. */
const LABELS: readonly unknown[] = ['description', 'slot', 'currency'];
/** The colon of `sat:1` or `pack:0.9`, which YAML wants a space after. */
const TIGHT_COLON = /("(?:[^"\\]|\\.)*"|'[^']*')|(?<!\.\.[\d.e\s+-]*):(?=[-\d.])/g;

/** `PATH=VALUE`, with the value in YAML. */
export function parseChange(text: string): [string, unknown] {
  const [path, value] = splitAtEquals('--set', text, 'defaults.capacity=20');
  const { field } = parseTarget(path);
  const isWhole = !path.endsWith(']');
  if (field === 'name' || (LABELS.includes(field) && !/^(["']).*\1$/s.test(value))) return [path, value];
  if (field === 'servers' && isWhole) return [path, parsePattern(value, `--set ${printable(path)}`)];
  let source = takesPairs(field) ? spacedColons(value) : value;
  // Lists and pairs may go without their brackets, as in --servers.
  if (field === 'serves' && isWhole && !source.startsWith('[')) source = `[${source}]`;
  else if (takesPairs(field) && /^[^{["'].*: /s.test(source)) source = `{${source}}`;
  return [path, parseYaml('--set', text, source, field)];
}

/** `PATH=1,2,5`, `PATH=1..8` or `PATH=0.5..2:0.25`, or a list with ranges in it. */
export function parseVariation(text: string): [string, unknown[]] {
  const [path, list] = splitAtEquals('--vary', text, 'servers=1..8');
  const { field } = parseTarget(path);
  const values = parseYaml('--vary', text, `[${takesPairs(field) ? spacedColons(list) : list}]`, field) as unknown[];
  const isRange = (value: unknown): value is string =>
    typeof value === 'string' && value.includes('..') && !TEXT_FIELDS.includes(field!);
  return [path, values.flatMap((value) => (isRange(value) ? range(text, value) : [value]))];
}

function takesPairs(field: string | undefined): boolean {
  return field === 'sendTo' || PATTERN_FIELDS.includes(field!);
}

function spacedColons(text: string): string {
  return text.replace(TIGHT_COLON, (_, quoted?: string) => quoted ?? ': ');
}

function range(flagText: string, text: string): number[] {
  const wrong = (why: string): InputError => new InputError(`--vary ${quote(flagText)}: ${why}`);
  const [, ...parts] = RANGE.exec(text) ?? [];
  if (parts.length === 0)
    throw wrong(`${quote(text)} is not a range. Write FROM..TO or FROM..TO:STEP, as in 1..8 or 0.5..2:0.25.`);
  const [from, to, step] = parts.map((part) => Number(part ?? 1));
  if (to < from || !(step > 0)) throw wrong('a range runs upwards, with a step above 0, as in 1..8:2.');
  if (parts[2] === undefined && !Number.isInteger(Number((to - from).toPrecision(12))))
    throw wrong(`steps of 1 do not reach ${to}. Give the step, as in ${from}..${to}:0.1.`);
  const length = Math.floor((to - from) / step + 1e-9) + 1;
  if (!(length <= LIMITS.sweepPoints))
    throw wrong(
      `that is ${grouped(length)} points, but the most is ${grouped(LIMITS.sweepPoints)}. Use a coarser step.`,
    );
  // Rounded, so that each value is the one a user would type.
  return Array.from({ length }, (_, at) => Number((from + at * step).toPrecision(15)));
}

function splitAtEquals(flag: string, text: string, example: string): [string, string] {
  const [, path, value] = /^((?:"(?:[^"\\]|\\.)*"|'[^']*'|[^="'])+)=(.*\S.*)$/s.exec(text) ?? [];
  if (path === undefined)
    throw new InputError(`${flag} is ${quote(text)}, but needs a path, = and a value, as in ${flag} ${example}.`);
  return [path.trim(), value.trim()];
}

function parseYaml(flag: string, text: string, value: string, field?: string): unknown {
  return parseDocument(value, `${flag} ${quote(text)}`, field).data ?? null;
}
