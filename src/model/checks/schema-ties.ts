// What cross-checks.ts demands across fields, as far as JSON Schema can say it. docs/limits.md lists what it cannot.
import { CONTENT_RULES } from '../rule-names.js';

const has = (field: string, schema: object = {}): object => ({ required: [field], properties: { [field]: schema } });
const eachBuffer = (items: object): object => ({ properties: { buffers: { items } } });
const inDefaults = (field: string): object => has('defaults', { required: [field] });

const routes = { anyOf: [inDefaults('sendTo'), has('buffers', { contains: { required: ['sendTo'] } })] };

export const SCHEMA_TIES: readonly object[] = [
  { oneOf: [{ required: ['servers'] }, { required: ['teams'] }] },
  ...['holdingCost', 'capacity'].map((field) => ({ if: inDefaults(field), else: eachBuffer({ required: [field] }) })),
  { if: { anyOf: [inDefaults('arrivals'), routes] }, else: eachBuffer({ required: ['arrivals'] }) },
  {
    if: inDefaults('dueWithin'),
    else: eachBuffer({ if: has('lateCost', { exclusiveMinimum: 0 }), then: { required: ['dueWithin'] } }),
  },
  {
    if: has('run', has('rules', { contains: { enum: CONTENT_RULES } })),
    then: has('visibility', { const: 'always' }),
  },
];
