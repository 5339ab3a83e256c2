import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compare, loadModel } from '../../src/index.js';
import { reportPage } from '../../src/report/html/page.js';
import { writeFiles } from '../../src/report/write-files.js';
import { backorder, example, scratch } from '../support/command.js';

const write = (folder, ...names) =>
  writeFiles(
    folder,
    names.map((name) => ({ name, pieces: [`new ${name}`] })),
    { inputs: [] },
  );
const read = (...path) => fs.readFileSync(join(...path), 'utf8');
const tree = (folder) => fs.readdirSync(folder, { recursive: true }).sort();

describe.skipIf(process.platform === 'win32')('an output', () => {
  const linked = (links) => {
    const cwd = scratch({ 'kept/shop.yaml': 'old', 'out/notes.txt': 'mine' });
    for (const [link, target] of Object.entries(links)) fs.symlinkSync(target, join(cwd, link));
    return cwd;
  };

  test('is written through a chain of links, and through one to a file that is not there yet', async () => {
    const cwd = linked({ 'out/a': '../step', step: 'kept/shop.yaml', 'out/b': '../kept/later.yaml' });
    await write(join(cwd, 'out'), 'a', 'b', 'c');
    expect([read(cwd, 'kept/shop.yaml'), read(cwd, 'kept/later.yaml'), read(cwd, 'out/c')]).toEqual([
      'new a',
      'new b',
      'new c',
    ]);
    expect(fs.readlinkSync(join(cwd, 'out/a'))).toBe('../step');
    expect(tree(cwd).join()).not.toContain('.backorder');
  });

  test('makes the folder that a link leads to', async () => {
    const cwd = linked({ latest: 'kept/today' });
    await write(join(cwd, 'latest'), 'a');
    expect(read(cwd, 'kept/today/a')).toBe('new a');
  });

  test.each([0o600, 0o664, 0o444])('keeps the mode %d, also behind a link', async (mode) => {
    const cwd = linked({ 'out/a': '../kept/shop.yaml' });
    const files = ['kept/shop.yaml', 'out/notes.txt'].map((file) => join(cwd, file));
    for (const file of files) fs.chmodSync(file, mode);
    await write(join(cwd, 'out'), 'a', 'notes.txt');
    expect(files.map((file) => [read(file), fs.statSync(file).mode & 0o777])).toEqual([
      ['new a', mode],
      ['new notes.txt', mode],
    ]);
  });

  test.each([
    [{ 'out/a': 'b' }, 'and a are one file'],
    [{ 'out/a': 'b', 'out/b': 'a' }, 'in a circle'],
    [{ 'out/a': '../kept/shop.yaml', 'out/b': '../gone/b' }, 'Nothing there was changed'],
  ])('is refused at the links %j, and nothing changes', async (links, message) => {
    const cwd = linked(links);
    await expect(write(join(cwd, 'out'), 'a', 'b')).rejects.toThrow(message);
    expect([read(cwd, 'kept/shop.yaml'), fs.readdirSync(join(cwd, 'kept'))]).toEqual(['old', ['shop.yaml']]);
  });
});

test.each([
  [
    ['compare', example('identical.yaml'), '--out', '--trace'],
    '--out needs a value, but is followed by the flag "--trace"',
  ],
  [['run', example('identical.yaml'), '--out', '-h'], '--out needs a value'],
  [['fit', example('orders.csv'), '--item', '--ot', 'shop.yaml'], '--item needs a value'],
  [['run', example('identical.yaml'), '--seed', '-1'], 'seed is -1'],
])("a flag is not taken for another's value, though a negative number is: %#", (args, message) => {
  const cwd = scratch();
  const { status, stderr } = backorder(args, { cwd });
  expect([status, stderr, tree(cwd)]).toEqual([2, expect.stringContaining(message), []]);
});

test('nothing is written if one file would be too large to read again', async () => {
  const cwd = scratch();
  const files = (mostBytes) => [
    { name: 'a', pieces: ['1'] },
    { name: 'b', pieces: ['12', '34'], mostBytes },
  ];
  await expect(writeFiles(cwd, files(3), { inputs: [] })).rejects.toThrow('that can be read again');
  expect(tree(cwd)).toEqual([]);
  await writeFiles(cwd, files(4), { inputs: [] });
  expect(tree(cwd)).toEqual(['a', 'b']);
});

test('a sheet of buffers may come through a pipe', () => {
  const [sheet, flags] = [example('items.csv'), ['--servers', 3, '--format', 'csv']];
  const piped = backorder(['index', '/dev/stdin', ...flags], { input: read(sheet) });
  expect([piped.status, piped.stdout]).toEqual([0, backorder(['index', sheet, ...flags]).stdout]);
});

test('a report that is written twice has the same bytes, and each id once', async () => {
  const result = await compare(await loadModel(example('identical.yaml')), { horizon: 50, replications: 3 });
  const page = await reportPage(result);
  expect(await reportPage(result)).toBe(page);
  const found = (pattern) => Array.from(page.matchAll(pattern), ([, id]) => id);
  const [ids, used] = [found(/ id="([^"]+)"/g), found(/url\(#([^)]+)\)/g)];
  expect(new Set(ids).size).toBe(ids.length);
  expect(used.length).toBeGreaterThan(0);
  expect(ids).toEqual(expect.arrayContaining(used));
});
