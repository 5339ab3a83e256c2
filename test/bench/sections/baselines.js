// The product beside the same model in SimPy, NumPy and C, and beside release 1.0.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { besideRelease } from './release.js';
import {
  folder,
  here,
  nanoseconds,
  ONCE,
  productRun,
  pythonScript,
  quickestInTurns,
  say,
  sayAgainst,
  timed,
  times,
} from '../measure.js';

/** Some four standard errors of the shortest run here, and its start from empty. */
const COST_TOLERANCE = 0.02;
const sevenTurns = (turns) => turns < 7;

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

async function speedOverRelease(file, horizon) {
  const args = ['run', file, '--horizon', horizon, '--warmup', 0, '--replications', 20, '--threads', 1];
  const [now, before] = await besideRelease(args, sevenTurns);
  return before.seconds / now.seconds;
}

/** Each program's least time a slot, start-up aside. */
async function perSlotInTurns(programs) {
  const ways = programs.flatMap(({ timeOf, horizon }) => [() => timeOf(horizon), () => timeOf(1)]);
  const runs = await quickestInTurns(ways, sevenTurns);
  return programs.map(({ horizon, replications }, at) => {
    const [long, short] = runs.slice(2 * at);
    return { ...long, slotSeconds: (long.seconds - short.seconds) / (horizon * replications) };
  });
}

export async function baselines() {
  // Each is given a horizon and replications that take it a second or two.
  const rivals = [
    { name: 'SimPy', needs: 'Python with simpy', run: pythonBaseline('simpy'), small: [200_000, 1], large: [5000, 1] },
    { name: 'NumPy', needs: 'Python with numpy', run: pythonBaseline('numpy'), small: [60_000, 20], large: [5000, 20] },
    { name: 'the C loop', needs: 'a C compiler, cc', run: cBaseline(), small: [1_500_000, 20], large: [10_000, 20] },
  ];
  for (const [size, horizon] of Object.entries({ small: 1_000_000, large: 40_000 })) {
    const file = here(`${size}.json`);
    const present = rivals.filter(({ run }) => run);
    const [ours, ...theirs] = await perSlotInTurns([
      { timeOf: (slots) => productRun(file, slots, 20, [], ONCE), horizon, replications: 20 },
      ...present.map(({ run, [size]: [slots, replications] }) => ({
        timeOf: (each) => run(file, each, replications, ONCE),
        horizon: slots,
        replications,
      })),
    ]);
    const cost = JSON.parse(ours.stdout).reduce((sum, row) => sum + row.cost_per_slot, 0);
    say(`${size}.json`, `${nanoseconds(ours.slotSeconds)} a slot`, `cost ${cost.toPrecision(5)}`);
    say('  against the release, start-up included', times(await speedOverRelease(file, horizon / 2)));
    for (const { name, needs } of rivals.filter(({ run }) => !run))
      say(`  against ${name}`, `skipped: it needs ${needs}`);
    for (const [at, { name }] of present.entries())
      sayAgainst(name, theirs[at], ours, { figure: 'cost', value: cost, tolerance: COST_TOLERANCE });
  }
}
