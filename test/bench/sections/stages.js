// Limits and stages, beside the same network in Ciw and SimPy.
import { here, nanoseconds, perSlot, product, pythonScript, say, sayAgainst } from '../measure.js';

/** Some four standard errors of the peers' runs. */
const WAIT_TOLERANCE = 0.02;

export function stages() {
  const file = here('stages.json');
  const ours = product(file, 100_000, 20, '--rule', 'round-robin');
  say('stages.json', `${nanoseconds(ours.slotSeconds)} a slot`, `mean wait ${ours.meanWait.toPrecision(4)}`);
  for (const name of ['Ciw', 'SimPy']) {
    const module = name.toLowerCase();
    const run = pythonScript(module, `${module}_stages.py`);
    if (!run) {
      say(`  against ${name}`, `skipped: it needs Python with ${module}`);
      continue;
    }
    const theirs = perSlot((slots) => run(file, slots, 5), 10_000, 5);
    sayAgainst(name, theirs, ours, { figure: 'mean wait', value: ours.meanWait, tolerance: WAIT_TOLERANCE });
  }
}
