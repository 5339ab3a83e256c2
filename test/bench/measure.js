// Timing of whole commands.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const REPEATS = 3;
export const ONCE = { repeats: 1 };
export const MAIN = fileURLToPath(new URL('../../dist/bin/backorder.js', import.meta.url));
const TELL_MEMORY = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => console.error('maxRSS', process.resourceUsage().maxRSS));`;

export const folder = mkdtempSync(join(tmpdir(), 'backorder-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

export const here = (name) => fileURLToPath(new URL(name, import.meta.url));

export function modelFile(name, model) {
  writeFileSync(join(folder, name), JSON.stringify(model));
  return join(folder, name);
}

/** The quickest of a few runs, since other work on the machine only ever adds time. */
export function timed(command, args, { input, repeats = REPEATS } = {}) {
  const runs = Array.from({ length: repeats }, () => {
    const began = performance.now();
    const { status, stdout, stderr } = spawnSync(command, args.map(String), {
      input,
      encoding: 'utf8',
      maxBuffer: 2 ** 30,
    });
    if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed: ${stderr}`);
    return { seconds: (performance.now() - began) / 1000, stdout, stderr };
  });
  return runs.sort((a, b) => a.seconds - b.seconds)[0];
}

/** Each way's quickest run. They take turns while `goesOn(turnsTaken)`, so that a busy spell on the machine slows all. */
export async function quickestInTurns(ways, goesOn) {
  const quickest = ways.map(() => ({ seconds: Infinity }));
  for (let turns = 0; goesOn(turns); turns++) {
    for (const [at, way] of ways.entries()) {
      const run = await way();
      if (run.seconds < quickest[at].seconds) quickest[at] = run;
    }
  }
  return quickest;
}

export const backorder = (args, options) => timed(process.execPath, [MAIN, ...args], options);

/** What times a script of this folder on a model, or undefined if no Python has the module that it needs. */
export function pythonScript(module, script) {
  // Debian's packages are for its own Python, which need not be the first on the PATH.
  const python = ['python3', '/usr/bin/python3'].find(
    (each) => spawnSync(each, ['-c', `import ${module}`]).status === 0,
  );
  return (
    python &&
    ((file, horizon, replications, options) => timed(python, [here(script), file, horizon, replications], options))
  );
}

export function megabytes(args) {
  const { stderr } = timed(process.execPath, ['--import', TELL_MEMORY, MAIN, ...args], ONCE);
  return Number(/maxRSS (\d+)/.exec(stderr)[1]) / 1024;
}

/** The seconds per slot, start-up aside: what `timeOf(horizon)` takes beyond a horizon of 1. */
export function perSlot(timeOf, horizon, replications) {
  const [long, short] = [timeOf(horizon), timeOf(1)];
  return { ...long, slotSeconds: (long.seconds - short.seconds) / (horizon * replications) };
}

/** `backorder run` on one thread from empty, as the baselines start. */
export function productRun(file, horizon, replications, flags, options) {
  const length = ['--warmup', 0, '--horizon', horizon, '--replications', replications];
  return backorder(['run', file, ...length, '--threads', 1, '--format', 'json', ...flags], options);
}

export function product(file, horizon, replications, ...flags) {
  const { slotSeconds, stdout } = perSlot(
    (slots) => productRun(file, slots, replications, flags),
    horizon,
    replications,
  );
  const rows = JSON.parse(stdout);
  const total = (column) => rows.reduce((sum, row) => sum + row[column], 0);
  const waited = rows.reduce((sum, row) => sum + row.mean_wait * row.units_cleared, 0);
  return {
    slotSeconds,
    visitSeconds: slotSeconds / total('visits_per_slot'),
    cost: total('cost_per_slot'),
    meanWait: waited / total('units_cleared'),
  };
}

export const nanoseconds = (seconds) => `${Math.round(seconds * 1e9).toLocaleString('en')} ns`;
export const times = (ratio) => `${ratio.toFixed(ratio < 10 ? 2 : 0)}×`;
export const say = (what, ...figures) => console.log(`  ${what.padEnd(50)}${figures.join(', ')}`);

/** Gives a peer's time a slot over ours, and throws unless the figure that it printed is within `tolerance` of ours. */
export function sayAgainst(name, { slotSeconds, stdout }, ours, { figure, value, tolerance }) {
  const theirs = `${figure} ${Number(stdout).toPrecision(5)}`;
  say(`  against ${name}`, times(slotSeconds / ours.slotSeconds), `its ${nanoseconds(slotSeconds)}`, theirs);
  if (!(Math.abs(Number(stdout) / value - 1) < tolerance))
    throw new Error(`${name} reaches ${theirs}, and the product ${value.toPrecision(5)}.`);
}
