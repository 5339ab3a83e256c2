// The product beside the same model in SimPy, NumPy and C, and beside release 1.0.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { releasedCommand } from './release.js';
import { backorder, folder, here, nanoseconds, productRun, pythonScript, say, timed, times } from '../measure.js';

/** Some four standard errors of the shortest run here, and its start from empty. */
const COST_TOLERANCE = 0.02;
const TURNS = 7;
const ONCE = { repeats: 1 };

const pythonBaseline = (module) => pythonScript(module, `${module}_model.py`);

function cBaseline() {
  const program = join(folder, 'loop');
  if (spawnSync('cc', ['-O2', here('loop.c'), '-o', program, '-lm']).status !== 0) return undefined;
  return (file, horizon, replications, options) => {
    const { servers, buffers } = JSON.parse(readFileSync(file, 'utf8'));
    const input = buffers.map(({ arrivals, holdingCost }) => `${arrivals.probability} ${holdingCost}\n`).join('');
    return timed(program, [servers, horizon, replications], { ...options, input });
  };
}

/** The two take turns, so that a busy spell on the machine slows both. */
function speedOverRelease(file, horizon) {
  const args = ['run', file, '--horizon', horizon, '--warmup', 0, '--replications', 20, '--threads', 1];
  const turns = Array.from({ length: TURNS }, () => [
    backorder(args, ONCE),
    timed(process.execPath, [releasedCommand(), ...args], ONCE),
  ]);
  const [now, before] = [0, 1].map((side) => Math.min(...turns.map((turn) => turn[side].seconds)));
  return before / now;
}

/** Each program's least time a slot, start-up aside. They take turns too. */
function perSlotInTurns(programs) {
  const turns = Array.from({ length: TURNS }, () =>
    programs.map(({ timeOf, horizon }) => [timeOf(horizon), timeOf(1)]),
  );
  return programs.map(({ horizon, replications }, at) => {
    const [long, short] = [0, 1].map((length) => Math.min(...turns.map((turn) => turn[at][length].seconds)));
    return { stdout: turns[0][at][0].stdout, slotSeconds: (long - short) / (horizon * replications) };
  });
}

export function baselines() {
  // Each is given a horizon and replications that take it a second or two.
  const rivals = [
    { name: 'SimPy', needs: 'Python with simpy', run: pythonBaseline('simpy'), small: [200_000, 1], large: [5000, 1] },
    { name: 'NumPy', needs: 'Python with numpy', run: pythonBaseline('numpy'), small: [60_000, 20], large: [5000, 20] },
    { name: 'the C loop', needs: 'a C compiler, cc', run: cBaseline(), small: [1_500_000, 20], large: [10_000, 20] },
  ];
  for (const [size, horizon] of Object.entries({ small: 1_000_000, large: 40_000 })) {
    const file = here(`${size}.json`);
    const present = rivals.filter(({ run }) => run);
    const [ours, ...theirs] = perSlotInTurns([
      { timeOf: (slots) => productRun(file, slots, 20, [], ONCE), horizon, replications: 20 },
      ...present.map(({ run, [size]: [slots, replications] }) => ({
        timeOf: (each) => run(file, each, replications, ONCE),
        horizon: slots,
        replications,
      })),
    ]);
    const cost = JSON.parse(ours.stdout).reduce((sum, row) => sum + row.cost_per_slot, 0);
    say(`${size}.json`, `${nanoseconds(ours.slotSeconds)} a slot`, `cost ${cost.toPrecision(5)}`);
    say('  against the release, start-up included', times(speedOverRelease(file, horizon / 2)));
    for (const { name, needs } of rivals.filter(({ run }) => !run))
      say(`  against ${name}`, `skipped: it needs ${needs}`);
    for (const [at, { slotSeconds, stdout }] of theirs.entries()) {
      const { name } = present[at];
      say(
        `  against ${name}`,
        times(slotSeconds / ours.slotSeconds),
        `its ${nanoseconds(slotSeconds)}`,
        `cost ${Number(stdout).toPrecision(5)}`,
      );
      if (!(Math.abs(Number(stdout) / cost - 1) < COST_TOLERANCE))
        throw new Error(`${name} reaches another cost on ${size}.json.`);
    }
  }
}
