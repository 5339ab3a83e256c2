import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, scratch } from './support/command.js';

function prepare(command, { hasDist = false, build = 'echo > built' } = {}) {
  const cwd = scratch({ 'package.json': { scripts: { build } } });
  if (hasDist) {
    mkdirSync(join(cwd, 'dist/bin'), { recursive: true });
    writeFileSync(join(cwd, 'dist/bin/backorder.js'), '');
  }
  const env = { ...process.env, npm_command: command };
  const { status } = spawnSync(process.execPath, [join(ROOT, 'prepare.js')], { cwd, env });
  return { status, built: existsSync(join(cwd, 'built')) };
}

test.each([
  ['exec', true, false],
  ['exec', false, true],
  ['ci', true, true],
  ['pack', true, true],
])('under npm %s, with an earlier build %s, it builds: %s', (command, hasDist, built) => {
  expect(prepare(command, { hasDist })).toEqual({ status: 0, built });
});

test('a build that fails, fails the install', () => {
  expect(prepare('ci', { build: 'exit 3' }).status).toBe(3);
});
