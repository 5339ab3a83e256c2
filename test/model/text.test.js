import fc from 'fast-check';
import { dump } from 'js-yaml';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/input/input-error.js';
import { countValues } from '../../src/model/text/count-values.js';
import { check } from '../support/arbitraries.js';
import { column, faultsOf, load } from './load.js';

const FINE = 'servers: 1\nbuffers:\n  - name: pads\n    holdingCost: 2\n    capacity: 20\n    arrivals: { rate: 1 }\n';
const NBSP = '\u00a0';

describe('a pasted model', () => {
  test.each([
    [`\`\`\`yaml\n${FINE}\`\`\`\n`, ':1: has a Markdown fence'],
    [`Here it is:\n\n  \`\`\`\n${FINE}\`\`\``, ':3: has a Markdown fence'],
    [`${FINE}\`\`\`\n`, ':7: has a Markdown fence'],
    [`~~~\n${FINE}~~~`, 'Remove the ~~~ lines'],
    [FINE.replace(/^ +/gm, (spaces) => NBSP.repeat(spaces.length)), ':3: has no-break spaces (U+00A0)'],
    [FINE.replaceAll('  ', `${NBSP} `), ':3: has no-break spaces'],
    [FINE.replaceAll(' ', NBSP), ':1: has no-break spaces'],
    [FINE.replace('capacity: ', `capacity:${NBSP}`), ':5: has no-break spaces'],
    [FINE.replace('20', `20${NBSP}`), ':5: has no-break spaces'],
    [FINE.replace('{ rate', '{\u2003rate'), ':6: has special spaces (U+2003)'],
  ])('%# is refused with its cause', async (text, message) => expect(await faultsOf(text)).toMatch(message));

  test('may have no-break spaces in its names and comments, which are then not blamed', async () => {
    const text = FINE.replace('pads', `pads${NBSP}XL # prix:${NBSP}2,${NBSP}`);
    expect(column(await load(text), 'name')).toEqual([`pads${NBSP}XL`]);
    expect(await faultsOf(text.replace('20', '0'))).toMatch(':5: buffer "pads\u00a0XL": capacity is 0');
  });
});

test('values are counted exactly without parsing, in JSON and in YAML', () => {
  const size = (value) =>
    (value && typeof value === 'object' ? Object.values(value).map(size) : []).reduce((a, b) => a + b, 1);
  const marks = fc.string({ unit: fc.constantFrom(...'a1 ,:-#[]{}"\'\\'), maxLength: 6 });
  const data = fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 3 }, fc.integer(), marks, fc.array(tie('value')), fc.dictionary(marks, tie('value'))),
  })).value;
  check(
    fc.property(data, (value) => {
      for (const indent of [0, 2]) expect(countValues(JSON.stringify(value, null, indent), Infinity)).toBe(size(value));
    }),
    300,
  );
  const model = { servers: [1, 2], buffers: [{ name: 'a, b: c', batch: { sizes: { 1: 2, 3: 4 } } }, { name: '5" x' }] };
  for (const flowLevel of [-1, 0, 2])
    expect(countValues(`# a, b: [c\n${dump(model, { flowLevel })}`, Infinity)).toBe(size(model));
});

describe('a long JSON file reads as a short one does', () => {
  const json = (first) =>
    `{"servers": 1,${' '.repeat(1e6)}\n"defaults": {"capacity": 1, "arrivals": {"rate": 1}},\n"buffers": [{${first}}]}`;

  test.each([
    ['"name": "a", "holdingCost": 1', 'a'],
    ['"name": 1.10, "holdingCost": 1', '1.10'],
  ])('%s', async (first, name) => expect(column(await load(json(first)), 'name')).toEqual([name]));

  test.each([
    ['"name": "a", "holdingCost": 1, "holdingCost": 2', /:3: .*Give each field once/],
    ['"name": "a", "holdingCost": -1', ':3: buffer "a": holdingCost is -1'],
  ])('%s', async (first, message) => expect(await faultsOf(json(first))).toMatch(message));
});

describe('one fault in many places', () => {
  const sheet = (rows) => faultsOf(['name,holdingCost,capacity,rate', ...rows], { servers: 1 }, 'items.csv');

  test('is told once, with its count, and the others beside it', async () => {
    const rows = Array.from({ length: 1500 }, (_, at) => `part ${at},${at === 700 ? -1 : 1},${-at},1`);
    expect((await sheet(rows)).split('\n')).toEqual([
      expect.stringMatching(
        /^items.csv:2: buffer "part 0": capacity is 0, .* \(1,500 such faults, on lines 2, 3, 4, 5, 6 and 1,495 more\.\)$/,
      ),
      expect.stringMatching(/^items.csv:702: buffer "part 700": holdingCost is -1, .*2\.5\.$/),
    ]);
  });

  test('is told for each of a few', async () => {
    expect((await sheet(['a,1,0,1', 'b,1,0,1'])).split('\n')).toHaveLength(2);
  });

  test('does not take in other unknown fields, and stays whole in the list of faults', () => {
    const unknown = [...'abcde'].map((field) => ({ line: 1, message: `buffer "x" has an unknown field, "${field}".` }));
    const wrong = [...'abcde'].map((value, line) => ({ line, message: `buffer "${value}": count is "${value}".` }));
    const { message, faults } = new InputError([...unknown, ...wrong]);
    expect([message.split('\n').length, faults.length]).toEqual([6, 10]);
  });
});
