// Builds the package when npm installs or packs it.
// The first `npx backorder` in a clone runs this too, and would silently repeat the build that `npm ci` has just made.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const isBuiltForNpx = process.env.npm_command === 'exec' && existsSync('dist/bin/backorder.js');
if (!isBuiltForNpx) process.exitCode = spawnSync('npm run build', { shell: true, stdio: 'inherit' }).status ?? 1;
