"""Learns a dispatch rule from costs alone, and sets it against whittle and the bound on the same demand.

usage: python learner.py [MODEL [ROUNDS]]
"""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
from backorder_env import COMMAND, BackorderEnv

TRAINING_SLOTS, CANDIDATES, KEPT = 150, 30, 6
TEST_SEED, HORIZON, WARMUP, REPLICATIONS = 1, 1000, 100, 10
STUDENT_T = 2.262  # for a 95% interval from 10 replications


def episode_cost(env, log_weights, seed, **settings):
    """The rule to be learnt: a weight for each buffer, times its content if that is seen, or else its age."""
    weights = np.exp(log_weights)
    seen, _ = env.reset(seed=seed, options=settings)
    cost, is_over = 0.0, False
    while not is_over:
        scores = weights * seen.get("content", seen["age"])
        seen, reward, _, is_over, _ = env.step(scores / (1 + scores))
        cost -= reward
    return cost


def learn(env, rounds):
    """The cross-entropy method: draw some weights, and move towards the best. A round's candidates share a seed."""
    random = np.random.default_rng(0)
    mean, spread = np.zeros(len(env.names)), np.ones(len(env.names))
    for seed in range(TEST_SEED + 1, TEST_SEED + 1 + rounds):
        candidates = random.normal(mean, spread, (CANDIDATES, len(mean)))
        best = candidates[np.argsort([episode_cost(env, each, seed) for each in candidates])[:KEPT]]
        mean, spread = best.mean(axis=0), (spread + best.std(axis=0)) / 2
    return mean


def built_in(model, rule):
    flags = f"--seed {TEST_SEED} --horizon {HORIZON} --warmup {WARMUP} --replications {REPLICATIONS} --format json"
    arguments = [*COMMAND, "compare", str(model), "--rules", rule, "--estimator", "sampled", *flags.split()]
    return json.loads(subprocess.run(arguments, stdout=subprocess.PIPE, check=True).stdout)[0]


def main(model=Path(__file__).with_name("spare-parts.yaml"), rounds=15):
    with BackorderEnv(model, TRAINING_SLOTS) as env:
        learnt = learn(env, int(rounds))
        settings = {"horizon": HORIZON, "warmup": WARMUP}
        costs = {
            name: [episode_cost(env, weights, TEST_SEED, replication=r + 1, **settings) for r in range(REPLICATIONS)]
            for name, weights in [("untrained", 0 * learnt), ("learner", learnt)]
        }
    whittle = built_in(model, "whittle")
    print("cost per slot, with 95% intervals")
    for name, totals in costs.items():
        half_width = STUDENT_T * np.std(totals, ddof=1) / np.sqrt(REPLICATIONS)
        print(f"{name:10}{np.mean(totals) / HORIZON:10.2f} +/- {half_width / HORIZON:.2f}")
    print(f"{'whittle':10}{whittle['cost_per_slot']:10.2f} +/- {whittle['cost_ci95']:.2f}")
    bound = whittle["lower_bound"]
    print(f"{'bound':10}" + ("  none is known for this model" if bound is None else f"{bound:10.2f}"))


if __name__ == "__main__":
    main(*sys.argv[1:])
