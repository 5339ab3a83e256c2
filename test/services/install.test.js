// Installs the committed package outside the checkout, as a user would. It needs git and the package registry.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { csvRows, ROOT, scratch } from '../support/command.js';

const MODEL = 'node_modules/backorder-sim/models/figure-4.yaml';
const PROGRAM = `
import { compare, loadModel, type PriorityRule } from 'backorder-sim';
const mine: PriorityRule = { name: 'mine', priority: ({ age }) => age };
const { summary } = await compare(await loadModel('${MODEL}'), { rules: ['oldest-first', mine], horizon: 100 });
const excess: number = summary[1].excess_per_slot;
console.log(excess);`;

const SOURCES = {
  'a tarball from npm pack': (run, cwd) => {
    run('git', 'clone', '--quiet', ROOT, 'clone');
    for (const args of [
      ['ci', '--ignore-scripts'],
      ['pack', '--pack-destination', cwd],
    ])
      execFileSync('npm', args, { cwd: join(cwd, 'clone'), stdio: 'pipe' });
    return `./backorder-sim-${run(process.execPath, '-p', 'require("./clone/package.json").version').trim()}.tgz`;
  },
  'a local git URL': () => `git+${pathToFileURL(ROOT)}`,
};

test.each(Object.keys(SOURCES))(
  'from %s, the command and the typed library both run',
  { timeout: 600_000 },
  (source) => {
    const cwd = scratch({ 'package.json': { type: 'module' }, 'program.ts': PROGRAM });
    const run = (command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
    run('npm', 'install', '--prefer-offline', '--no-audit', SOURCES[source](run, cwd));

    // Long enough for threads, and with a report, so that the files loaded late are tried too.
    const flags = [
      '--rules',
      'whittle,random',
      '--horizon',
      '200000',
      '--threads',
      '2',
      '--format',
      'csv',
      '--out',
      'out',
    ];
    const [whittle] = csvRows(run('npx', '--no', 'backorder', 'compare', MODEL, ...flags));
    expect(Number(whittle.cost_per_slot)).toBeCloseTo(5.080768, 1);
    expect([existsSync(join(cwd, 'out/report.html')), existsSync(join(cwd, 'node_modules/bullmq'))]).toEqual([
      true,
      false,
    ]);

    run(
      process.execPath,
      join(ROOT, 'node_modules/typescript/bin/tsc'),
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      'program.ts',
    );
    expect(run(process.execPath, 'program.js')).toBe('0\n');
  },
);
