import { setIn } from 'immutable';
import type * as z from 'zod/mini';
import { listed, nearest, quote } from '../../text/wording.js';
import { isFields, subject, valueAt, wrongValue, type Flaw, type Path } from '../flaw.js';
import { RULE_NAMES } from '../rule-names.js';
import { bufferSchema, modelSchema } from '../schema.js';

type Schema = z.core.$ZodType;
type Issue = z.core.$ZodIssue;

/** The flaws of a model. Its buffers are checked one by one, which bounds the memory and the depth of Zod's calls. */
export function modelFlaws(data: unknown): Flaw[] {
  const buffers = valueAt(data, ['buffers']);
  if (!isFields(data) || !Array.isArray(buffers) || buffers.length === 0) return schemaFlaws(modelSchema, data);
  const ofEntries = Array.from(buffers, (_, at) => schemaFlaws(bufferSchema, data, ['buffers', at]));
  return schemaFlaws(modelSchema, { ...data, buffers: 'checked apart' }).concat(ofEntries.flat());
}

/** Everything in `data`, or in its part at `root`, that breaks `schema`, in words. */
export function schemaFlaws(schema: z.ZodMiniType, data: unknown, root: Path = []): Flaw[] {
  let issues: Issue[] | undefined;
  try {
    issues = schema.safeParse(valueAt(data, root)).error?.issues;
  } catch (error) {
    // Zod spreads a list's issues into a call, which overflows at about a hundred thousand.
    if (error instanceof RangeError) return overflowFlaws(schema, data, root);
    throw error;
  }
  if (!issues) return [];
  const flawsOf = (issue: Issue, base: Path): Flaw[] => {
    const path = [...base, ...(issue.path as Path)];
    if (issue.code === 'unrecognized_keys') {
      return issue.keys.map((key) => unknownKey(data, path, key, keysAt(schema, path.slice(root.length))));
    }
    if (issue.code === 'invalid_union') {
      // A branch whose complaints lie inside the value has the right shape, so it is the one the user meant.
      const meant = issue.errors.find((branch) => branch.some((i) => i.path.length || i.code === 'unrecognized_keys'));
      if (meant) return meant.flatMap((inner) => flawsOf(inner, path));
    }
    if (issue.code === 'invalid_key') {
      const message = `${subject(data, path.slice(0, -1))} has the day ${quote(String(path.at(-1)))}, but ${issue.message}`;
      return [{ path, message }];
    }
    return [wrongValue(data, path, issue.message + hint(valueAt(data, path), path))];
  };
  const flaws = issues.flatMap((issue) => flawsOf(issue, root));
  // One value can break two checks with one wording.
  return [...new Map(flaws.map((flaw) => [flaw.path.join() + flaw.message, flaw])).values()];
}

/** One flaw for the longest list, and the flaws of the rest. */
function overflowFlaws(schema: z.ZodMiniType, data: unknown, root: Path): Flaw[] {
  const longest = (value: unknown, path: Path): { path: Path; length: number } => {
    const entries = typeof value === 'object' ? Object.entries(value ?? {}) : [];
    return entries.reduce(
      (most, [key, inner]) => {
        const found = longest(inner, [...path, Array.isArray(value) ? Number(key) : key]);
        return found.length > most.length ? found : most;
      },
      { path, length: entries.length },
    );
  };
  const { path } = longest(valueAt(data, root), root);
  const others = schemaFlaws(schema, setIn(data as object, path, null), root).filter(
    (flaw) => flaw.path.join() !== path.join(),
  );
  return [
    wrongValue(data, path, 'too many of its values are wrong to list. Check a few of them in a shorter one.'),
    ...others,
  ];
}

function unknownKey(data: unknown, path: Path, key: string, known: string[]): Flaw {
  const meant = nearest(key, known);
  let remedy = `The fields here are ${listed(known.filter((name) => name !== '$schema' && name !== 'record'))}.`;
  if (meant) remedy = `Did you mean ${meant}?`;
  else if (/^\d+$/.test(key) && path.length > 0)
    remedy = 'Is it part of a number? Write 2.5 for 2,5 and 1000 for 1,000.';
  return { path: [...path, key], message: `${subject(data, path)} has an unknown field, ${quote(key)}. ${remedy}` };
}

function hint(value: unknown, path: Path): string {
  if (typeof value !== 'string') return '';
  if (path.at(-2) === 'rules') {
    if (/[/\\.]/.test(value)) return ' A model file never runs code: name your own rule file with --rules.';
    const meant = nearest(value, RULE_NAMES);
    return meant ? ` Did you mean ${meant}?` : '';
  }
  return /^\W?[\d\s,._]+\W?$/.test(value) ? ' Write digits and a decimal point only, without quotes.' : '';
}

/** The keys that the schema allows at `path`. */
export function keysAt(schema: Schema, path: Path): string[] {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  if (def.type === 'optional') return keysAt(def.innerType, path);
  if (def.type === 'union') return def.options.flatMap((option) => keysAt(option, path));
  if (def.type === 'array') return path.length > 0 ? keysAt(def.element, path.slice(1)) : [];
  if (def.type !== 'object') return [];
  if (path.length === 0) return Object.keys(def.shape);
  return Object.hasOwn(def.shape, path[0]) ? keysAt(def.shape[path[0]], path.slice(1)) : [];
}
