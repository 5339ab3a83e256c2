// The limits of docs/limits.md, at their edges.
import { describe, expect, test } from 'vitest';
import { buildModel } from '../../src/model/build.js';
import { whyTooLarge } from '../../src/model/text/document.js';
import { column, faultsOf, load } from './load.js';

const entry = { name: 'a', holdingCost: 1, capacity: 1e12, arrivals: { rate: 1 } };
const withBuffer = (fields) => ({ servers: 1, buffers: [{ ...entry, ...fields }] });
const list = (length, value) => Array.from({ length }, (_, at) => value ?? at / length);

test.each([
  ['a name', 1000, (size) => withBuffer({ name: 'x'.repeat(size) })],
  ['a description', 1000, (size) => withBuffer({ description: 'x'.repeat(size) })],
  ['servers', 1e6, (servers) => ({ servers, buffers: [entry] })],
  ['shifts', 1e4, (size) => ({ servers: list(size, 1), buffers: [entry] })],
  ['teams', 100, (size) => ({ teams: list(size).map((name) => ({ name: `${name}`, servers: 1 })), buffers: [entry] })],
  ['a cycle', 1e4, (size) => withBuffer({ arrivals: { rate: list(size) } })],
  ['a fill curve', 1e5, (size) => withBuffer({ arrivals: { fillCurve: list(size) } })],
  ['rate', 1e6, (rate) => withBuffer({ arrivals: { rate } })],
  ['a mean batch', 1e9, (mean) => withBuffer({ batch: { mean } })],
  ['a batch size', 1e9, (size) => withBuffer({ batch: { sizes: { [size]: 1 } } })],
  ...Object.entries({ capacity: 1e12, initialBacklog: 1e12, clearLimit: 1e12, batch: 1e9, holdingCost: 1e15 })
    .concat(Object.entries({ changeover: 1000, dueWithin: 2e9, patience: 2e9 }))
    .map(([field, most]) => [field, most, (value) => withBuffer({ [field]: value })]),
])('%s may reach %d, and no further', (_, most, definition) => {
  expect(buildModel(definition(most)).buffers.size).toBe(1);
  expect(() => buildModel(definition(most + 1))).toThrow(/, but .*must /);
});

test('150,000 wrong entries, or values of one list, are told in a line', () => {
  const buffers = list(150_000).map((name) => ({ ...entry, name: `${name}`, holdingCost: -1 }));
  expect(() => buildModel({ servers: 1, buffers })).toThrow(/^buffer "0": holdingCost is -1, .*\(150,000 buffers .*$/);
  const teams = [{ name: 'all', servers: -1, serves: list(150_000, 2) }];
  expect(() => buildModel({ teams, buffers: [entry] })).toThrow(
    /^.*serves is a list of 150,000, but too many of its values are wrong.*\n.*servers is -1.*$/,
  );
});

test('a text with too many values is refused before it is parsed, and is known not to be worth writing', async () => {
  const text = (values) => `servers: [${'1,'.repeat(values - 3)}1]`;
  expect(whyTooLarge(text(5e6))).toBeUndefined();
  expect(whyTooLarge(text(5e6 + 1))).toMatch('5,000,000 values');
  // The parser would have stopped at the first line.
  expect(await faultsOf(`@\n${text(5e6 + 1)}`)).toMatch('holds more than 5,000,000 values');
});

test('a run.json may be larger than a model file', async () => {
  const padded = (record) => `${JSON.stringify({ record, ...withBuffer({}) }, null, 2)}${' '.repeat(64e6)}`;
  expect(column(await load(padded({ program: 'backorder-sim' }), {}, 'run.json'), 'name')).toEqual(['a']);
  expect(await faultsOf(padded({}), {}, 'run.json')).toMatch('larger than the limit of 64 MB');
});

describe('a long YAML file, which is parsed in parts', () => {
  const names = list(3000).map((_, at) => `00${at}`);
  /** Entry i is on lines 5 + 2i and 6 + 2i. */
  const text = (indent = '  ') =>
    `defaults: &usual { capacity: 1, arrivals: { rate: 1 } }\nbuffers: # all\n\n# of them\n${names
      .map((name) => `${indent}- name: ${name} # ${'x'.repeat(400)}\n${indent}  holdingCost: 1\n`)
      .join('')}servers: 2\n`;
  const changed = (position, fields) =>
    text().replace(new RegExp(`(00${position} .*\\n +)holdingCost: 1`), `$1${fields}`);

  test.each([
    ['indented', text()],
    ['not indented', text('')],
    ['with CRLF', text().replaceAll('\n', '\r\n')],
    ['with an alias', changed(2500, '<<: *usual\n    holdingCost: 1')],
  ])('reads whole: %s', async (_, source) => {
    const model = await load(source);
    expect([column(model, 'name'), model.servers.first()]).toEqual([names, 2]);
  });

  test.each([
    [changed(2500, 'holdingCost: -1'), ':5006: buffer "002500": holdingCost is -1'],
    [changed(2500, 'holdingCost: 1\n    holdingCost: 2'), /:5007: .*Give each field once/],
    [text().replace('servers: 2', 'servers: -2'), ':6005: servers is -2'],
  ])('has the line of fault %#', async (source, message) => expect(await faultsOf(source)).toMatch(message));
});
