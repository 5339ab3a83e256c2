// A change detector: it says that reports/ shows today's product, not that the product is right.
import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { expect, test } from 'vitest';
import { reportFiles } from '../../reports/make/files.js';
import { ROOT } from '../support/command.js';

// Releases of Node may differ in the last bits of a power or a logarithm.
const toNineDigits = (text) => text.replace(/\d+\.\d{9,}/g, (number) => Number(number).toPrecision(9));

test('reports/ holds what `npm run reports` writes, and nothing else', async () => {
  const folder = join(ROOT, 'reports');
  const fresh = await reportFiles();
  const committed = readdirSync(folder, { recursive: true })
    .map((path) => path.replaceAll(sep, '/'))
    .filter((path) => /\.(html|csv|json|svg)$/.test(path));
  expect(committed.sort()).toEqual(Object.keys(fresh).sort());
  const stale = committed.filter(
    (path) => toNineDigits(readFileSync(join(folder, path), 'utf8')) !== toNineDigits(fresh[path]),
  );
  expect(stale, 'Out of date. Run: npm run reports').toEqual([]);
});
