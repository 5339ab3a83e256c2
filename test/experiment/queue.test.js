// What the queue does without Redis. The rest is in test/services/queue.test.js.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { parseAddress } from '../../src/execution/queue/address.js';
import { checkedJob, packResult, packStudy, unpackResult, unpackStudy } from '../../src/execution/queue/payload.js';
import { parseMessage } from '../../src/execution/queue/protocol.js';
import { Roster } from '../../src/execution/queue/roster.js';
import { Runner } from '../../src/experiment/runner.js';
import { buildModel, compare, InputError, runWorker, version } from '../../src/index.js';
import { backorder, example, ROOT } from '../support/command.js';
import { packageCopy } from '../support/package-copy.js';
import { freePort } from '../support/redis.js';

const definition = {
  servers: 1,
  buffers: [{ name: 'pads', count: 3, holdingCost: 1, capacity: 4, arrivals: { probability: 0.5 } }],
};
const model = buildModel(definition);
const study = { model, rules: [{ name: 'whittle' }, { name: 'costliest' }] };
const nowhere = `127.0.0.1:${await freePort()}`;

describe('an address', () => {
  test.each([
    ['redis://host', { host: 'host', port: 6379, db: 0, isTls: false, password: undefined }],
    ['redis://[::1]:7000/3', { host: '::1', port: 7000, db: 3, shown: 'redis://[::1]:7000/3' }],
    ['rediss://me:a%2Fb@c@host/', { username: 'me', password: 'a/b@c', isTls: true, shown: 'rediss://host:6379' }],
  ])('%s is read', (text, address) => expect(parseAddress(text)).toMatchObject(address));

  test.each([
    undefined,
    '',
    'secret@host:6379',
    'http://:secret@host',
    'redis://',
    'redis:///1',
    'redis://:secret@',
    'redis://:secret@host:99999',
    'redis://:secret@host/jobs',
    'redis://host?password=secret',
    'redis://me:123/secret@host',
    'redis://me:123#secret@host',
    'redis://:secret%@host',
  ])('%s is refused, and not quoted', (text) => {
    expect(() => parseAddress(text)).toThrow(InputError);
    expect(() => parseAddress(text)).toThrow(/^The queue's address (?!.*secret)/);
  });

  test.each([
    [['worker'], "'--queue <url>' not specified"],
    [['worker', '--queue', `redis://:secret@${nowhere}/x`], 'number of a database'],
    [['worker', '--queue', `redis://:secret@${nowhere}`, '--threads', 0], 'threads is 0'],
    [['run', example('identical.yaml'), '--queue', ''], 'must start with redis://'],
    [['run', example('identical.yaml'), `--queu=redis://:secret@${nowhere}`], 'redis://***@'],
    [['run', `redis://:secret@${nowhere}`], 'redis://***@'],
  ])('bad usage %# exits 2 without the password', (args, message) => {
    const { status, stderr } = backorder(args);
    expect(stderr).toContain(message);
    expect(stderr).not.toContain('secret');
    expect(status).toBe(2);
  });
});

describe('the optional packages', () => {
  test('only a queue needs them, and it says what to install', () => {
    const main = join(packageCopy({ without: ['bullmq', 'ioredis'] }), 'dist/cli/main.js');
    const bare = (...args) => spawnSync(process.execPath, [main, ...args], { encoding: 'utf8' });
    const run = ['run', example('identical.yaml'), '--horizon', '10'];
    expect(bare(...run).status).toBe(0);
    expect(bare('--help').stdout).toContain('worker');
    for (const args of [run, ['worker']]) {
      expect(bare(...args, '--queue', `redis://${nowhere}`)).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/^A queue needs .* npm install bullmq@6 ioredis@6\n$/),
      });
    }
  });

  test("the library's types do not name them", () => {
    const [files, packages] = [new Set([join(ROOT, 'dist/index.d.ts')]), new Set()];
    for (const file of files) {
      for (const [, name] of readFileSync(file, 'utf8').matchAll(/(?:from |import\()["']([^"']+)/g)) {
        if (name.startsWith('.')) files.add(join(dirname(file), name.replace(/\.js$/, '.d.ts')));
        else packages.add(name);
      }
    }
    expect(packages).toContain('immutable');
    expect([...packages].filter((name) => /bullmq|ioredis/.test(name))).toEqual([]);
  });
});

describe('jobs are data', () => {
  const spec = { warmup: 0, horizon: 100, seed: 1, estimator: 'sampled', changes: {}, points: 2, byBuffer: true };
  const job = { ...spec, rule: 0, first: 1, count: 1 };
  const packed = (data) => deflateSync(JSON.stringify(data));

  test.each([example('expected-backlog.mjs'), { name: 'mine', priority: ({ age }) => age }])(
    "the coordinator refuses the user's rule %# before it connects",
    async (rule) => {
      const refused = compare(model, { rules: ['whittle', rule], queue: `redis://${nowhere}` });
      await expect(refused).rejects.toThrow(InputError);
      await expect(refused).rejects.toThrow('is your own code');
    },
  );

  test('a study and a job arrive as they were sent', async () => {
    const arrived = await unpackStudy(await packStudy(study));
    expect(arrived.model.equals(model)).toBe(true);
    expect(arrived.rules).toEqual(study.rules);
    expect(checkedJob(job, arrived)).toEqual(job);
  });

  test.each([
    [{ definition, rules: [example('expected-backlog.mjs')] }, 'only the built-in rules'],
    [{ definition, rules: [{ name: 'mine', priority: 'age' }] }, 'only the built-in rules'],
    [{ definition: { servers: 1, buffers: example('items.csv') }, rules: ['whittle'] }, 'names a sheet'],
    [{ definition: { ...definition, servers: -1 }, rules: ['whittle'] }, 'servers is -1'],
  ])('a worker refuses bad study %#', (data, message) => expect(unpackStudy(packed(data))).rejects.toThrow(message));

  test.each([
    [{ rule: 2 }, 'for its rule'],
    [{ rule: './mine.mjs' }, 'for its rule'],
    [{ rule: 1 }, 'cannot see'],
    [{ horizon: 0.5 }, 'for its horizon'],
    [{ horizon: 2e9, warmup: 1 }, 'for its horizon'],
    [{ points: 101 }, 'for its points'],
    [{ count: 1e6 }, 'for its count'],
    [{ seed: undefined }, 'for its seed'],
    [{ file: 'mine.mjs' }, 'for its fields'],
    [{ changes: { servers: -1 } }, 'servers is -1'],
    [{ changes: { buffers: 'items.csv' } }, 'is not a path'],
  ])('a worker refuses a job with %j', (flaw, message) => {
    expect(() => checkedJob({ ...job, ...flaw }, study)).toThrow(InputError);
    expect(() => checkedJob({ ...job, ...flaw }, study)).toThrow(message);
  });

  test('a result keeps every bit', async () => {
    const outcomes = Float64Array.of(NaN, -0, Infinity, 0.1, 5e-324, 2 ** 53 - 1);
    expect([...(await unpackResult(packResult(outcomes)))]).toEqual([...outcomes]);
  });

  test.each(['', 'null', '{"kind":"done"}', '{"kind":"new"}'])('%j is not a message', (text) =>
    expect(parseMessage(text)).toBeUndefined(),
  );
});

test('a coordinator counts the workers it hears, warns after 3 seconds without one, and gives up after 10', () => {
  const notices = [];
  const roster = new Roster('redis://host:6379', (notice) => notices.push(notice));
  for (const [worker, threads] of Object.entries({ a: 2, b: 4 })) roster.hear({ worker, threads, version });
  roster.hear({ worker: 'c', threads: 8, version: '0.0.1' });
  expect(roster.threads).toBe(6);
  for (let second = 0; second < 20; second++) {
    roster.tick();
    roster.hear({ worker: 'a', threads: 2, version });
  }
  expect(roster.threads).toBe(2);
  expect(notices.splice(0)).toEqual([expect.stringContaining('"c" refuses this study: it has version 0.0.1')]);
  for (let second = 1; second < 10; second++) {
    roster.tick();
    expect(notices).toHaveLength(second < 3 ? 0 : 1);
  }
  expect(() => roster.tick()).toThrow('No worker');
});

test('a worker checks its options, and does not start once it is aborted', async () => {
  const queue = `redis://${nowhere}`;
  await expect(runWorker()).rejects.toThrow(InputError);
  await expect(runWorker({ queue, thread: 2 })).rejects.toThrow('Did you mean threads?');
  await expect(runWorker({ queue, signal: AbortSignal.abort() })).resolves.toBeUndefined();
});

test('a runner that has closed starts no executor', async () => {
  const runner = await Runner.with(study, { threads: 2 }, async (runner) => runner);
  runner.foresee(model, 1e9);
  await expect(runner.lanes()).rejects.toThrow('stopped');
});
