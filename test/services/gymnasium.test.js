// The Python environment and learner in models/. They need a Python with gymnasium, which .ci/run puts in .python.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compare, loadModel, lowerBound } from '../../src/index.js';
import { example, ROOT, scratch } from '../support/command.js';

const OWN = join(ROOT, '.python/bin/python');
const PYTHON = process.env.PYTHON ?? (existsSync(OWN) ? OWN : 'python3');

function python(...args) {
  const env = { ...process.env, PYTHONPATH: example(''), PYTHONDONTWRITEBYTECODE: '1' };
  const { status, stdout, stderr, error } = spawnSync(PYTHON, args, { encoding: 'utf8', env });
  expect(status, `${error ?? stderr}\nThis test needs gymnasium: name a Python that has it in PYTHON.`).toBe(0);
  return stdout;
}

/** Runs the code with the model's file as `model`, and gives the JSON that it prints. */
const program = (code, model) =>
  JSON.parse(
    python('-c', `import json, sys\nfrom backorder_env import BackorderEnv\nmodel = sys.argv[1]\n${code}`, model),
  );

test.each(['spare-parts.yaml', 'print-shop.yaml', 'pick-and-pack.yaml'])("%s passes Gymnasium's check_env", (name) => {
  const code = `
import warnings
from gymnasium.utils.env_checker import check_env
with BackorderEnv(model) as env, warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    check_env(env, skip_render_check=True)
print(json.dumps([str(warning.message) for warning in caught]))`;
  expect(program(code, example(name))).toEqual([]);
});

test.each(['spare-parts.yaml', 'print-shop.yaml'])(
  "in %s the index as the action gives whittle's cost, and an unseeded reset is the next replication",
  async (name) => {
    const code = `
with BackorderEnv(model, horizon=200, flags=["--index"]) as env:
    costs = []
    for seed in [7, None]:
        (_, view), cost, is_over = env.reset(seed=seed), 0, False
        while not is_over:
            _, reward, _, is_over, view = env.step([buffer["index"] for buffer in view["buffers"]])
            cost -= reward
        costs.append(cost)
print(json.dumps(costs))`;
    const settings = { rules: ['whittle'], horizon: 200, warmup: 0, seed: 7, replications: 2 };
    const { replications } = await compare(await loadModel(example(name)), settings);
    expect(program(code, example(name))).toEqual(replications.map((row) => row.total_cost));
  },
);

test('an observation holds what a visit found, and a wrong action leaves the run as it was', () => {
  const buffer = { holdingCost: 1, capacity: 9, arrivals: { probability: 1 }, batch: 2, clearLimit: 1 };
  const model = { servers: 1, buffers: ['größe', '箱'].map((name) => ({ name, ...buffer })) };
  const code = `
with BackorderEnv(model) as env:
    env.reset(seed=1)
    env.step([-1, -1])
    refused = 0
    for wrong in [lambda: env.step([1]), lambda: env.step([1, float("nan")]), lambda: env.reset(options={"horizon": 0})]:
        try:
            wrong()
        except ValueError:
            refused += 1
    seen, reward, *_ = env.step([0.1, 0.2])
print(json.dumps({"refused": refused, "reward": reward, **{key: list(values) for key, values in seen.items()}}))`;
  expect(program(code, join(scratch({ 'model.json': model }), 'model.json'))).toEqual({
    ...{ refused: 3, reward: -4, slot: [3], servers: [1] },
    ...{ age: [2, 1], left: [0, 1], cleared: [0, 1] },
  });
});

test('the learner learns, and is set against the rules on their own demand', async () => {
  const lines = python(example('learner.py'), example('spare-parts.yaml'), '3').matchAll(/^(\w+) +([\d.]+)/gm);
  const costs = Object.fromEntries([...lines].map(([, name, cost]) => [name, Number(cost)]));
  const model = await loadModel(example('spare-parts.yaml'));
  const settings = { rules: ['oldest-first', 'whittle'], horizon: 1000, warmup: 100, replications: 10 };
  const [oldest, whittle] = (await compare(model, settings)).summary.map((row) => row.cost_per_slot);
  // With equal weights its rule is oldest-first.
  expect(costs.untrained).toBeCloseTo(oldest, 2);
  expect(costs.whittle).toBeCloseTo(whittle, 2);
  expect(costs.bound).toBeCloseTo(lowerBound(model).cost, 2);
  expect(costs.learner).toBeLessThan(0.9 * oldest);
});
