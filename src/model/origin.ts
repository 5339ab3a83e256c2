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

function toDefinition(model: Model): ModelDefinition {
  const { name, servers, teams, visibility, buffers, run, slot, currency, start } = model;
  const staffing = teams.isEmpty()
    ? { servers: List.isList(servers) ? servers.toArray() : servers }
    : { teams: teams.toJS() as ModelDefinition['teams'] };
  return {
    name,
    ...staffing,
    visibility,
    slot,
    currency,
    start,
    buffers: buffers.toArray().map(toEntry),
    run: { ...run.toObject(), rules: run.rules?.toArray() },
  };
}

function toEntry(buffer: Buffer): BufferDefinition {
  const { cycle, sendTo, ...fields } = buffer.toObject();
  const finite = (value: number): number | undefined => (value === Infinity ? undefined : value);
  return {
    ...fields,
    capacity: finite(buffer.capacity) ?? 'unlimited',
    arrivals: arrivalsEntry(buffer.arrivals, cycle),
    batch: buffer.arrivals.kind === 'fillCurve' ? undefined : batchEntry(buffer.batch),
    revisitWithin: finite(buffer.revisitWithin),
    clearLimit: finite(buffer.clearLimit),
    dueWithin: finite(buffer.dueWithin),
    lateCost: buffer.lateCost || undefined,
    patience: finite(buffer.patience),
    changeover: buffer.changeover || undefined,
    changeoverCost: buffer.changeoverCost || undefined,
    sendTo: sendTo.isEmpty() ? undefined : Object.fromEntries(sendTo),
    description: buffer.description || undefined,
  };
}

function arrivalsEntry(arrivals: Arrivals, cycle: Buffer['cycle']): BufferDefinition['arrivals'] {
  const { kind, ...values } = arrivals.toJS();
  if (!cycle.isEmpty()) return { [kind]: cycle.toArray() };
  return (kind === 'markov' ? { markov: values } : values) as BufferDefinition['arrivals'];
}

function batchEntry(batch: Batch): BufferDefinition['batch'] {
  return batch.kind === 'geometric'
    ? { mean: batch.mean }
    : { sizes: Object.fromEntries(batch.sizes.zip(batch.weights)) };
}
