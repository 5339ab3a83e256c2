// A change detector, not a test of correctness: seeded figures are promised to stay as release 1.0 gave them.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { traceOf } from '../../src/experiment/trace.js';
import * as library from '../../src/index.js';
import { CASES, digests } from './cases.js';

const { columns, cases } = JSON.parse(readFileSync(new URL('figures.json', import.meta.url), 'utf8'));

test.each(Object.keys(cases))('%s gives the released figures', async (name) => {
  const tables = await CASES[name](library, traceOf);
  expect(digests(tables, columns[name] ?? columns.model)).toEqual(cases[name]);
});
