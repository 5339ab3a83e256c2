// Bundles the command, which halves its start-up: most of that was finding and reading some two hundred modules.
// The library in dist/ stays as the compiler wrote it.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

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

rmSync(outdir, { recursive: true, force: true });
await build({
  entryPoints: { backorder: 'dist/cli/main.js' },
  outdir,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  mainFields: ['module', 'main'],
  minifyWhitespace: true,
  minifySyntax: true,
  external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !bundled.includes(name)),
  // Commander is CommonJS, and requires Node's own modules.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  logLevel: 'warning',
});

const licences = bundled.map((name) => {
  const file = readdirSync(`node_modules/${name}`).find((each) => /^licen[cs]e/i.test(each));
  return `${name}\n\n${readFileSync(`node_modules/${name}/${file}`, 'utf8')}`;
});
writeFileSync(`${outdir}/LICENSES.txt`, licences.join('\n\n'));
