import { InputError, type Fault, type Place } from '../input/input-error.js';
import { grouped } from '../text/wording.js';
import { crossFlaws } from './checks/cross-checks.js';
import { ownCopy } from './edits/put.js';
import { valueAt, type Flaw, type Path } from './flaw.js';
import { floorFlaws, networkFlaws } from './checks/floor-checks.js';
import { LIMITS } from './limits.js';
import { meanServers, type Model } from './records.js';
import { modelFlaws } from './checks/schema-flaws.js';
import type { ModelDefinition } from './schema.js';
import { toModel } from './to-model.js';

/** Ties a path in a definition to where the user wrote it. */
export type Locate = (path: Path) => Place;

/** What a model was made from. */
export interface Origin {
  readonly definition: ModelDefinition;
  /** The files that were read, which no output may overwrite. */
  readonly files: readonly string[];
}

// Kept beside the record, not in it, so that a record altered with `set` cannot carry a stale definition.
const origins = new WeakMap<Model, Origin>();

export function knownOrigin(model: Model): Origin | undefined {
  return origins.get(model);
}

/** An InputError that also knows the path of each fault. */
export class FlawedModel extends InputError {
  readonly #flaws: readonly (Flaw & Fault)[];

  constructor(flaws: readonly (Flaw & Fault)[]) {
    super(flaws.map(({ file, line, message }) => ({ ...(file && { file }), ...(line && { line }), message })));
    this.#flaws = flaws;
  }

  get flaws(): readonly (Flaw & Fault)[] {
    return this.#flaws;
  }
}

/** Checks `data` as a model file's contents, and throws an InputError with every fault. */
export function checkedModel(data: unknown, locate: Locate = () => ({}), files: Origin['files'] = []): Model {
  refuse(lengthFlaws(data), locate);
  const flaws = modelFlaws(data);
  refuse(flaws.concat(crossFlaws(data, flaws)), locate);
  const definition = data as ModelDefinition;
  if (!Array.isArray(definition.buffers)) {
    throw new InputError(
      'buffers names a sheet, which only a model file can do. List the buffers instead.',
      locate([]),
    );
  }
  refuse(floorFlaws(definition), locate);
  const model = toModel(definition);
  refuse([...promiseFlaws(model), ...networkFlaws(definition, model)], locate);
  origins.set(model, { files, definition });
  return model;
}

/** The model of a definition that has passed `checkedModel` on another thread. */
export function restoredModel(definition: ModelDefinition): Model {
  const model = toModel(definition);
  origins.set(model, { files: [], definition });
  return model;
}

/**
 * Makes a model from plain data, written as in a model file.
 * @throws InputError with every fault found.
 */
export function buildModel(definition: ModelDefinition): Model {
  // A copy, so that what the caller does to the data afterwards cannot reach the model.
  return checkedModel(ownCopy(definition));
}

function refuse(flaws: readonly Flaw[], locate: Locate): void {
  if (flaws.length === 0) return;
  const placed = flaws.map(({ path, message }) => ({ path, message, ...locate(path) }));
  throw new FlawedModel(placed.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)));
}

/** Comes before the other checks, which would go through every entry. */
function lengthFlaws(data: unknown): Flaw[] {
  const buffers = valueAt(data, ['buffers']);
  if (!Array.isArray(buffers) || buffers.length <= LIMITS.buffers) return [];
  const message = `buffers is a list of ${grouped(buffers.length)}: more than ${grouped(LIMITS.buffers)} buffers, the most that a model can hold. Split it.`;
  return [{ path: ['buffers'], message }];
}

function promiseFlaws(model: Model): Flaw[] {
  const needed = model.buffers.reduce((sum, buffer) => sum + 1 / buffer.revisitWithin, 0);
  const available = meanServers(model);
  if (needed <= available * (1 + 1e-9)) return [];
  const [need, have] = [needed, available].map((visits) => Number(visits.toPrecision(5)));
  const [field, giver] = model.teams.isEmpty() ? ['servers', 'servers gives'] : ['teams', 'the teams give'];
  const message = `the longest gaps between visits (revisitWithin) need ${need} visits a slot, but ${giver} ${have}. Add servers, or allow longer gaps.`;
  return [{ path: [field], message }];
}
