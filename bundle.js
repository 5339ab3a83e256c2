// Bundles the command and its threads, which halves their start-up: most of that was finding and reading some two hundred modules.
// The library in dist/ stays as the compiler wrote it.
// The bundler must keep constants constant. esbuild makes them variables, which V8 cannot fold into the engine's loops.
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'rolldown';

// One folder below dist/, like the sources, so that their relative paths to threads and package files still hold.
const outdir = 'dist/bin';
// What every command needs. The others are loaded from node_modules, by the commands that use them.
const bundled = [
  'commander',
  'csv-stringify',
  'd3-random',
  'fastest-levenshtein',
  'immutable',
  'js-yaml',
  'jstat',
  'zod',
];
const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const external = Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !bundled.includes(name));

rmSync(outdir, { recursive: true, force: true });
await build({
  input: { backorder: 'dist/cli/main.js', thread: 'dist/execution/thread.js' },
  platform: 'node',
  resolve: { mainFields: ['module', 'main'] },
  external: (path) => external.some((name) => path === name || path.startsWith(`${name}/`)),
  optimization: { inlineConst: { mode: 'all', pass: 2 } },
  output: { dir: outdir, format: 'esm', comments: false, minify: { compress: false, mangle: false } },
});
chmodSync(`${outdir}/backorder.js`, 0o755);

const licences = bundled.map((name) => {
  const file = readdirSync(`node_modules/${name}`).find((each) => /^licen[cs]e/i.test(each));
  return `${name}\n\n${readFileSync(`node_modules/${name}/${file}`, 'utf8')}`;
});
writeFileSync(`${outdir}/LICENSES.txt`, licences.join('\n\n'));
