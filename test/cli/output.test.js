import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeFiles } from '../../src/report/write-files.js';
import { backorder, csvRows, example, MAIN, scratch, startBackorder } from '../support/command.js';

const MODEL = example('spare-parts.yaml');
const QUICK = ['--horizon', 50, '--replications', 2];
const filesOf = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
const shell = (line, cwd) =>
  spawnSync('bash', ['-o', 'pipefail', '-c', line, process.execPath, MAIN, MODEL], { cwd, encoding: 'utf8' });
const hasBash = spawnSync('bash', ['-c', 'true']).status === 0;

test.each([
  ['compare', example('shop-floor.yaml'), ...QUICK, '--seed', 2 ** 40, '--set', 'buffers["fasteners-2"].visitCost=1'],
  ['run', example('items.csv'), '--servers', 2, '--rule', 'myopic', '--precision', '2%', '--horizon', 100],
  ['sweep', MODEL, ...QUICK, '--vary', 'servers=1..2', '--vary', 'demand=1,1.5', '--server-cost', 9],
])('%s repeats to the byte from its run.json', (command, ...args) => {
  const cwd = scratch();
  const first = backorder([command, ...args, '--out', 'first'], { cwd });
  const again = backorder([command, 'first/run.json', '--out', 'again'], { cwd });
  expect([first.status, again.stdout]).toEqual([0, first.stdout]);
  expect(filesOf(join(cwd, 'again'))).toEqual(filesOf(join(cwd, 'first')));
});

test('trace.csv adds up to the report, and changes nothing else in it', () => {
  const cwd = scratch();
  backorder(['compare', MODEL, ...QUICK, '--out', 'plain'], { cwd });
  backorder(['compare', MODEL, ...QUICK, '--out', 'traced', '--trace'], { cwd });
  const { 'trace.csv': trace, ...others } = filesOf(join(cwd, 'traced'));
  expect(others).toEqual(filesOf(join(cwd, 'plain')));
  expect(Object.keys(others).sort()).toEqual([
    'buffers.csv',
    'replications.csv',
    'report.html',
    'run.json',
    'summary.csv',
    'timeline.csv',
  ]);
  const events = csvRows(trace);
  for (const row of csvRows(others['replications.csv'])) {
    const own = events.filter(({ rule, replication }) => rule === row.rule && replication === row.replication);
    const sums = ['start', 'arrival', 'visit', 'loss'].map((kind) =>
      own.reduce((sum, { event, units }) => sum + (event === kind ? Number(units) : 0), 0),
    );
    expect(sums).toEqual([row.units_at_start, row.units_demanded, row.units_cleared, row.units_lost].map(Number));
  }
});

test('a trace larger than the heap streams to disk', () => {
  const cwd = scratch();
  const env = { ...process.env, NODE_OPTIONS: '--max-old-space-size=48' };
  const { status } = backorder(['run', MODEL, '--horizon', 2e5, '--replications', 1, '--out', '.', '--trace'], {
    cwd,
    env,
  });
  expect(status).toBe(0);
  expect(readFileSync(join(cwd, 'trace.csv')).length).toBeGreaterThan(48 * 2 ** 20);
});

describe('an earlier report', () => {
  const earlier = (files) => {
    const cwd = scratch(files);
    backorder(['compare', MODEL, ...QUICK, '--rules', 'rota,random', '--out', 'out', '--trace'], { cwd });
    return { cwd, out: join(cwd, 'out'), before: filesOf(join(cwd, 'out')) };
  };

  test("leaves nothing to be mistaken for the next one's, and other files are not touched", () => {
    const { cwd, out, before } = earlier({ 'out/notes.txt': 'mine' });
    expect(Object.keys(before)).toEqual(expect.arrayContaining(['trace.csv', 'rota.csv', 'timeline.csv']));
    backorder(['sweep', MODEL, ...QUICK, '--vary', 'servers=1,2', '--out', 'out'], { cwd });
    expect(readdirSync(out).sort()).toEqual([
      'buffers.csv',
      'notes.txt',
      'replications.csv',
      'report.html',
      'run.json',
      'summary.csv',
    ]);
  });

  test.skipIf(!hasBash)('stays whole when the disk fills', () => {
    const { cwd, out, before } = earlier();
    const { status, stderr } = shell(
      'trap "" XFSZ; ulimit -f 400; "$0" "$1" run "$2" --horizon 2000 --out out --trace',
      cwd,
    );
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/^Cannot write in out: .* Nothing there was changed\./),
    ]);
    expect(filesOf(out)).toEqual(before);
  });

  test('stays whole after Ctrl-C in the middle of writing', async () => {
    const { cwd, out, before } = earlier();
    const child = startBackorder(['run', MODEL, '--horizon', 1e5, '--out', 'out', '--trace'], { cwd });
    const isTracing = () => readdirSync(out).some((name) => existsSync(join(out, name, 'new', 'trace.csv')));
    await expect.poll(isTracing, { timeout: 100_000 }).toBe(true);
    child.kill('SIGINT');
    expect((await child.ended).status).toBe(130);
    expect(filesOf(out)).toEqual(before);
  });

  test('is not overwritten when its run.json is the input, by any path', () => {
    const { cwd, out, before } = earlier();
    symlinkSync(out, join(cwd, 'link'), 'junction');
    const { status, stderr } = backorder(['compare', 'out/run.json', '--out', 'link'], { cwd });
    expect([status, stderr]).toEqual([2, expect.stringContaining('is an input')]);
    expect(filesOf(out)).toEqual(before);
  });
});

test("a user's own trace.csv is not taken for a stale one", () => {
  const cwd = scratch({ 'trace.csv': 'my,own\n' });
  backorder(['run', MODEL, ...QUICK, '--out', '.'], { cwd });
  expect(filesOf(cwd)).toMatchObject({ 'trace.csv': 'my,own\n', 'summary.csv': expect.stringMatching(/^rule,/) });
});

test('a failure while writing removes the folders that were made for it', async () => {
  const cwd = scratch();
  function* failing() {
    yield 'half';
    throw new Error('no more');
  }
  await expect(writeFiles(join(cwd, 'a/b'), [{ name: 'x.csv', pieces: failing() }], { inputs: [] })).rejects.toThrow(
    'no more',
  );
  expect(readdirSync(cwd)).toEqual([]);
});

test('a folder that is a file is refused before the run', () => {
  const { status, stderr } = backorder(['run', MODEL, '--horizon', 1e9, '--out', 'file/out'], {
    cwd: scratch({ file: '' }),
  });
  expect([status, stderr]).toEqual([2, expect.stringContaining('a folder is needed')]);
});

// Nothing is unwritable for root.
test.skipIf(!process.getuid?.())('an unwritable folder is refused before the run', () => {
  const cwd = scratch();
  mkdirSync(join(cwd, 'locked'), { mode: 0o555 });
  const { status, stderr } = backorder(['run', MODEL, '--horizon', 1e9, '--out', 'locked'], { cwd });
  expect([status, stderr]).toEqual([1, expect.stringContaining('permission denied')]);
});

test.each([1, 2])('Ctrl-C during a run on %d threads exits 130 and writes nothing', async (threads) => {
  const cwd = scratch({
    'loud.mjs': `export default { name: 'loud', priority: ({ slot }) => (slot === 9 && console.error('running'), 1) };`,
  });
  const child = startBackorder(
    ['run', MODEL, '--rule', './loud.mjs', '--horizon', 1e9, '--threads', threads, '--out', 'out'],
    { cwd },
  );
  await expect.poll(() => child.output.stderr, { timeout: 100_000 }).toContain('running');
  child.kill('SIGINT');
  expect([(await child.ended).status, readdirSync(cwd)]).toEqual([130, ['loud.mjs']]);
});

test.skipIf(!hasBash)('| head is not an error', () => {
  const { status, stdout, stderr } = shell('"$0" "$1" index "$2" --ages 5000 --format csv | head -1');
  expect([status, stdout.split(',')[0], stderr]).toEqual([0, 'buffer', '']);
});
