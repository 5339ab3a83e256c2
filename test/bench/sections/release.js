// Release 1.0, built from this repository's history, to be timed beside the present code.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { folder, here } from '../measure.js';

const COMMIT = 'b3508c42825384a84e2bf5f3dc0b02399f3a4bf2';

/** The path of its command. */
export function releasedCommand() {
  const [root, cwd] = [here('../..'), join(folder, 'release')];
  const main = join(cwd, 'dist/bin/backorder.js');
  if (existsSync(main)) return main;
  mkdirSync(cwd);
  const input = execFileSync('git', ['archive', COMMIT], { cwd: root, maxBuffer: 2 ** 28 });
  execFileSync('tar', ['x'], { cwd, input });
  symlinkSync(join(root, 'node_modules'), join(cwd, 'node_modules'));
  execFileSync('npm', ['run', 'build'], { cwd });
  return main;
}
