import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, onTestFinished, test } from 'vitest';
import { joinedRows, lazyRows, provideRows, rowsIn } from '../../src/experiment/lazy-rows.js';
import { buildModel, sweep, writeReport } from '../../src/index.js';

test('joined rows give every slice of the whole', () => {
  const joined = joinedRows([[0, 1], [], lazyRows(3, (at) => 2 + at), [5]]);
  for (let from = 0; from <= 6; from++)
    for (let to = from; to <= 8; to++) expect(joined.slice(from, to)).toEqual([0, 1, 2, 3, 4, 5].slice(from, to));
});

test('a long table is built only when it is asked for, and once', () => {
  let made = 0;
  const result = { rows: [] };
  provideRows(
    result,
    'rows',
    lazyRows(20_000, (at) => ({ at, order: made++ })),
  );
  expect(rowsIn(result, 'rows').slice(7, 8)).toEqual([{ at: 7, order: 0 }]);
  expect({ ...result }.rows).toHaveLength(20_000);
  expect(rowsIn(result, 'rows')).toBe(result.rows);
  expect(made).toBe(20_001);
});

test('a long sweep writes each replication once, in order, and they average to the summary', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'backorder-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const buffers = [{ name: 'item', count: 3, holdingCost: 1, capacity: 1, arrivals: { probability: 0.3 } }];
  const options = { vary: { servers: [1, 2] }, rules: ['random'], horizon: 5, replications: 5001, threads: 1 };
  const result = await sweep(buildModel({ servers: 1, buffers }), options);
  await writeReport(result, folder);
  const rows = parse(readFileSync(join(folder, 'replications.csv')), { columns: true });
  expect(rows.map(({ servers, replication }) => `${servers} ${replication}`)).toEqual(
    [1, 2].flatMap((servers) => Array.from({ length: 5001 }, (_, at) => `${servers} ${at + 1}`)),
  );
  const total = rows.slice(5001).reduce((sum, row) => sum + Number(row.cost_per_slot), 0);
  expect(total / 5001).toBeCloseTo(result.summary[1].cost_per_slot, 10);
});
