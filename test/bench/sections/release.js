// Release 1.0, built from this repository's history, to be timed beside the present code.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { backorder, folder, here, ONCE, quickestInTurns, timed } from '../measure.js';

const COMMIT = 'b3508c42825384a84e2bf5f3dc0b02399f3a4bf2';

/** The path of its command. */
export function releasedCommand() {
  const [root, cwd] = [here('../..'), join(folder, 'release')];
  const main = join(cwd, 'dist/bin/backorder.js');
  if (existsSync(main)) return main;
  mkdirSync(cwd);
  const input = execFileSync('git', ['archive', COMMIT], { cwd: root, maxBuffer: 2 ** 28 });
  execFileSync('tar', ['x'], { cwd, input });
  // With its own libraries. Installing them builds it too.
  execFileSync('npm', ['ci'], { cwd, stdio: 'pipe' });
  return main;
}

/** The quickest runs of today's command and of the release's, with the same arguments. */
export function besideRelease(args, goesOn) {
  const released = releasedCommand();
  return quickestInTurns(
    [() => backorder(args, ONCE), () => timed(process.execPath, [released, ...args], ONCE)],
    goesOn,
  );
}
