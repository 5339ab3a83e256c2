// Applies --set and --vary to a definition, before it is checked, so that one set of checks serves files and flags.
import { InputError } from '../input/input-error.js';
import { listed, nearest, printable, quote } from '../text/wording.js';
import { checkedModel, type Locate, type Origin } from './build.js';
import { FLOOR_CLASHES, whyMeaningless, withDefaults } from './checks/cross-checks.js';
import { applied, editText, type Edit } from './edits/apply.js';
import { ownCopy } from './edits/put.js';
import { withDemand } from './edits/scale-demand.js';
import { valueAt, type Path } from './flaw.js';
import { originOf, trusted } from './origin.js';
import { parseTarget, type Target } from './edits/path.js';
import type { Model } from './records.js';
import { keysAt } from './checks/schema-flaws.js';
import { modelSchema, type BufferDefinition, type ModelDefinition } from './schema.js';

/**
 * New values by path: `servers`, `defaults.capacity`, `buffers[*].lossCost`, `buffers["1.10"].capacity`,
 * `teams["packers"].servers`. The path `demand` takes a factor for every rate and probability. They apply in order, `demand` last.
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
  const edits = Object.entries(fields).map(([text, value]) => ({ text, value: ownCopy(value), ...knownTarget(text) }));
  // Where each entry stood before any count was split, for the line of a fault.
  const positions = new Map(data.buffers.map(({ name }, position) => [name, position]));
  // Teams stand in place of the model's servers.
  let edited = edits.reduce(applied, fields.teams === undefined ? data : { ...data, servers: undefined });
  const idle = edits.filter((edit) => !hasEffect(edited, edit));
  if (edits.some(({ buffer, path }) => buffer !== undefined || path[0] === 'defaults'))
    edited = pruned(edited, slipsIn(data, edits, idle));
  if (demand !== undefined) edited = withDemand(edited, demand);

  const blame: Locate = (path) => {
    const edit = edits.findLast((each) => reaches(edited, each, path));
    if (edit) return { file: editText(edit) };
    const entry = path[0] === 'buffers' && path.length > 1 ? edited.buffers[path[1] as number] : undefined;
    return locate(entry ? ['buffers', positions.get(entry.name) ?? -1, ...path.slice(2)] : path);
  };
  return { model: checkedModel(edited, blame, files), idle: idle.map(({ text }) => text) };
}

/** Whether `edit` wrote the field at `path`. */
function reaches(data: ModelDefinition, { buffer, team, path: own }: Edit, path: Path): boolean {
  if (buffer === undefined && team === undefined) {
    const field = own.slice(0, own[0] === 'defaults' || own[0] === 'run' ? 2 : 1);
    return field.every((key, at) => key === path[at]);
  }
  const [list, member] = buffer === undefined ? ['teams', team] : ['buffers', buffer];
  const name = valueAt(data, [list, path[1], 'name']);
  return path[0] === list && path[2] === own[0] && (member === null || member === path[1] || member === name);
}

function knownTarget(text: string): Target {
  const target = parseTarget(text);
  const base = target.buffer !== undefined ? ['buffers', 0] : target.team !== undefined ? ['teams', 0] : [];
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

function hasEffect({ buffers, defaults }: ModelDefinition, { buffer, team, path }: Target): boolean {
  const meaningful = (entry: BufferDefinition, field: string | number): boolean =>
    !whyMeaningless(field, withDefaults(entry, defaults));
  if (buffer !== undefined) {
    return (
      path[0] === 'name' || buffers.some((entry) => (buffer ?? entry.name) === entry.name && meaningful(entry, path[0]))
    );
  }
  if (team !== undefined || path[0] !== 'defaults' || path.length === 1) return true;
  return buffers.some((entry) => valueAt(entry, [path[1]]) === undefined && meaningful(entry, path[1]));
}

type IsSlip = (entry: BufferDefinition, field: string) => boolean;

/** Tells the fields that the user gave in vain, in the file or in a change, so that the checks can say why. */
function slipsIn(before: ModelDefinition, edits: readonly Edit[], idle: readonly Edit[]): IsSlip {
  const writes = (list: readonly Edit[], { name }: BufferDefinition, field: string): boolean =>
    list.some(({ buffer, path }) => path[0] === field && (buffer === null || buffer === name));
  let entries: Map<string, BufferDefinition> | undefined;
  return (entry, field) => {
    if (!FLOOR_CLASHES.some((clash) => clash === field)) return false;
    if (writes(edits, entry, field)) return writes(idle, entry, field);
    const earlier = (entries ??= new Map(before.buffers.map((each) => [each.name, each]))).get(entry.name);
    return earlier !== undefined && whyMeaningless(field, withDefaults(earlier, before.defaults)) !== undefined;
  };
}

/** A change may leave a field with no meaning, as unlimited capacity does to lossCost. That is not the user's slip. */
function pruned(data: ModelDefinition, isSlip: IsSlip): ModelDefinition {
  const buffers = data.buffers.map((entry) => {
    const traits = withDefaults(entry, data.defaults);
    return Object.fromEntries(
      Object.entries(entry).filter(([key]) => !whyMeaningless(key, traits) || isSlip(entry, key)),
    );
  });
  return { ...data, buffers: buffers as BufferDefinition[] };
}
