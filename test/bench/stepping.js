// npm run bench -- stepping. The CPU time of a slot on 8 buffers, when the choice is made outside the engine.
import { execFileSync, spawnSync } from 'node:child_process';
import { loadModel, run, startRun } from '../../dist/index.js';
import { here, nanoseconds, say, times } from './measure.js';

const REPEATS = 5;
const COST_TOLERANCE = 0.01;
const file = here('small.json');
const model = await loadModel(file);
const names = model.buffers.toArray().map(({ name }) => name);
const costs = model.buffers.toArray().map(({ holdingCost }) => holdingCost);

/** The two highest of holdingCost × age, as in stepping.py. */
function choose({ buffers }) {
  let [first, second, highest, next] = [0, 0, -1, -1];
  for (let at = 0; at < buffers.length; at++) {
    const priority = costs[at] * buffers[at].age;
    if (priority > highest) [second, next, first, highest] = [first, highest, at, priority];
    else if (priority > next) [second, next] = [at, priority];
  }
  return [names[first], names[second]];
}

/** The quickest of a few runs. `costOf(horizon)` gives the total cost. */
async function inNode(horizon, costOf) {
  let [seconds, cost] = [Infinity, 0];
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    const before = process.cpuUsage();
    cost = (await costOf(horizon)) / horizon;
    const { user, system } = process.cpuUsage(before);
    seconds = Math.min(seconds, (user + system) / 1e6 / horizon);
  }
  return { seconds, cost };
}

const under = (rule) => async (horizon) =>
  (await run(model, { rule, horizon, warmup: 0, replications: 1, threads: 1 })).summary[0].total_cost;

function stepped(horizon, choiceOf) {
  const floor = startRun(model, { horizon });
  for (let slot = 0; !floor.done; slot++) floor.step(choiceOf(floor, slot));
  return floor.totalCost;
}

/** Start-up aside. */
function inPython(way, module, horizon) {
  const python = [process.env.PYTHON, here('../../.python/bin/python'), 'python3', '/usr/bin/python3'].find(
    (program) => program && spawnSync(program, ['-c', `import ${module}`]).status === 0,
  );
  if (!python) return undefined;
  const [[cost, long], [, short]] = [horizon, 1].map((slots) =>
    execFileSync(python, ['-B', here('stepping.py'), way, file, String(slots)], { encoding: 'utf8' })
      .split(' ')
      .map(Number),
  );
  return { seconds: (long - short) / horizon, cost };
}

function tell(what, { seconds }, base) {
  const perSecond = `${Number((1 / seconds).toPrecision(2)).toLocaleString('en')} steps a second`;
  say(what, times(seconds / base.seconds), nanoseconds(seconds), perSecond);
}

const plain = await inNode(3e6, under('whittle'));
const policy = await inNode(500_000, under({ name: 'mine', start: () => ({ choose }) }));
const turns = [0, 2, 4, 6].map((at) => names.slice(at, at + 2));
const unseen = await inNode(500_000, (horizon) => stepped(horizon, (_, slot) => turns[slot % 4]));
const stepping = await inNode(500_000, (horizon) => stepped(horizon, (floor) => choose(floor.observe())));
if (stepping.cost !== policy.cost) throw new Error('Stepping reaches another cost than the policy in run.');
tell('run, under whittle', plain, plain);
tell('run, under a policy', policy, plain);
tell('startRun, step alone', unseen, plain);
tell('startRun, observe and step', stepping, plain);

let base;
for (const [what, ...how] of [
  ['SimPy, calling the policy in Python', 'simpy', 'simpy', 200_000],
  ['backorder step, from Python', 'protocol', 'json', 100_000],
  ['the Gymnasium environment', 'gymnasium', 'gymnasium', 100_000],
]) {
  const result = inPython(...how);
  if (!result) say(what, `skipped: it needs Python with ${how[1]}`);
  else if (Math.abs(result.cost / policy.cost - 1) < COST_TOLERANCE) tell(what, result, (base ??= result));
  else throw new Error(`${what} reaches another cost.`);
}
