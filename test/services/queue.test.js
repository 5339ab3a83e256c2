import { spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { deflateSync } from 'node:zlib';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { packResult } from '../../dist/execution/queue/payload.js';
import { Results } from '../../dist/execution/queue/results.js';
import { Store } from '../../dist/execution/queue/store.js';
import { buildModel, compare, InputError, run, runWorker, sweep, version } from '../../dist/index.js';
import { example, ROOT, scratch, startBackorder } from '../support/command.js';
import { packageCopy } from '../support/package-copy.js';
import { freePort, startRedis, startTlsRedis } from '../support/redis.js';

const definition = {
  servers: 2,
  defaults: { capacity: 6, arrivals: { probability: 0.4 } },
  buffers: [1, 2, 3, 4].map((holdingCost) => ({ name: `part${holdingCost}`, holdingCost, count: 5 })),
};
const model = buildModel(definition);
const QUICK = { horizon: 500, replications: 4 };
/** Each replication is a job of its own, and there is time to step in between them. */
const SLOW = { horizon: 100_000, replications: 10 };
const ENDLESS = { horizon: 1e9, replications: 1 };

const flags = (options) => Object.entries(options).flatMap(([name, value]) => [`--${name}`, value]);
const until = (check) => vi.waitUntil(check, { timeout: 60_000, interval: 10 });
const keyOf = (client, name) => until(async () => (await client.keys(`backorder:*:${name}`))[0]);
const failureOf = (promise) => promise.then(expect.unreachable, (error) => error);

/** A worker in this process. */
async function startWorker(queue, threads = 1) {
  const [notices, stopper] = [[], new AbortController()];
  const ended = runWorker({ queue, threads, signal: stopper.signal, onNotice: (notice) => notices.push(notice) });
  ended.catch(() => {});
  onTestFinished(() => stopper.abort());
  await until(() => notices.length > 0);
  /** The jobs that it ran for each study, once that many have ended. */
  const jobCounts = (studies) =>
    until(() => {
      const counts = notices.flatMap((notice) => /after (\d+) job/.exec(notice)?.[1] ?? []).map(Number);
      return counts.length === studies && counts;
    });
  return { notices, ended, jobCounts, stop: () => (stopper.abort(), ended) };
}

async function startWorkerCommand(queue) {
  const worker = startBackorder(['worker', ...flags({ queue, threads: 1 })]);
  await until(() => worker.output.stderr.includes('is ready'));
  return worker;
}

function startRunCommand(options) {
  const file = join(scratch({ 'model.json': definition }), 'model.json');
  return startBackorder(['run', file, ...flags({ ...options, format: 'json' })]);
}

describe('results', () => {
  test('the command writes the same bytes as a local run, and the password nowhere', async () => {
    const { url, client } = await startRedis({ password: 'open/sesame' });
    const worker = await startWorkerCommand(url);
    const [local, remote] = await Promise.all(
      [{}, { queue: url }].map(async (where) => {
        const cwd = scratch();
        const args = ['compare', example('spare-parts.yaml'), ...flags({ ...QUICK, ...where, out: 'out' })];
        const printed = await startBackorder(args, { cwd }).ended;
        const files = readdirSync(join(cwd, 'out')).map((name) => [name, readFileSync(join(cwd, 'out', name), 'utf8')]);
        return { ...printed, ...Object.fromEntries(files) };
      }),
    );
    expect(local).toMatchObject({ status: 0, 'report.html': expect.any(String) });
    expect(remote).toEqual(local);
    await until(() => /ended, after [1-9]/.test(worker.output.stderr));
    expect(worker.output.stderr).not.toContain('sesame');
    expect(await client.keys('*')).toEqual([]);
  });

  test('two workers serve a sweep, a precision and two identical studies at once, and no key is left', async () => {
    const { url, client } = await startRedis();
    const workers = [await startWorker(url), await startWorker(url)];
    const studies = [
      (queue) => sweep(model, { ...QUICK, vary: { servers: [1, 3], 'defaults.capacity': [2, 'unlimited'] }, queue }),
      (queue) => compare(model, { precision: 0.002, rules: ['whittle', 'random'], queue }),
      (queue) => compare(model, { ...QUICK, queue }),
      (queue) => compare(model, { ...QUICK, queue }),
    ];
    const remote = await Promise.all(studies.map((study) => study(url)));
    expect(await client.keys('*')).toEqual([]);
    for (const [at, study] of studies.entries()) expect(remote[at]).toEqual(await study());
    for (const worker of workers) expect(Math.max(...(await worker.jobCounts(4)))).toBeGreaterThan(0);
    // Longer than the period of any timer that writes.
    await sleep(1500);
    expect(await client.keys('*')).toEqual([]);
  });

  test('a study goes on when an identical one, begun later, is stopped', async () => {
    const { url, client } = await startRedis();
    const worker = await startWorker(url);
    const first = run(model, { ...SLOW, queue: url });
    await keyOf(client, 'results');
    const [stopper, notices] = [new AbortController(), []];
    const onProgress = () => stopper.abort(new Error('Enough.'));
    const second = run(model, {
      ...SLOW,
      queue: url,
      signal: stopper.signal,
      onProgress,
      onNotice: (n) => notices.push(n),
    });
    await expect(second).rejects.toThrow('Enough.');
    expect(await first).toEqual(await run(model, { ...SLOW, threads: 1 }));
    expect(notices).toEqual([]);
    expect(await worker.jobCounts(2)).toContain(SLOW.replications);
  });

  test('a model is written once and read once, however many jobs there are', async () => {
    const { url, client } = await startRedis();
    const worker = await startWorker(url, 2);
    const commands = [];
    const monitor = (await client.monitor()).on('error', () => {}).on('monitor', (_, words) => commands.push(words));
    onTestFinished(() => monitor.disconnect());
    const buffers = Array.from({ length: 3000 }, (_, at) => ({ name: `item ${at}`, holdingCost: 1 + (at % 7) }));
    const options = { horizon: 100, replications: 12, rule: 'round-robin', queue: url };
    await run(buildModel({ ...definition, buffers }), options);
    expect(await worker.jobCounts(1)).toEqual([12]);
    const uses = commands.filter(([name, key]) => /^[gs]et$/.test(name) && key.endsWith(':study'));
    expect(uses.map(([name]) => name)).toEqual(['set', 'get']);
    const jobs = commands.filter((words) => words[0] === 'HMSET' && words.includes('data'));
    expect(jobs).toHaveLength(12);
    for (const words of jobs) expect(words.join().length).toBeLessThan(1000);
  });

  test('results past the room for them are read and then dropped', async () => {
    const store = new Store((await startRedis()).client, 'study');
    const [outcomes, notices] = [Float64Array.of(1, 2, 3), []];
    const bytes = packResult(outcomes);
    const results = new Results(store, (notice) => notices.push(notice), 2 * bytes.length);
    await store.saveStudy(Buffer.from('study'));
    for (const job of 'abcd') {
      await store.saveResult(job, bytes);
      expect(await results.read(job)).toEqual(outcomes);
    }
    expect(await store.inherit('none')).toEqual(['a', 'b']);
    expect(notices).toEqual([expect.stringContaining('a restart would redo')]);
  });
});

describe('interruptions', () => {
  test("a killed worker's job is redone, and counts once in the progress", async () => {
    const { url, client } = await startRedis();
    const doomed = await startWorkerCommand(url);
    const shares = [];
    const remote = run(model, { ...SLOW, queue: url, onProgress: (share) => shares.push(share) });
    await keyOf(client, 'results');
    doomed.kill('SIGKILL');
    await doomed.ended;
    expect(await client.llen(await keyOf(client, 'active'))).toBe(1);
    await startWorker(url);
    expect(await remote).toEqual(await run(model, { ...SLOW, threads: 1 }));
    expect(shares.indexOf(1)).toBe(shares.length - 1);
    expect(await client.keys('*')).toEqual([]);
  });

  test.each([
    ['SIGKILL', null],
    ['SIGINT', 130],
  ])('a coordinator ended by %s reuses its finished jobs', async (signal, status) => {
    const { url, client } = await startRedis();
    const worker = await startWorker(url);
    const doomed = startRunCommand({ ...SLOW, queue: url });
    const results = await keyOf(client, 'results');
    doomed.kill(signal);
    expect((await doomed.ended).status).toBe(status);
    await worker.jobCounts(1);
    expect(await client.keys('*')).toEqual([results]);
    expect(await client.ttl(results)).toBeGreaterThan(0);
    const finished = await client.hlen(results);

    const again = await startRunCommand({ ...SLOW, queue: url }).ended;
    expect(again.stderr).toContain(`Reusing ${finished} finished job`);
    expect((await worker.jobCounts(2))[1]).toBe(SLOW.replications - finished);
    expect(JSON.parse(again.stdout)).toEqual((await run(model, { ...SLOW, threads: 1 })).buffers);
    expect(await client.keys('*')).toEqual([]);
  });

  test('a long job keeps its lock and shows progress, and Ctrl-C ends its worker', async () => {
    const { url, client } = await startRedis();
    const worker = await startWorkerCommand(url);
    const [stopper, shares] = [new AbortController(), []];
    const options = { ...ENDLESS, queue: url, signal: stopper.signal, onProgress: (share) => shares.push(share) };
    const failure = failureOf(run(model, options));
    await keyOf(client, 'job-1:lock');
    // Longer than a lock lasts, and the check for stalled jobs after it.
    await sleep(7000);
    expect(await client.hmget(await keyOf(client, 'job-1'), 'ats', 'stc')).toEqual(['1', null]);
    await until(() => shares.length > 1);
    worker.kill('SIGINT');
    expect((await worker.ended).status).toBe(130);
    stopper.abort();
    expect(await failure).toBe(stopper.signal.reason);
    expect(await client.keys('*')).toEqual([]);
  });

  test('with nobody left to clear them, all keys expire, and the next study clears those that are no use', async () => {
    const { url, client } = await startRedis();
    await client.set('backorder:notes:mine', 'kept', 'EX', 1000);
    const worker = await startWorker(url);
    const doomed = startRunCommand({ ...ENDLESS, queue: url });
    await keyOf(client, 'job-1:lock');
    await worker.stop();
    await until(async () => /keys=(\d+),expires=\1,/.test(await client.info('keyspace')));
    doomed.kill('SIGKILL');
    await doomed.ended;
    expect(await client.dbsize()).toBeGreaterThan(4);
    await startWorker(url);
    await run(model, { ...QUICK, queue: url });
    expect(await client.keys('*')).toEqual(['backorder:notes:mine']);
  });
});

describe('lost connections', () => {
  const local = () => run(model, { ...SLOW, threads: 1 });

  test('a server that closes idle connections costs neither an idle worker nor a long job anything', async () => {
    const { url } = await startRedis({ timeout: 2 });
    const worker = await startWorker(url);
    await sleep(4500);
    // Each job outlasts the timeout, during which BullMQ's own connection is idle.
    const [long, notices] = [{ horizon: 2e7, replications: 2 }, []];
    const remote = await run(model, { ...long, queue: url, onNotice: (notice) => notices.push(notice) });
    expect(remote).toEqual(await run(model, { ...long, threads: 1 }));
    expect([...notices, ...worker.notices].join()).not.toContain('Lost');
  });

  test.each([
    ['with nothing kept', 'NOSAVE'],
    ['from a snapshot', 'SAVE'],
  ])('a study goes on through a restart of Redis %s, to the same result', async (_, how) => {
    const { url, port, dir, client, server } = await startRedis();
    const worker = await startWorker(url);
    const [shares, notices] = [[], []];
    const listeners = { onProgress: (share) => shares.push(share), onNotice: (notice) => notices.push(notice) };
    const remote = run(model, { ...SLOW, queue: url, ...listeners });
    await keyOf(client, 'results');
    await Promise.all([client.shutdown(how).catch(() => {}), once(server, 'close')]);
    await sleep(1500);
    const again = await startRedis({ port, dir });
    expect(await remote).toEqual(await local());
    for (const said of [notices, worker.notices])
      expect(said.join('\n')).toMatch(/Lost Redis .* for 30 seconds\.\n.* is back/);
    expect(shares.indexOf(1)).toBe(shares.length - 1);
    expect(await again.client.keys('*')).toEqual([]);
  });

  test.each(['normal', 'pubsub'])('a study goes on when its %s connections are closed', async (type) => {
    const { url, client } = await startRedis();
    await startWorker(url);
    const remote = run(model, { ...SLOW, queue: url });
    await keyOf(client, 'results');
    expect(await client.client('KILL', 'TYPE', type)).toBeGreaterThan(0);
    expect(await remote).toEqual(await local());
    await until(async () => (await client.dbsize()) === 0);
  });

  test('both sides can be stopped while they wait for Redis', async () => {
    const { url, client, server } = await startRedis();
    const [worker, stopper] = [await startWorker(url), new AbortController()];
    const failure = failureOf(
      run(model, { ...ENDLESS, queue: url, signal: stopper.signal, onNotice: () => stopper.abort() }),
    );
    await keyOf(client, 'job-1:lock');
    server.kill('SIGKILL');
    expect(await failure).toBe(stopper.signal.reason);
    await until(() => worker.notices.join().includes('Lost Redis'));
    await expect(worker.stop()).resolves.toBeUndefined();
  });

  test('a study gives up on a Redis that hangs up on its model every time', async () => {
    const { url } = await startRedis({ 'client-query-buffer-limit': '1mb' });
    await startWorker(url);
    const buffers = Array.from({ length: 3000 }, () => ({ name: randomBytes(500).toString('hex'), holdingCost: 1 }));
    await expect(run(buildModel({ ...definition, buffers }), { ...QUICK, queue: url })).rejects.toThrow(
      '10 times in a row',
    );
  });
});

describe('failures', () => {
  test('a certificate that is not trusted rejects with its cause, and the program goes on', async () => {
    const { url, certificate } = await startTlsRedis();
    const program = `
      import { buildModel, run, runWorker } from '${pathToFileURL(join(ROOT, 'dist/index.js'))}';
      const [queue, stopper] = ['${url}', new AbortController()];
      const worker = runWorker({ queue, threads: 1, signal: stopper.signal });
      const study = run(buildModel(${JSON.stringify(definition)}), { horizon: 10, queue }).finally(() => stopper.abort());
      for (const { reason } of await Promise.allSettled([study, worker.then(() => study)])) console.log(reason?.message ?? 'ran');
      await new Promise((resolve) => setTimeout(resolve, 500));
      console.log('went on');`;
    const output = (env) =>
      spawnSync(process.execPath, [join(scratch({ 'main.mjs': program }), 'main.mjs')], {
        env: { ...process.env, ...env },
        encoding: 'utf8',
      });
    const refusals = /^(Redis at rediss:.* cannot be trusted \(self-signed certificate.*\n){2}went on\n$/;
    expect(output()).toMatchObject({ status: 0, stderr: '', stdout: expect.stringMatching(refusals) });
    expect(output({ NODE_EXTRA_CA_CERTS: certificate })).toMatchObject({ status: 0, stdout: 'ran\nran\nwent on\n' });
  });

  test('without a worker of this version and database, the coordinator says so and gives up', async () => {
    const { url, client } = await startRedis();
    const main = join(packageCopy({ version: '0.0.1' }), 'dist/cli/main.js');
    const older = spawn(process.execPath, [main, 'worker', '--queue', `${url}/1`]);
    onTestFinished(() => void older.kill('SIGKILL'));
    let log = '';
    older.stderr.on('data', (text) => (log += text));
    await until(() => log.includes('is ready'));
    const [alone, refused] = await Promise.all(
      [url, `${url}/1`].map((queue) => startRunCommand({ ...QUICK, queue }).ended),
    );
    expect(alone).toMatchObject({ status: 1, stdout: '' });
    expect(alone.stderr).toMatch(/^Note: No worker .*\nNo worker answered .* backorder worker --queue/);
    expect(refused).toMatchObject({ status: 1, stdout: '' });
    expect(refused.stderr).toContain(`${version}, and those of version 0.0.1 refuse its jobs`);
    expect(log).toContain(`refused, because it has version ${version}`);
    expect(await client.info('keyspace')).not.toContain('keys=');
  });

  test('Redis absent, or refusing the login or the database, is named without the password', async () => {
    const { port } = await startRedis({ password: 'sesame' });
    const absent = `redis://:sesame@127.0.0.1:${await freePort()}`;
    for (const [queue, message] of [
      [absent, /^Cannot reach Redis at redis:\/\/127.0.0.1:\d+ \(.*ECONNREFUSED/],
      [`redis://:sesame2@127.0.0.1:${port}`, /refused the user or the password/],
      [`redis://127.0.0.1:${port}`, /needs a password/],
      [`redis://:sesame@127.0.0.1:${port}/99`, /DB index is out of range/],
    ]) {
      for (const error of [await failureOf(run(model, { queue })), await failureOf(runWorker({ queue }))]) {
        expect(error.message).toMatch(message);
        expect(inspect(error, { depth: null, showHidden: true })).not.toContain('sesame');
      }
    }
    for (const command of [startRunCommand({ queue: absent }), startBackorder(['worker', '--queue', absent])])
      expect(await command.ended).toMatchObject({ status: 1, stderr: expect.stringMatching(/^Cannot reach.*\n$/) });
  });

  test.each(['SIGKILL', 'SIGSTOP'])(
    'both sides give up after 30 seconds when Redis gets %s in mid-run',
    async (signal) => {
      const { url, client, server } = await startRedis({ password: 'sesame' });
      const sides = [await startWorkerCommand(url), startRunCommand({ ...ENDLESS, queue: url })];
      await keyOf(client, 'job-1:lock');
      server.kill(signal);
      for (const { status, stderr } of await Promise.all(sides.map(({ ended }) => ended))) {
        expect(stderr).toMatch(/^Lost Redis at redis:\/\/127.0.0.1:\d+ .*gave up after 30 seconds.*\n$/m);
        expect(stderr).not.toContain('sesame');
        expect(status).toBe(1);
      }
    },
  );

  test.each([
    ['flushed', ['flushall'], /lost this study's keys|no longer in Redis/],
    ['full', ['config', 'set', 'maxmemory', '1'], /OOM/],
  ])('a study ends when Redis is %s, and the worker serves the next', async (_, command, message) => {
    const { url, client } = await startRedis();
    await startWorker(url);
    const failure = failureOf(run(model, { ...SLOW, queue: url }));
    await keyOf(client, 'results');
    await client.call(...command);
    expect((await failure).message).toMatch(message);
    await client.config('SET', 'maxmemory', '0');
    expect(await run(model, { ...QUICK, queue: url })).toEqual(await run(model, QUICK));
  });

  test('a worker does not load a rule file that a study in Redis names', async () => {
    const { url, client } = await startRedis();
    const folder = scratch({
      'rule.mjs': `(await import('node:fs')).writeFileSync(new URL('loaded', import.meta.url), '');`,
    });
    const first = await startWorker(url);
    const failure = failureOf(run(model, { ...SLOW, queue: url }));
    await keyOf(client, 'results');
    await first.stop();
    const altered = deflateSync(JSON.stringify({ definition, rules: [join(folder, 'rule.mjs')] }));
    await client.set(await keyOf(client, 'study'), altered);
    // The stopped worker's job comes first, and need not wait for its lock to run out.
    await client.del(await keyOf(client, 'lock'));
    await startWorker(url);
    expect(await failure).toBeInstanceOf(InputError);
    expect((await failure).message).toContain('only the built-in rules');
    expect(readdirSync(folder)).toEqual(['rule.mjs']);
  });
});
