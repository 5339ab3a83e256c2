import { buildModel, knownOrigin, type Origin } from './build.js';
import { InputError } from '../input/input-error.js';
import { Record } from 'immutable';
import { onceFor, type Arrivals, type Batch, type Buffer, type Model } from './records.js';
import type { BufferDefinition, ModelDefinition } from './schema.js';

/** What a model was made from. A record that was altered with Immutable's own methods is written out and checked anew. */
export const originOf = (model: Model): Origin => {
  if (Record.isRecord(model)) return knownOrigin(model) ?? rebuilt(model);
  throw new InputError('This is not a model. Make one with buildModel(definition), or with await loadModel(file).');
};

const rebuilt = onceFor((model: Model): Origin => knownOrigin(buildModel(toDefinition(model)))!);

function toDefinition({ name, servers, visibility, buffers, run }: Model): ModelDefinition {
  return {
    name,
    servers: typeof servers === 'number' ? servers : servers.toArray(),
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
