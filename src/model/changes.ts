// Applies --set and --vary to a definition, before it is checked, so that one set of checks serves files and flags.
import { setIn } from 'immutable';
import { InputError } from '../input/input-error.js';
import { listed, nearest, printable, quote } from '../text/wording.js';
import { checkedModel, type Locate, type Origin } from './build.js';
import { copyNames, whyMeaningless, withDefaults } from './checks.js';
import { isFields, shown, valueAt, type Fields, type Path } from './flaw.js';
import { LIMITS } from './limits.js';
import { originOf, trusted } from './origin.js';
import { parseTarget, type Target } from './path.js';
import type { Model } from './records.js';
import { keysAt } from './schema-flaws.js';
import { modelSchema, type BufferDefinition, type ModelDefinition } from './schema.js';

/**
 * New values by path: `servers`, `defaults.capacity`, `buffers[*].lossCost`, `buffers["1.10"].capacity`.
 * The path `demand` takes a factor for every rate and probability. They apply in order, `demand` last.
 */
export type Changes = Readonly<Record<string, unknown>>;

/**
 * A copy of `model` with other values.
 * @throws InputError if a path reaches nothing, or the result is not a valid model.
 */
export function changeModel(model: Model, changes: Changes): Model {
  const changed = tryChanges(model, changes);
  refuseIdle(changed.idle);
  return changed.model;
}

/** Like changeModel, but lists the paths that had no effect. */
export function tryChanges(model: Model, changes: Changes): { model: Model; idle: string[] } {
  if (Object.keys(changes).length === 0) return { model: trusted(model), idle: [] };
  const { definition, files } = originOf(model);
  return changedModel(definition, changes, () => ({}), files);
}

export function refuseIdle(idle: readonly string[]): void {
  if (idle.length === 0) return;
  const why = 'every buffer it reaches has a value of its own, or no use for that field';
  throw new InputError(
    idle.map((path) => ({
      message: `${printable(path)} changes nothing: ${why}. To override the buffers' own values, use buffers[*].FIELD.`,
    })),
  );
}

export function changedModel(
  data: ModelDefinition,
  changes: Changes,
  locate: Locate,
  files: Origin['files'],
): { model: Model; idle: string[] } {
  const { demand, ...fields } = changes;
  const edits = Object.entries(fields).map(([text, value]) => ({ text, value, ...knownTarget(text) }));
  // Where each entry stood before any count was split, for the line of a fault.
  const positions = new Map(data.buffers.map(({ name }, position) => [name, position]));
  let edited = edits.reduce((definition, edit) => applied(definition, edit, edit.value), data);
  const idle = edits.filter((edit) => !hasEffect(edited, edit)).map(({ text }) => text);
  if (edits.some(({ buffer, path }) => buffer !== undefined || path[0] === 'defaults')) edited = pruned(edited);
  if (demand !== undefined) edited = withDemand(edited, demand);

  const blame: Locate = (path) => {
    const entry = path[0] === 'buffers' && path.length > 1 ? edited.buffers[path[1] as number] : undefined;
    const edit = edits.findLast(({ buffer, path: own }) =>
      buffer === undefined
        ? own.slice(0, 2).every((key, i) => key === path[i])
        : entry && (buffer ?? entry.name) === entry.name && own[0] === path[2],
    );
    if (edit) return { file: `${printable(edit.text)}=${shown(edit.value)}` };
    return locate(entry ? ['buffers', positions.get(entry.name) ?? -1, ...path.slice(2)] : path);
  };
  return { model: checkedModel(edited, blame, files), idle };
}

function knownTarget(text: string): Target {
  const target = parseTarget(text);
  const base = target.buffer === undefined ? [] : ['buffers', 0];
  for (const [depth, key] of target.path.entries()) {
    const known = keysAt(modelSchema, [...base, ...target.path.slice(0, depth)]);
    if (known.length === 0 || known.includes(String(key))) continue;
    const isTop = depth === 0 && base.length === 0;
    const meant = nearest(String(key), isTop ? [...known, 'demand'] : known);
    let remedy = meant ? `Did you mean ${meant}?` : `The fields here are ${listed(known)}.`;
    if (isTop && keysAt(modelSchema, ['defaults']).includes(String(key))) remedy = `Did you mean buffers[*].${key}?`;
    throw new InputError(`${printable(text)}: there is no field ${quote(String(key))} here. ${remedy}`);
  }
  return target;
}

function applied(data: ModelDefinition, { buffer, path }: Target, value: unknown): ModelDefinition {
  if (buffer === undefined) return put(data, path, value) as ModelDefinition;
  const entries = buffer === null ? data.buffers : singledOut(data, buffer);
  const edit = (entry: BufferDefinition): BufferDefinition => {
    const whole = put(withDefaults(entry, data.defaults), path, value) as Fields;
    return { ...entry, [path[0]]: whole[path[0]] };
  };
  return { ...data, buffers: entries.map((entry) => ((buffer ?? entry.name) === entry.name ? edit(entry) : entry)) };
}

/** The entries, with the count that holds the copy `name` split into its copies. */
function singledOut(data: ModelDefinition, name: string): BufferDefinition[] {
  if (data.buffers.some((entry) => entry.name === name)) return data.buffers;
  const [, stem, copy] = /^(.*)-([1-9]\d*)$/s.exec(name) ?? [];
  const holder = data.buffers.find((entry) => entry.name === stem);
  const count = (holder && withDefaults(holder, data.defaults).count) ?? 1;
  if (!(count > 1 && count <= LIMITS.buffers && Number(copy) <= count)) {
    const names = data.buffers.map((entry) => String(entry.name));
    const remedy = `Did you mean ${quote(nearest(name, names) ?? names[0] ?? '')}? Paths reach a buffer by its name.`;
    throw new InputError(`No buffer is named ${quote(name)}. ${remedy}`);
  }
  return data.buffers.flatMap((entry) =>
    entry === holder ? copyNames(stem, count).map((copyName) => ({ ...entry, name: copyName, count: 1 })) : entry,
  );
}

function put(holder: unknown, [key, ...rest]: Path, value: unknown, holderKey?: string | number): unknown {
  if (key === undefined) return value;
  const inner = valueAt(holder, [key]);
  if (typeof key === 'number' && inner === undefined && holderKey !== 'sizes') {
    throw new InputError(
      `${holderKey}[${key}] does not exist: ${holderKey} is ${shown(holder ?? null)}. Positions start at 0.`,
    );
  }
  // Arrivals and batches have one form at a time, so naming a form drops the others.
  const keeps = holderKey !== 'arrivals' && holderKey !== 'batch' && (isFields(holder) || Array.isArray(holder));
  return setIn(keeps ? holder : {}, [key], put(inner, rest, value, key));
}

function hasEffect({ buffers, defaults }: ModelDefinition, { buffer, path }: Target): boolean {
  const meaningful = (entry: BufferDefinition, field: string | number): boolean =>
    !whyMeaningless(field, withDefaults(entry, defaults));
  if (buffer !== undefined) {
    return (
      path[0] === 'name' || buffers.some((entry) => (buffer ?? entry.name) === entry.name && meaningful(entry, path[0]))
    );
  }
  if (path[0] !== 'defaults' || path.length === 1) return true;
  return buffers.some((entry) => valueAt(entry, [path[1]]) === undefined && meaningful(entry, path[1]));
}

/** A change may leave a field with no meaning, as unlimited capacity does to lossCost. That is not the user's slip. */
function pruned(data: ModelDefinition): ModelDefinition {
  const buffers = data.buffers.map((entry) => {
    const traits = withDefaults(entry, data.defaults);
    return Object.fromEntries(Object.entries(entry).filter(([key]) => !whyMeaningless(key, traits)));
  });
  return { ...data, buffers: buffers as BufferDefinition[] };
}

function withDemand(data: ModelDefinition, factor: unknown): ModelDefinition {
  if (typeof factor !== 'number' || !(factor >= 0 && factor < Infinity)) {
    throw new InputError(`demand is ${shown(factor)}, but must be a factor of 0 or more, such as 1.2.`);
  }
  // Rounded, so that 0.1 × 3 is the 0.3 that a user would type.
  const scale = (value: number): number => (factor === 1 ? value : Number((value * factor).toPrecision(15)));
  const buffers = data.buffers.map((entry) => {
    const { probability, rate, fillCurve, markov } = withDefaults(entry, data.defaults).arrivals ?? {};
    const buffer = `buffer ${shown(entry.name)}`;
    if (fillCurve || markov) {
      const kind = fillCurve ? 'fillCurve' : 'markov';
      throw new InputError(`demand cannot scale ${buffer}, whose arrivals are a ${kind}. Set its arrivals directly.`);
    }
    if (typeof rate === 'number') return { ...entry, arrivals: { rate: scale(rate) } };
    if (typeof probability !== 'number') return entry;
    if (scale(probability) > 1) {
      const most = Math.floor(1e4 / probability) / 1e4;
      throw new InputError(
        `demand=${factor} takes the probability of ${buffer} from ${probability} to ${scale(probability)}, past 1. Keep demand at ${most} or less, or give that buffer a rate.`,
      );
    }
    return { ...entry, arrivals: { probability: scale(probability) } };
  });
  return { ...data, buffers };
}
