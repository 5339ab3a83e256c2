// The product beside the same model in SimPy, NumPy and C, and beside release 1.0.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { releasedCommand } from './release.js';
import { backorder, folder, here, nanoseconds, perSlot, product, pythonScript, say, timed, times } from '../measure.js';

/** Some four standard errors of the shortest run here, and its start from empty. */
const COST_TOLERANCE = 0.02;
const TURNS = 7;

const pythonBaseline = (module) => pythonScript(module, `${module}_model.py`);

function cBaseline() {
  const program = join(folder, 'loop');
  if (spawnSync('cc', ['-O2', here('loop.c'), '-o', program, '-lm']).status !== 0) return undefined;
  return (file, horizon, replications) => {
    const { servers, buffers } = JSON.parse(readFileSync(file, 'utf8'));
    const input = buffers.map(({ arrivals, holdingCost }) => `${arrivals.probability} ${holdingCost}\n`).join('');
    return timed(program, [servers, horizon, replications], { input });
  };
}

/** The two take turns, so that a busy spell on the machine slows both. */
function speedOverRelease(file, horizon) {
  const args = ['run', file, '--horizon', horizon, '--warmup', 0, '--replications', 20, '--threads', 1];
  const turns = Array.from({ length: TURNS }, () => [
    backorder(args, { repeats: 1 }),
    timed(process.execPath, [releasedCommand(), ...args], { repeats: 1 }),
  ]);
  const [now, before] = [0, 1].map((side) => Math.min(...turns.map((turn) => turn[side].seconds)));
  return before / now;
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
    const ours = product(file, horizon, 20);
    say(`${size}.json`, `${nanoseconds(ours.slotSeconds)} a slot`, `cost ${ours.cost.toPrecision(5)}`);
    say('  against the release, start-up included', times(speedOverRelease(file, horizon / 2)));
    for (const {
      name,
      needs,
      run,
      [size]: [slots, replications],
    } of rivals) {
      if (!run) {
        say(`  against ${name}`, `skipped: it needs ${needs}`);
        continue;
      }
      const { slotSeconds, stdout } = perSlot((each) => run(file, each, replications), slots, replications);
      say(
        `  against ${name}`,
        times(slotSeconds / ours.slotSeconds),
        `its ${nanoseconds(slotSeconds)}`,
        `cost ${Number(stdout).toPrecision(5)}`,
      );
      if (!(Math.abs(Number(stdout) / ours.cost - 1) < COST_TOLERANCE))
        throw new Error(`${name} reaches another cost on ${size}.json.`);
    }
  }
}
