import { List } from 'immutable';
import { InputError, type Place } from '../input/input-error.js';
import { copyNames, crossFlaws, whyMeaningless } from './checks.js';
import type { Flaw, Path } from './flaw.js';
import { Arrivals, Batch, Buffer, meanServers, Model, Run } from './records.js';
import { schemaFlaws } from './schema-flaws.js';
import { modelSchema, type BufferDefinition, type ModelDefinition } from './schema.js';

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

/** Checks `data` as a model file's contents, and throws an InputError with every fault. */
export function checkedModel(data: unknown, locate: Locate = () => ({}), files: Origin['files'] = []): Model {
  const flaws = schemaFlaws(modelSchema, data);
  refuse(flaws.concat(crossFlaws(data, flaws)), locate);
  const definition = data as ModelDefinition;
  if (!Array.isArray(definition.buffers)) {
    throw new InputError(
      'buffers names a sheet, which only a model file can do. List the buffers instead.',
      locate([]),
    );
  }
  const model = toModel(definition);
  refuse(promiseFlaws(model), locate);
  origins.set(model, { files, definition });
  return model;
}

/**
 * Makes a model from plain data, written as in a model file.
 * @throws InputError with every fault found.
 */
export function buildModel(definition: ModelDefinition): Model {
  // A copy, so that what the caller does to the data afterwards cannot reach the model.
  return checkedModel(structuredClone(definition));
}

function refuse(flaws: readonly Flaw[], locate: Locate): void {
  if (flaws.length === 0) return;
  const faults = flaws.map(({ path, message }) => ({ ...locate(path), message }));
  throw new InputError(faults.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)));
}

function promiseFlaws(model: Model): Flaw[] {
  const needed = model.buffers.reduce((sum, buffer) => sum + 1 / buffer.revisitWithin, 0);
  const available = meanServers(model);
  if (needed <= available * (1 + 1e-9)) return [];
  const [need, have] = [needed, available].map((visits) => Number(visits.toPrecision(5)));
  const message = `the promises (revisitWithin) need ${need} visits a slot, but servers gives ${have}. Add servers, or promise less.`;
  return [{ path: ['servers'], message }];
}

function toModel({ name, servers, visibility, defaults, buffers, run }: ModelDefinition): Model {
  return Model({
    name,
    servers: List([servers].flat()),
    visibility,
    buffers: List(buffers.flatMap((entry) => toBuffers(withDefaults(entry, defaults)))),
    run: Run({ ...run, rules: run?.rules && List(run.rules) }),
  });
}

export function withDefaults(entry: BufferDefinition, defaults: ModelDefinition['defaults']): BufferDefinition {
  if (!defaults) return entry;
  const own = Object.entries(entry).filter(([, value]) => value !== undefined);
  return { ...defaults, ...Object.fromEntries(own) } as BufferDefinition;
}

function toBuffers(traits: BufferDefinition): Buffer[] {
  const buffer = Buffer({
    ...traits,
    capacity: traits.capacity === 'unlimited' ? Infinity : traits.capacity,
    lossCost: whyMeaningless('lossCost', traits) ? 0 : traits.lossCost,
    arrivals: toArrivals(traits.arrivals!),
    batch: traits.batch === undefined || whyMeaningless('batch', traits) ? undefined : toBatch(traits.batch),
  });
  return copyNames(traits.name, traits.count).map((name) => buffer.set('name', name));
}

function toArrivals({ probability, rate, fillCurve, markov }: NonNullable<BufferDefinition['arrivals']>): Arrivals {
  if (fillCurve) return Arrivals.fillCurve({ fillCurve: List(fillCurve) });
  if (markov) return Arrivals.markov(markov);
  return rate === undefined ? Arrivals.probability({ probability }) : Arrivals.rate({ rate });
}

function toBatch(batch: NonNullable<BufferDefinition['batch']>): Batch {
  if (typeof batch === 'number') return Batch.sizes({ sizes: List([batch]) });
  if (!batch.sizes) return batch.mean === 1 ? Batch.sizes() : Batch.geometric({ mean: batch.mean });
  // Whole-number keys come out of an object in ascending order.
  const weighted = List(Object.entries(batch.sizes)).filter(([, weight]) => weight > 0);
  return Batch.sizes({ sizes: weighted.map(([size]) => Number(size)), weights: weighted.map(([, weight]) => weight) });
}
