import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { changeModel, compare, InputError, loadModel } from '../../src/index.js';
import { modelJsonSchema } from '../../src/model/schema.js';
import { check } from '../support/arbitraries.js';
import { backorder, example, scratch } from '../support/command.js';

const load = (text, name = 'shop.yaml') => loadModel(join(scratch({ [name]: text }), name));
const faultsOf = (text) =>
  load(text).then(
    () => 'accepted',
    (error) => (error instanceof InputError ? error.message.replace(/^.*shop\.yaml/gm, '') : error),
  );
const PADS = 'name: pads, holdingCost: 2, capacity: 20';
const withPads = (fields) => `servers: 1\nbuffers:\n  - { ${PADS}, ${fields} }\n`;
const FINE = withPads('arrivals: { rate: 1 }');

test('a wrong model exits 2 with every fault, each with its file, line, field, value and remedy, and writes nothing', () => {
  const cwd = scratch({
    'shop.yaml': `servers: 1
buffers:
  - name: pads
    holdingCost: 2
    capacity: 20
    losCost: 3
    arrivals: { probability: 1.2 }
  - name: pads
    holdingCost: 1
    capacity: 1
    batch: 2
    arrivals:
      fillCurve: [0, 0.5, 0.4]
`,
  });
  const { status, stdout, stderr } = backorder(['compare', 'shop.yaml', '--out', 'out'], { cwd });
  expect(stderr.trim().split('\n')).toEqual([
    'shop.yaml:6: buffer "pads" has an unknown field, "losCost". Did you mean lossCost?',
    'shop.yaml:7: buffer "pads": arrivals.probability is 1.2, but must lie between 0 and 1. For several orders a slot, use rate.',
    'shop.yaml:8: buffer "pads": the name "pads" is already used by an earlier buffer. Rename one.',
    'shop.yaml:11: buffer "pads": batch is 2, but would have no effect: with a fillCurve one batch fills the buffer. Remove it.',
    expect.stringMatching(
      /^shop\.yaml:13: buffer "pads": arrivals\.fillCurve\[2\] is 0\.4, but must be at least the 0\.5 before it/,
    ),
  ]);
  expect([status, stdout, readdirSync(cwd)]).toEqual([2, '', ['shop.yaml']]);
});

test.each([
  ['', /^:1: is empty/],
  ['# only a comment\n', /^:1: is empty/],
  ['- 1\n- 2\n', /does not hold a model/],
  ['servers: 1\nbuffers: [\n', /^:\d: cannot be read as YAML or JSON/],
  [`${FINE}servers: 2\n`, /^:4: .*Give each field once/],
  [`${FINE}version: 2\n`, /version is 2, but must be 1/],
  [`${FINE}run: { rules: [./mine.mjs] }\n`, /A model file never runs code/],
  [`${FINE}run: { rules: [costliest] }\n`, /visibility: always/],
  [`${FINE}name: !!js/function "x"\n`, /cannot be read/],
  [withPads('arrivals: { rate: 1, probability: 0.5 }'), /exactly one of/],
  [withPads('arrivals: { rate: .nan }'), /rate is NaN/],
  [withPads('arrivals: { rate: "1,5" }'), /rate is "1,5".*decimal point/],
  [withPads('arrivals: { fillCurve: [0.1, 0.2] }'), /fillCurve\[0\] is 0\.1, but must be 0/],
  [withPads('arrivals: { rate: 1 }, initialBacklog: 21'), /initialBacklog is 21, but the capacity is only 20/],
  [withPads('arrivals: { rate: 1 }, batch: { sizes: { 0: 1, 1.5: 1 } }'), /size "0"[^]*size "1\.5"/],
  [
    withPads('arrivals: { rate: 1 }, lossCost: 3').replace('20', 'unlimited'),
    /lossCost is 3, but would have no effect/,
  ],
  [withPads('batch: 2'), /arrivals is missing/],
  [
    `${withPads('arrivals: { rate: 1 }, count: 2')}  - { name: pads-2, holdingCost: 1, capacity: 1, arrivals: { rate: 1 } }`,
    /"pads-2" is already used/,
  ],
])('%j is refused', async (text, message) => {
  expect(await faultsOf(text)).toMatch(message);
});

test.each([['missing.yaml'], ['.']])('the path %s exits 2, with no stack trace', (path) => {
  const { status, stderr } = backorder(['run', path], { cwd: scratch() });
  expect([status, stderr.trim().split('\n')]).toEqual([2, [expect.stringContaining(`${path}: `)]]);
});

describe('past a limit, a model is refused at once', () => {
  const laughs = [...'bcdefghijk'].map(
    (name, at) => `${name}: &${name} [${new Array(9).fill(`*${'abcdefghij'[at]}`)}]`,
  );
  test.each([
    [
      'count',
      withPads('arrivals: { rate: 1 }, count: 1e9'),
      /count is 1000000000, but must be a whole number from 1 to 500,000/,
    ],
    [
      'buffers',
      `${withPads('arrivals: { rate: 1 }, count: 400000')}  - { ${PADS}s, count: 400000 }`.replace('20s', '1'),
      /more than 500,000 buffers/,
    ],
    ['capacity', FINE.replace('20', '1e13'), /capacity is 10000000000000/],
    ['batch', withPads('arrivals: { rate: 1 }, batch: 1e10'), /batch is 10000000000/],
    ['aliases', ['a: &a [1, 2, 3]', ...laughs].join('\n'), /more than 5,000,000 values/],
    ['an alias of itself', 'a: &a [*a]', /values|cannot be read/],
    ['nesting', `a: ${'['.repeat(100_000)}`, /20 levels/],
    ['file size', Buffer.alloc(65 * 2 ** 20, '#'), /larger than the limit of 64 MB/],
  ])('%s', (_, text, message) => {
    const env = { ...process.env, NODE_OPTIONS: '--max-old-space-size=300' };
    const { status, stderr } = backorder(['run', 'shop.yaml'], {
      cwd: scratch({ 'shop.yaml': text }),
      env,
      timeout: 60_000,
    });
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});

test('names stay as typed, in YAML and in JSON', async () => {
  const names = ['007', '1.10', '12E3', 'true', '0x1F', '2024-01-01', '__proto__'];
  const text = `servers: 1\ndefaults: { holdingCost: 1, capacity: 1, arrivals: { rate: 1 } }\nbuffers:\n${names.map((name) => `  - name: ${name}\n`).join('')}`;
  expect((await load(text)).buffers.map(({ name }) => name).toArray()).toEqual(names);
  const json = await load(
    '{"servers":1,"buffers":[{"name":1.10,"holdingCost":1,"capacity":1,"arrivals":{"rate":1}}]}',
    'my shop.json',
  );
  expect([json.name, json.buffers.first().name]).toEqual(['my shop', '1.10']);
});

test('defaults apply only where they have a meaning, and merge keys work', async () => {
  const { buffers } = await load(`servers: 1
defaults: { lossCost: 5, batch: 2, holdingCost: 1 }
buffers:
  - &plain { name: plain, count: 2, capacity: 9, arrivals: { rate: 1 } }
  - { <<: *plain, name: open, count: 1, capacity: unlimited }
  - { name: curve, capacity: 1, arrivals: { fillCurve: [0, 1] } }`);
  expect(buffers.map(({ name, lossCost }) => `${name} ${lossCost}`).toArray()).toEqual([
    'plain-1 5',
    'plain-2 5',
    'open 0',
    'curve 0',
  ]);
});

test('a path reaches all buffers, one by name, or one copy of a count', async () => {
  const model = await loadModel(example('peer-to-peer.yaml'));
  const changed = changeModel(model, {
    'buffers[*].visitCost': 1,
    'buffers["live stream-2"].visitCost': 3,
    'buffers["file swarm"].visitCost': 2,
  });
  expect(changed.buffers.map(({ visitCost }) => visitCost).toArray()).toEqual([1, 3, 2, 2, 2, 1, 1, 1, 1, 1]);
  expect(model.buffers.first().visitCost).toBe(0);
  expect(() => changeModel(model, { 'defaults.holdingCost': 1 })).toThrow(/changes nothing/);
  expect(() => changeModel(model, { 'buffers[*].capcity': 1 })).toThrow(/Did you mean capacity/);
});

test('the shipped JSON Schema is the one that the checks define', async () => {
  // After a change of the schema, rewrite it with: npx vitest run test/model --update
  await expect(`${JSON.stringify(modelJsonSchema(), null, 2)}\n`).toMatchFileSnapshot(example('model.schema.json'));
});

const EXAMPLES = readdirSync(example('')).filter((name) => name.endsWith('.yaml'));

test('a mutated model gives a result or an input error, and never a NaN', async () => {
  const junk = [
    '',
    '0',
    '-1',
    '1e400',
    '.nan',
    '1e-320',
    '0.5',
    '1',
    '7',
    'null',
    '[]',
    '{}',
    '"',
    '*x',
    '&x',
    '<<',
    '\t',
    '\n',
    ': ',
    '#',
    '\0',
    'unlimited',
    '__proto__',
  ];
  const edit = fc.record({ at: fc.nat(), text: fc.constantFrom(...junk), isNumber: fc.boolean() });
  const outcomes = { ran: 0, refused: 0 };
  await check(
    fc.asyncProperty(
      fc.constantFrom(...EXAMPLES),
      fc.array(edit, { minLength: 1, maxLength: 3 }),
      async (name, edits) => {
        const tokens = readFileSync(example(name), 'utf8')
          .replace(/#.*/g, '')
          .split(/([\w.]+|[^\w\s])/);
        const numbers = [...tokens.keys()].filter((at) => /^\d/.test(tokens[at]));
        for (const { at, text, isNumber } of edits)
          tokens[isNumber ? numbers[at % numbers.length] : at % tokens.length] = text;
        try {
          const { summary } = await compare(await load(tokens.join('')), { horizon: 20, replications: 2 });
          expect(summary.flatMap(Object.values).filter(Number.isNaN)).toEqual([]);
          outcomes.ran++;
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          outcomes.refused++;
        }
      },
    ),
    800,
  );
  expect(Math.min(outcomes.ran, outcomes.refused)).toBeGreaterThan(30);
});
