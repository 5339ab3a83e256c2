import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { buildModel, compare, InputError, loadModel, solve } from '../../src/index.js';
import { backorder, csvRows, example, startBackorder } from '../support/command.js';
import { flag } from './models.js';

const crowd = (count, servers) =>
  buildModel({ servers, buffers: Array.from({ length: count }, (_, at) => flag(`b${at}`, 1 + at / count, 0.1)) });

describe('backorder solve', () => {
  test('lists the bound, the optimum, and the rules that draw nothing', () => {
    const { status, stdout, stderr } = backorder(['solve', example('figure-3.yaml'), '--format', 'csv']);
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toMatch(/^policy,cost_per_slot\n/);
    expect(csvRows(stdout).map(({ policy }) => policy)).toEqual([
      'lower-bound',
      'optimal',
      'whittle',
      'myopic',
      'round-robin',
    ]);
  });

  test('gives totals with --horizon, and the optimum once', () => {
    const flags = ['--horizon', 3, '--rules', 'whittle,optimal', '--format', 'json'];
    expect(JSON.parse(backorder(['solve', example('figure-3.yaml'), ...flags]).stdout)).toEqual([
      { policy: 'optimal', total_cost: 3.4 },
      { policy: 'whittle', total_cost: 3.4 },
    ]);
  });

  test('calls a tie a tie', () => {
    const { stdout } = backorder(['solve', example('identical.yaml')]);
    expect(stdout).toContain('The optimum is 3.308596 a slot, and whittle, myopic and oldest-first tie with it.');
  });

  test.each([
    [['--horizon', 0], /horizon is 0/],
    [['--horizon', 2.5], /horizon is 2.5/],
    [['--rules', 'costliest'], /visibility: always/],
    [['--rules', 'whitle'], /Did you mean whittle/],
  ])('refuses %j', (flags, message) => {
    const { status, stderr } = backorder(['solve', example('figure-3.yaml'), ...flags]);
    expect(stderr).toMatch(message);
    expect(status).toBe(2);
  });

  test('Ctrl-C ends it', async () => {
    const child = startBackorder(['solve', example('figure-4.yaml')]);
    await setTimeout(800);
    child.kill('SIGINT');
    const { status, stdout } = await child.ended;
    expect([status === 130 || child.signalCode === 'SIGINT', stdout]).toEqual([true, '']);
  });
});

describe('what is out of reach', () => {
  test.each([
    [30, 3],
    [2000, 40],
  ])('%i buffers on %i servers leave rows empty, and give the rest', async (count, servers) => {
    const { rows, notices } = await solve(crowd(count, servers), { rules: ['whittle', 'round-robin', 'random'] });
    expect(rows.map((row) => row.cost_per_slot !== null)).toEqual([true, false, false, true, false]);
    expect(notices[0]).toMatch(/optimal and whittle, because .* 1,000,000 states/);
    expect(notices[1]).toMatch(/random, because it draws at random/);
  });

  test('a promise leaves only the bound', async () => {
    const model = buildModel({ servers: 1, buffers: [flag('a', 1, 0.5, { revisitWithin: 3 }), flag('b', 1, 0.5)] });
    const { rows, notices } = await solve(model, { rules: ['whittle'] });
    expect(rows.map((row) => row.cost_per_slot !== null)).toEqual([true, false, false]);
    expect(notices[0]).toMatch(/buffer "a" has a longest gap between visits/);
    await expect(compare(model, { rules: ['optimal'] })).rejects.toThrow(
      /optimal does not suit .* "a" has a longest gap between visits \(revisitWithin\)/,
    );
  });

  test('the rule optimal refuses a large model before anything runs', async () => {
    let hasRun = false;
    const onProgress = () => (hasRun = true);
    await expect(compare(crowd(30, 3), { rules: ['whittle', 'optimal'], onProgress })).rejects.toThrow(/too large/);
    expect(hasRun).toBe(false);
  });

  test('a misspelt option is refused', async () => {
    await expect(solve(await loadModel(example('figure-3.yaml')), { horizn: 3 })).rejects.toThrow(InputError);
  });
});
