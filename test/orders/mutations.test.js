// Whatever is done to a sheet or a log, reading it gives a sound result or an InputError.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fit, InputError, loadModel, next, replay } from '../../src/index.js';
import { saved, STYLE, workbookParts, zipped } from '../input/files.js';

const RUNS = Number(process.env.MUTATIONS ?? 150);
const sample = (name) => readFileSync(new URL(`../../models/${name}`, import.meta.url), 'latin1');

// prettier-ignore
const PIECES = [
  '', ',', ';', '\t', '"', '\n', '\r', '\0', '\xff\xfe', '\xe9', '-', '.', '%', ':', '<', '>', '0', '1', '-1', '1,5', '1.250',
  '1e308', '1e-320', '99999999999999999999', 'NaN', 'Infinity', '__proto__', 'constructor', 'Total', 'sep=;\n', 'date', 'qty',
  '9999-12-31', '0000-01-01', '01/02/03', '31/12/1999', 'Jan-98', '2024-W53', 'Q1 2024', '45356', '23:59', 'Week 2', 'unlimited',
];
const edit = fc.record({
  kind: fc.constantFrom('splice', 'cell', 'column', 'drop line', 'copy line', 'cut'),
  at: fc.noBias(fc.nat(1e6)),
  length: fc.nat(4),
  piece: fc.constantFrom(...PIECES),
});
const edits = fc.oneof(fc.tuple(edit), fc.array(edit, { minLength: 2, maxLength: 4 }));

function mutate(text, { kind, at, length, piece }) {
  const place = at % (text.length + 1);
  if (kind === 'splice') return text.slice(0, place) + piece + text.slice(place + length);
  if (kind === 'cut') return text.slice(0, place);
  const rows = text.split('\n').map((line) => line.split(','));
  const row = at % rows.length;
  if (kind === 'drop line') rows.splice(row, 1);
  if (kind === 'copy line') rows.splice(length, 0, rows[row]);
  if (kind === 'cell') rows[row][length] = piece;
  if (kind === 'column') for (const cells of rows.slice(1)) cells[length] = piece;
  return rows.map(String).join('\n');
}

/** Both outcomes must be common, or the mutations test little. */
async function holdsFor(files, read, runs = RUNS) {
  const outcomes = { read: 0, refused: 0 };
  const property = fc.asyncProperty(files, async (bytes) => {
    try {
      await read(saved(bytes));
      outcomes.read++;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.message).not.toMatch(/undefined|\[object|Invalid DateTime|[^\P{Cc}\n]/u);
      outcomes.refused++;
    }
  });
  await fc.assert(property, { seed: 8, numRuns: runs });
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(runs / 25);
}

const mutated = (text) => edits.map((all) => Buffer.from(all.reduce(mutate, text), 'latin1'));

function expectNoNaN(result) {
  expect(JSON.stringify(result, (_, value) => (Number.isNaN(value) ? 'not a number' : value))).not.toMatch(
    'not a number',
  );
}

async function fitsSoundly(file, options) {
  const result = await fit(file, options);
  for (const { buffer, holding_cost, ...counts } of result.rows) {
    expect(buffer).not.toBe('');
    expect(holding_cost).toBeGreaterThanOrEqual(0);
    expect(Object.values(counts).every((value) => value > 0 && value < Infinity)).toBe(true);
    expect(counts.active_slots).toBeLessThanOrEqual(counts.slots);
  }
  expect(result.notices.join()).not.toMatch(/undefined|Invalid DateTime/);
  expect((await loadModel(saved(result.toYaml(), 'model.yaml'))).equals(result.model)).toBe(true);
}

test.each([
  ['a long log', sample('orders.csv').split('\n').slice(0, 9).join('\n')],
  ['a log by the hour', 'date,time,item,qty\n13/01/24,08:00,a,1\n14/01/24,09:30,b,2\n', { slot: 'hour' }],
  ['periods across the top', 'Part,Price,Jan-98,Feb-98,Mar-98\na,2.5,0,1,2\nb,3,4,,0\nc,1,1,1,1\n'],
  ['numbered periods', 'Part,Week 1,Week 2,Week 3\na,0,1,2\nb,4,,0\n'],
  ['items across the top', 'Date,a,b,c\n2024-01-01,1,0,2\n2024-01-08,0,3,1\n2024-01-15,1,1,1\n'],
])('mutations of %s', (_, text, options) => holdsFor(mutated(text), (file) => fitsSoundly(file, options)));

test('mutations of a sheet of buffers', () =>
  holdsFor(mutated(sample('items.csv')), async (file) => {
    const model = await loadModel(file, { servers: 1 });
    expectNoNaN(model);
  }));

test.each(['on-visit', 'always'])('mutations of a state sheet, with visibility %s', async (visibility) => {
  const model = await loadModel(saved(sample('items.csv')), { servers: 2, set: { visibility } });
  await holdsFor(mutated(sample('state.csv')), async (file) => expectNoNaN(await next(model, file)));
});

test('mutations of a log that is replayed', () =>
  holdsFor(mutated('date,item,qty,price\n2024-01-01,a,1,2\n2024-01-02,b,3,4\n2024-01-09,a,2,2\n'), async (file) =>
    expectNoNaN((await replay(file, { servers: 1, visibility: 'always' })).summary),
  ));

test('mutations of a workbook, inside its parts and in its packed bytes', () => {
  const parts = workbookParts({
    A: [['Date', 'SKU', 'Qty'], ...[1, 2, 3].map((n) => [{ style: STYLE.date, value: 45350 + n }, 'a', n])],
  });
  const splice = (text, change) => mutate(text, { ...change, kind: 'splice' });
  const inside = fc
    .tuple(fc.constantFrom(...Object.keys(parts)), edit)
    .map(([name, change]) => zipped({ ...parts, [name]: splice(parts[name], change) }));
  const packed = edit.map((change) =>
    Buffer.from(splice(zipped(parts).toString('latin1'), { ...change, length: change.piece.length }), 'latin1'),
  );
  return holdsFor(fc.oneof(inside, packed), fitsSoundly);
});
