// The JSON Schema that editors use, held against the loader by an independent validator.
import { readdirSync, readFileSync } from 'node:fs';
import Ajv from 'ajv';
import fc from 'fast-check';
import { load as parseYaml } from 'js-yaml';
import { expect, test } from 'vitest';
import { InputError } from '../../src/input/input-error.js';
import { checkedModel } from '../../src/model/build.js';
import { parseDocument } from '../../src/model/text/document.js';
import { modelJsonSchema } from '../../src/model/schema.js';
import { check } from '../support/arbitraries.js';
import { example } from '../support/command.js';

const validate = new Ajv().compile(modelJsonSchema());

/** The faults that only the loader finds, as docs/limits.md lists them. */
const LOADER_ONLY = [
  /is already used by an earlier buffer|an earlier team has that name/,
  /no buffer has that name|no team serves|arrivals is missing/,
  /shares that add up to|a loop with no way out|sendTo sends units to/,
  /would have no effect|a fillCurve needs a buffer that can fill/,
  /a curve never falls|but the capacity is only|between visits \(revisitWithin\) need/,
  /names \w+day twice|weekdays need slots of a day|there is no such date/,
  /takes the model to more than|with each count spelt out|repeat together only after/,
  /buffers names a sheet/,
];

function loaderFaults(data) {
  try {
    checkedModel(parseDocument(JSON.stringify(data), 'model.json').data);
    return [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.faults.map(({ message }) => message);
  }
}

const MODELS = [
  {
    version: 1,
    name: 'plain',
    servers: [2, 0],
    visibility: 'always',
    defaults: { holdingCost: 1, capacity: 9 },
    buffers: [
      { name: 'a', count: 2, lossCost: 1, arrivals: { probability: 0.5 }, batch: { sizes: { 1: 2, 3: 1 } } },
      { name: 'b', arrivals: { fillCurve: [0, 0.5, 1] }, visitCost: 1, revisitWithin: 7 },
      { name: 'c', arrivals: { markov: { afterQuiet: 0, afterOrder: 0.5 } }, batch: { mean: 2 }, initialBacklog: 1 },
    ],
    run: { horizon: 7, warmup: 'auto', replications: 2, seed: 0, rules: ['whittle', 'costliest'], precision: 0.5 },
  },
  {
    teams: [
      { name: 'x', servers: { 'mon-fri': 2 } },
      { name: 'y', servers: 1, serves: ['b'] },
    ],
    slot: 'day',
    currency: 'EUR',
    start: '2026-03-02',
    buffers: [
      {
        name: 'a',
        holdingCost: 1,
        capacity: 'unlimited',
        arrivals: { rate: { sat: 1 } },
        sendTo: { b: 0.5 },
        patience: 2,
      },
      {
        name: 'b',
        holdingCost: 1,
        capacity: 9,
        clearLimit: 2,
        dueWithin: 2,
        lateCost: 1,
        changeover: 1,
        description: 'B',
      },
    ],
  },
];

const containers = (value) =>
  typeof value === 'object' && value !== null ? [value, ...Object.values(value).flatMap(containers)] : [];
const ALL = containers(MODELS);
const KEYS = [...new Set(ALL.flatMap(Object.keys)), 'batch', 'changeoverCost', 'estimator', 'Sat', '01', '1.5', 'odd'];
const ODD = [undefined, null, true, -1, 0, 0.5, 1, 2.5, 1001, 1e9 + 1, 1e16, '', ' ', '7', '2026-02-30', [], {}, [0]];
const VALUES = [...ODD, 'x'.repeat(1001), '😀'.repeat(600), ...ALL.flatMap(Object.values)];

test('the schema takes whatever the loader takes, and refuses all else but the faults that are listed', () => {
  const key = fc.oneof({ weight: 3, arbitrary: fc.nat() }, { weight: 1, arbitrary: fc.constantFrom(...KEYS) });
  const edit = fc.tuple(fc.nat(), key, fc.oneof(fc.constantFrom(...ODD), fc.constantFrom(...VALUES)));
  const outcomes = { taken: 0, refused: 0, byLoaderOnly: 0 };
  check(
    fc.property(fc.constantFrom(...MODELS), fc.array(edit, { minLength: 1, maxLength: 2 }), (model, edits) => {
      let data = structuredClone(model);
      for (const [place, key, value] of edits) {
        const holder = containers(data)[place % containers(data).length];
        const own = Object.keys(holder);
        holder[typeof key === 'number' ? own[key % own.length] : key] = structuredClone(value);
        data = JSON.parse(JSON.stringify(data));
      }
      const faults = loaderFaults(data);
      if (!validate(data)) {
        expect(faults, JSON.stringify(validate.errors)).not.toEqual([]);
        outcomes.refused++;
      } else {
        expect(faults.filter((fault) => !LOADER_ONLY.some((known) => known.test(fault)))).toEqual([]);
        outcomes[faults.length > 0 ? 'byLoaderOnly' : 'taken']++;
      }
    }),
    4000,
  );
  expect(Math.min(...Object.values(outcomes))).toBeGreaterThan(30);
});

test.each(readdirSync(example('')).filter((name) => name.endsWith('.yaml')))('the schema takes %s', (name) => {
  expect([validate(parseYaml(readFileSync(example(name), 'utf8'))), validate.errors]).toEqual([true, null]);
});
