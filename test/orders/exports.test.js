// Small synthetic exports, one for each kind of fault, with the right reading of each in expected.json.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { fit, indexTable, isWarning, loadModel } from '../../src/index.js';

const path = (name) => fileURLToPath(new URL(`../fixtures/exports/${name}`, import.meta.url));
const CASES = JSON.parse(readFileSync(path('expected.json'), 'utf8'));
const column = (rows, name) => Object.fromEntries(rows.map((row) => [row.buffer, row[name]]));

test.each(CASES.filter(({ command }) => command[0] === 'fit'))('$file: $about', async (expected) => {
  const [, file, flag, value] = expected.command;
  const { rows, notices } = await fit(path(file), flag ? { [flag.slice(2)]: value } : {});
  if (expected.units) expect(column(rows, 'units')).toEqual(expected.units);
  if (expected.holding_cost) expect(column(rows, 'holding_cost')).toEqual(expected.holding_cost);
  if (expected.slots) expect(rows[0].slots).toBe(expected.slots);
  const warnings = notices.filter(isWarning).join('\n').replaceAll(path(file), '').toLowerCase();
  for (const word of expected.says ?? []) expect(warnings).toContain(word.toLowerCase());
  if (!expected.says) expect(warnings).toBe('');
});

test('a plain number under a header in percent is a percentage, however small', async () => {
  const { full_probability_at_age_1: expected } = CASES.find(({ file }) => file === 'percent.xlsx');
  const { rows } = await indexTable(await loadModel(path('percent.xlsx'), { set: { servers: 1 } }), { ages: 1 });
  expect(rows.find(({ age }) => age === 1).full_probability).toBeCloseTo(expected, 12);
});
