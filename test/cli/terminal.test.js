import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import stringWidth from 'string-width';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { withProgress } from '../../src/cli/progress.js';
import { compare, loadModel } from '../../src/index.js';
import { backorder, csvRows, example, scratch } from '../support/command.js';

const MODEL = example('spare-parts.yaml');
const QUICK = ['--horizon', 50, '--replications', 2];
const modelOf = (name, names) => ({
  name,
  servers: 1,
  defaults: { holdingCost: 123_456.789, capacity: 2, arrivals: { rate: 0.5 } },
  buffers: names.map((each) => (typeof each === 'string' ? { name: each } : each)),
});

test("CSV and JSON hold the library's rows alone, at full precision", async () => {
  const { summary } = await compare(await loadModel(MODEL), { horizon: 50, replications: 1 });
  const [csv, json] = ['csv', 'json'].map((format) =>
    backorder(['compare', MODEL, '--horizon', 50, '--replications', 1, '--format', format]),
  );
  expect(JSON.parse(json.stdout)).toEqual(summary);
  expect(csvRows(csv.stdout)).toEqual(
    summary.map((row) => Object.fromEntries(Object.entries(row).map(([key, value]) => [key, String(value ?? '')]))),
  );
  expect(csv.stderr).toMatch(/^(Note: [ -~]*\n)+$/);
});

test.each([['run', ...QUICK], ['compare', ...QUICK], ['index'], ['sweep', ...QUICK, '--vary', 'servers=1..3']])(
  '%s fits 100 columns and stays short, with 10,000 buffers of long names',
  (command, ...flags) => {
    const model = modelOf('long '.repeat(50), [{ name: `${'ブレーキパッド '.repeat(20)}pads`, count: 10_000 }]);
    const { status, stdout } = backorder([command, 'm.json', ...flags], { cwd: scratch({ 'm.json': model }) });
    const lines = stdout.split('\n');
    expect(status).toBe(0);
    expect(Math.max(...lines.map((line) => stringWidth(line)))).toBeLessThanOrEqual(100);
    expect(lines.length).toBeLessThan(60);
  },
);

describe('names stay text', () => {
  const FORMULAS = ['=1+1', '+x', '-2.5', '@sum', '\t=1'];
  const OTHERS = [
    '<script>alert(1)</script>',
    'say "a", b',
    'two\nlines',
    'car\rriage',
    '\x1b[31mred\x1b]0;title\x07',
    '\u009b2J\u202e',
    'Ölfilter 部品',
  ];
  const model = modelOf('\x1b[2J=1+1', [...FORMULAS, ...OTHERS]);

  test.each([['run', ...QUICK, '--servers', 0], ['index']])('in the terminal, for %s', (command, ...flags) => {
    const { stdout, stderr } = backorder([command, 'm.json', ...flags], { cwd: scratch({ 'm.json': model }) });
    expect((stdout + stderr).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
    expect(stdout).toContain('\\u001b[2J=1+1: 12 buffers');
  });

  test('in a spreadsheet, which is also told their encoding', () => {
    const cwd = scratch({ 'm.json': model });
    backorder(['run', 'm.json', ...QUICK, '--out', 'out', '--trace'], { cwd });
    const [buffers, trace] = ['buffers.csv', 'trace.csv'].map((name) => readFileSync(join(cwd, 'out', name), 'utf8'));
    const expected = [...FORMULAS.map((name) => `'${name}`), ...OTHERS];
    expect(csvRows(buffers).map(({ buffer }) => buffer)).toEqual(expected);
    expect(new Set(csvRows(trace).map(({ buffer }) => buffer))).toEqual(new Set(expected));
    expect(buffers).toMatch(/^\ufeffrule,[^]*"car\rriage"/);
  });

  test('while a negative number stays a number', () => {
    const { stdout } = backorder(['compare', MODEL, ...QUICK, '--rules', 'random,whittle', '--format', 'csv']);
    expect(csvRows(stdout)[1].excess_per_slot).toMatch(/^-\d/);
  });
});

test.each([
  [['compair', MODEL], /Did you mean compare\?/],
  [['compare', MODEL, '--horizen', 5], /Did you mean --horizon\?/],
  [['compare', MODEL, '--rules', 'whittle,roundrobin'], /Did you mean round-robin\?/],
  [['compare', MODEL, '--rules', 'whittle,whittle'], /listed twice/],
  [['compare', MODEL, '--rules', './none.mjs'], /no such rule file/],
  [['run', MODEL, '--horizon', '10k'], /--horizon is "10k"/],
  [['run', MODEL, '--horizon', 0], /horizon is 0, but must be a whole number from 1/],
  [['run', MODEL, '--seed', '1.5'], /seed is 1\.5/],
  [['run', MODEL, '--threads', 0], /threads is 0/],
  [['run', MODEL, '--servers', '-1'], /servers is -1/],
  [['run', MODEL, '--trace'], /Add --out/],
  [['run', MODEL, '--set', 'servers'], /needs a path, = and a value/],
  [['run', MODEL, '--set', 'defaults.lossCost=1'], /changes nothing/],
  [['run', MODEL, '--set', 'servers=1', '--servers', 2], /set twice/],
  [['sweep', MODEL], /needs something to vary/],
  [['sweep', MODEL, '--vary', 'demand=1,2', '--server-cost', 5], /Add --vary servers/],
  [[], /Usage: backorder/],
])('bad usage exits 2 with a remedy: %j', (args, message) => {
  const { status, stdout, stderr } = backorder(args);
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test("each command's help has an example", () => {
  const commands = [...backorder(['--help']).stdout.matchAll(/^ {2}(\w+) \[/gm)]
    .map(([, name]) => name)
    .filter((name) => name !== 'help');
  expect(commands).toHaveLength(13);
  for (const name of commands)
    expect(backorder([name, '--help'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(`Example:\n  backorder ${name} `),
    });
});

test('init writes a model that runs, and never overwrites', () => {
  const cwd = scratch({ 'mine.yaml': 'precious' });
  expect(backorder(['init'], { cwd }).status).toBe(0);
  expect(backorder(['compare', 'model.yaml', ...QUICK], { cwd }).status).toBe(0);
  expect(backorder(['init', 'mine.yaml'], { cwd }).status).toBe(2);
  expect(readFileSync(join(cwd, 'mine.yaml'), 'utf8')).toBe('precious');
});

test.each([
  [true, ['\r███████░░░░░░░░░░░░░░░░░░░░░░░ 25%  30 s left\x1b[K', '\r\x1b[K']],
  [false, []],
])(
  'where standard error is a terminal (%s), progress shows the time left and is then erased',
  async (isTTY, expected) => {
    const written = [];
    vi.stubEnv('TERM', 'xterm');
    vi.spyOn(process, 'stderr', 'get').mockReturnValue({ isTTY, write: (text) => written.push(text) });
    const now = vi.spyOn(performance, 'now').mockReturnValue(0);
    onTestFinished(() => void vi.restoreAllMocks().unstubAllEnvs());
    await withProgress(async (onProgress) => {
      now.mockReturnValue(10_000);
      onProgress?.(0.25);
    });
    expect(written).toEqual(expected);
  },
);
