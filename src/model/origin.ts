import { List, Record } from 'immutable';
import { InputError } from '../input/input-error.js';
import { buildModel, knownOrigin, type Origin } from './build.js';
import { onceFor, type Arrivals, type Batch, type Buffer, type Model } from './records.js';
import type { BufferDefinition, ModelDefinition } from './schema.js';

/** What a caller gave as a model. A record that was altered with Immutable's own methods is written out and checked anew. */
export function trusted(model: Model): Model {
  if (Record.isRecord(model)) return knownOrigin(model) ? model : rebuilt(model);
  throw new InputError('This is not a model. Make one with buildModel(definition), or with await loadModel(file).');
}

/** What a model was made from. */
export function originOf(model: Model): Origin {
  return knownOrigin(trusted(model))!;
}

const rebuilt = onceFor((model: Model): Model => buildModel(toDefinition(model)));

function toDefinition({ name, servers, visibility, buffers, run }: Model): ModelDefinition {
  return {
    name,
    servers: List.isList(servers) ? servers.toArray() : servers,
    visibility,
    buffers: buffers.toArray().map(toEntry),
    run: { ...run.toObject(), rules: run.rules?.toArray() },
  };
}

function toEntry(buffer: Buffer): BufferDefinition {
  return {
    ...buffer.toObject(),
    capacity: buffer.capacity === Infinity ? 'unlimited' : buffer.capacity,
    arrivals: arrivalsEntry(buffer.arrivals),
    batch: buffer.arrivals.kind === 'fillCurve' ? undefined : batchEntry(buffer.batch),
    revisitWithin: buffer.revisitWithin === Infinity ? undefined : buffer.revisitWithin,
  };
}

function arrivalsEntry(arrivals: Arrivals): BufferDefinition['arrivals'] {
  const { kind, ...values } = arrivals.toJS();
  return (kind === 'markov' ? { markov: values } : values) as BufferDefinition['arrivals'];
}

function batchEntry(batch: Batch): BufferDefinition['batch'] {
  return batch.kind === 'geometric'
    ? { mean: batch.mean }
    : { sizes: Object.fromEntries(batch.sizes.zip(batch.weights)) };
}
