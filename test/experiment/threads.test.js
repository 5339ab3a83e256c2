import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compare, InputError, loadModel } from '../../src/index.js';
import { backorder, csvRows, example, scratch } from '../support/command.js';

// It leaves a file wherever it is loaded off the main thread, which shows whether threads were used.
const RULE = `
import { writeFileSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
if (!isMainThread) writeFileSync(new URL('threaded', import.meta.url), '');
export default { name: 'mine', priority: ({ age, slot }) => (slot === Number(process.env.FAIL_AT) ? NaN : age) };`;

const filesOf = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]));

test.each([
  ['compare', '--horizon', 20_000],
  ['compare', '--precision', '0.2%', '--estimator', 'sampled'],
  ['sweep', '--vary', 'servers=1..4', '--horizon', 5000],
])('%s %s gives the same bytes on one thread and on three, with a rule file', (command, ...flags) => {
  const [one, three] = [1, 3].map((threads) => {
    const cwd = scratch({ 'mine.mjs': RULE });
    const args = [
      command,
      example('figure-4.yaml'),
      ...flags,
      '--rules',
      'random,./mine.mjs',
      '--threads',
      threads,
      '--out',
      'out',
    ];
    const { status, stdout } = backorder(args, { cwd });
    expect(status).toBe(0);
    expect(readdirSync(cwd).includes('threaded')).toBe(threads > 1);
    return { stdout, ...filesOf(join(cwd, 'out')) };
  });
  expect(three).toEqual(one);
});

test('a small job stays on the main thread', () => {
  const cwd = scratch({ 'mine.mjs': RULE });
  const { stdout } = backorder(
    ['compare', example('figure-4.yaml'), '--rules', './mine.mjs', '--horizon', 100, '--threads', 4, '--format', 'csv'],
    { cwd },
  );
  expect(csvRows(stdout)[0].rule).toBe('mine');
  expect(readdirSync(cwd)).toEqual(['mine.mjs']);
});

test('a rule that fails in a thread is bad input, with its name, the buffer and the slot', () => {
  const cwd = scratch({ 'mine.mjs': RULE });
  const args = [
    'run',
    example('figure-4.yaml'),
    '--rule',
    './mine.mjs',
    '--horizon',
    1e5,
    '--threads',
    2,
    '--out',
    'out',
  ];
  const { status, stderr } = backorder(args, { cwd, env: { ...process.env, FAIL_AT: '77' } });
  expect(stderr).toMatch(/^rule "mine" returned NaN for buffer "b1" in slot 77/);
  expect([status, readdirSync(cwd).sort()]).toEqual([2, ['mine.mjs', 'threaded']]);
});

test('a rule object sees the age, the buffer, the slot and, only if it is visible, the content', async () => {
  for (const visibility of ['on-visit', 'always']) {
    const model = await loadModel(example('identical.yaml'), {
      servers: 0,
      set: { visibility, 'buffers[*].initialBacklog': 1 },
    });
    const views = [];
    const rule = { name: 'spy', priority: (view) => views.push(view) };
    await compare(model.set('servers', 1), { rules: [rule], horizon: 1, replications: 1 });
    const buffer = {
      name: 'b-2',
      position: 1,
      holdingCost: 2,
      capacity: 1,
      lossCost: 0,
      visitCost: 0,
      meanDemand: 0.3,
    };
    expect(views[1]).toEqual({ age: 0, slot: 1, buffer, content: visibility === 'always' ? 1 : undefined });
  }
});

test('a rule that throws stops the run', async () => {
  const rule = { name: 'broken', priority: ({ buffer }) => buffer.price.length };
  const failure = await compare(await loadModel(example('identical.yaml')), { rules: [rule] }).catch((error) => error);
  expect(failure).toBeInstanceOf(InputError);
  expect(failure.message).toMatch(/rule "broken" threw an error for buffer "b-1" in slot 1: Cannot read/);
});

test.each([1, 2])('a signal stops the library on %d threads', async (threads) => {
  const controller = new AbortController();
  const options = {
    horizon: 1e9,
    threads,
    signal: controller.signal,
    onProgress: () => controller.abort(new Error('enough')),
  };
  await expect(compare(await loadModel(example('figure-4.yaml')), options)).rejects.toThrow('enough');
});
