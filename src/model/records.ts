import { List, Record, type RecordOf } from 'immutable';
import type { RuleName } from './rule-names.js';

/** When a buffer's batches come. */
export type Arrivals =
  | RecordOf<{ kind: 'probability'; probability: number }>
  | RecordOf<{ kind: 'rate'; rate: number }>
  | RecordOf<{ kind: 'fillCurve'; fillCurve: List<number> }>
  | RecordOf<{ kind: 'markov'; afterQuiet: number; afterOrder: number }>;

export const Arrivals = {
  probability: Record({ kind: 'probability' as const, probability: 0 }),
  rate: Record({ kind: 'rate' as const, rate: 0 }),
  fillCurve: Record({ kind: 'fillCurve' as const, fillCurve: List<number>() }),
  markov: Record({ kind: 'markov' as const, afterQuiet: 0, afterOrder: 0 }),
};

/** The units in a batch. `sizes` ascend and their `weights` are positive; a fixed batch is a single size. */
export type Batch =
  | RecordOf<{ kind: 'sizes'; sizes: List<number>; weights: List<number> }>
  | RecordOf<{ kind: 'geometric'; mean: number }>;

export const Batch = {
  sizes: Record({ kind: 'sizes' as const, sizes: List([1]), weights: List([1]) }),
  geometric: Record({ kind: 'geometric' as const, mean: 1 }),
};

interface BufferFields {
  name: string;
  holdingCost: number;
  /** `Infinity` where unlimited. */
  capacity: number;
  lossCost: number;
  arrivals: Arrivals;
  batch: Batch;
  visitCost: number;
  initialBacklog: number;
  /** `Infinity` where nothing is promised. */
  revisitWithin: number;
  /** `Infinity` where a visit clears all. */
  clearLimit: number;
  /** `Infinity` where there is no due date. */
  dueWithin: number;
  lateCost: number;
  /** `Infinity` where nobody gives up. */
  patience: number;
  changeover: number;
  changeoverCost: number;
  /** The buffers that receive its cleared units, each with its share. */
  sendTo: List<readonly [name: string, share: number]>;
  /** The rate or probability of each slot, repeating from slot 1. `arrivals` holds their mean. Empty where steady. */
  cycle: List<number>;
  description: string;
}

/** One buffer, with its defaults filled in. */
export type Buffer = RecordOf<BufferFields>;

/** A buffer's fields alone. A Record has them, and so has its plain copy, which is far quicker to read. */
export type BufferTraits = Readonly<BufferFields>;

export const Buffer = Record<BufferFields>({
  name: '',
  holdingCost: 0,
  capacity: Infinity,
  lossCost: 0,
  arrivals: Arrivals.probability(),
  batch: Batch.sizes(),
  visitCost: 0,
  initialBacklog: 0,
  revisitWithin: Infinity,
  clearLimit: Infinity,
  dueWithin: Infinity,
  lateCost: 0,
  patience: Infinity,
  changeover: 0,
  changeoverCost: 0,
  sendTo: List(),
  cycle: List(),
  description: '',
});

interface TeamFields {
  name: string;
  /** Its repeating pattern of shifts, from slot 1. */
  servers: List<number>;
  /** The names of the buffers that it may serve. Undefined for all. */
  serves?: List<string>;
}

export type Team = RecordOf<TeamFields>;

export const Team = Record<TeamFields>({ name: '', servers: List([1]), serves: undefined });

interface RunFields {
  horizon?: number;
  warmup?: number | 'auto';
  replications?: number;
  seed?: number;
  rules?: List<RuleName>;
  estimator?: 'sampled' | 'conditional';
  precision?: number;
}

export const Run = Record<RunFields>({
  horizon: undefined,
  warmup: undefined,
  replications: undefined,
  seed: undefined,
  rules: undefined,
  estimator: undefined,
  precision: undefined,
});

export interface ModelFields {
  name: string;
  /** The repeating pattern of shifts, from slot 1. A steady number is a pattern of one. With teams, their sum. */
  servers: List<number>;
  visibility: 'on-visit' | 'always';
  /** In file order, with each `count` spelt out. */
  buffers: List<Buffer>;
  /** The settings that the model itself names. */
  run: RecordOf<RunFields>;
  /** Empty where any server may serve any buffer. */
  teams: List<Team>;
  /** Labels for people: what a slot is, the currency of the costs, and the date of slot 1. */
  slot?: string;
  currency?: string;
  start?: string;
}

/** A checked model, as an Immutable value. Make one with `loadModel` or `buildModel`, and vary it with `changeModel`. */
export type Model = RecordOf<ModelFields>;

export const Model = Record<ModelFields>({
  name: 'model',
  servers: List([1]),
  visibility: 'on-visit',
  buffers: List(),
  run: Run(),
  teams: List(),
  slot: undefined,
  currency: undefined,
  start: undefined,
});

/** The buffers as plain objects, for loops over many of them. */
export const traitsOf = onceFor(({ buffers }: Model): readonly BufferTraits[] =>
  // Field by field, which is several times quicker than toObject.
  buffers.toArray().map((buffer) => ({
    name: buffer.name,
    holdingCost: buffer.holdingCost,
    capacity: buffer.capacity,
    lossCost: buffer.lossCost,
    arrivals: buffer.arrivals,
    batch: buffer.batch,
    visitCost: buffer.visitCost,
    initialBacklog: buffer.initialBacklog,
    revisitWithin: buffer.revisitWithin,
    clearLimit: buffer.clearLimit,
    dueWithin: buffer.dueWithin,
    lateCost: buffer.lateCost,
    patience: buffer.patience,
    changeover: buffer.changeover,
    changeoverCost: buffer.changeoverCost,
    sendTo: buffer.sendTo,
    cycle: buffer.cycle,
    description: buffer.description,
  })),
);

export function meanServers({ servers }: Model): number {
  return servers.reduce((sum, onDuty) => sum + onDuty, 0) / servers.size;
}

/** Caches what `derive` makes of an immutable value, for as long as that value lives. */
export function onceFor<Value extends object, Derived>(derive: (value: Value) => Derived): (value: Value) => Derived {
  const known = new WeakMap<Value, Derived>();
  return (value) => {
    if (!known.has(value)) known.set(value, derive(value));
    return known.get(value) as Derived;
  };
}
