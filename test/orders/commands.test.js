import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { fit, loadModel, next, replay, toCsv } from '../../src/index.js';
import { backorder, csvRows, example, scratch } from '../support/command.js';

const LOG = example('orders.csv');

test.each(['shop.yaml', 'shop.json'])(
  'fit prints the rows of the library, and writes %s, which runs as it is',
  async (file) => {
    const cwd = scratch();
    const { stdout, stderr } = backorder(
      ['fit', LOG, '--capacity', 50, '--holding-rate', '2%', '--out', file, '--format', 'csv'],
      { cwd },
    );
    expect(stdout).toBe(toCsv((await fit(LOG, { holdingRate: 0.02 })).rows));
    expect(stdout).toMatch(/^buffer,units,active_slots,slots,probability,mean_batch,holding_cost\n00412,/);
    expect(stderr).toMatch('date from "Order date", item from "SKU"');
    expect(backorder(['compare', file, '--horizon', 50], { cwd }).status).toBe(0);
  },
);

test('fit exits 2 on an ambiguous log or on its own input, and writes nothing', () => {
  const text = 'date,item\n01/02/2024,a\n';
  const cwd = scratch({ 'log.yaml': text });
  expect(backorder(['fit', 'log.yaml'], { cwd })).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching('--date-order'),
  });
  const { status, stderr } = backorder(['fit', 'log.yaml', '--date-order', 'dmy', '--out', 'log.yaml'], { cwd });
  expect([status, readFileSync(join(cwd, 'log.yaml'), 'utf8')]).toEqual([2, text]);
  expect(stderr).toMatch('is an input');
});

test("replay gives the library's costs, and its run.json repeats it", async () => {
  const cwd = scratch();
  const flags = [
    '--servers',
    '3,0',
    '--slot',
    'week',
    '--train',
    '25%',
    '--seed',
    7,
    '--set',
    'buffers[*].visitCost=1',
  ];
  const first = backorder(['replay', LOG, ...flags, '--out', 'out', '--trace', '--format', 'csv'], { cwd });
  const { summary } = await replay(LOG, {
    servers: [3, 0],
    slot: 'week',
    train: 0.25,
    seed: 7,
    set: { 'buffers[*].visitCost': 1 },
  });
  expect(csvRows(first.stdout).map(({ total_cost }) => Number(total_cost))).toEqual(
    summary.map(({ total_cost }) => total_cost),
  );
  expect(backorder(['replay', LOG, '--model', 'out/run.json', '--format', 'csv'], { cwd }).stdout).toBe(first.stdout);
});

test("next prints the library's rows", async () => {
  const [sheet, state] = [example('items.csv'), example('state.csv')];
  const { stdout } = backorder([
    'next',
    sheet,
    '--servers',
    3,
    '--visibility',
    'always',
    '--state',
    state,
    '--format',
    'json',
  ]);
  const model = await loadModel(sheet, { servers: 3, set: { visibility: 'always' } });
  expect(JSON.parse(stdout)).toEqual((await next(model, state)).rows);
});

test('--encoding is for the state sheet, and leaves the model file alone', () => {
  const buffers = [{ name: 'мука', holdingCost: 1, capacity: 'unlimited', arrivals: { probability: 1 } }];
  const cwd = scratch({
    'shop.json': { servers: 1, buffers },
    'state.csv': iconv.encode('buffer,age\nмука,2\n', 'cp1251'),
  });
  const { stdout } = backorder(['next', 'shop.json', '--state', 'state.csv', '--encoding', 'cp1251'], { cwd });
  expect(stdout).toMatch('Clear now: "мука".');
});
