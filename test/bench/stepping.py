"""One policy in Python, called from SimPy, over `backorder step`, or through the Gymnasium environment.

usage: stepping.py simpy|protocol|gymnasium MODEL.json HORIZON
It prints the cost per slot, and the CPU seconds of this process and of Node together.
"""
import json
import math
import os
import random
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
way, file, horizon = sys.argv[1], sys.argv[2], int(sys.argv[3])
model = json.loads(Path(file).read_text())
costs = {buffer["name"]: buffer["holdingCost"] for buffer in model["buffers"]}


def policy(view):
    ranked = sorted(view["buffers"], key=lambda buffer: -costs[buffer["name"]] * buffer["age"])
    return [buffer["name"] for buffer in ranked[: view["servers"]]]


def in_simpy():
    """simpy_model.py, with a view and a call of the policy in place of its table of indices."""
    import simpy

    rng, env = random.Random(1), simpy.Environment()
    full, last_empty = dict.fromkeys(costs, False), dict.fromkeys(costs, 0)
    rate = total = 0.0

    def orders(name, chance):
        nonlocal rate
        scale = 1 / math.log(1 - chance)
        yield env.timeout(0.5 + int(math.log(1 - rng.random()) * scale))
        while True:
            if not full[name] and last_empty[name] < env.now:
                full[name] = True
                rate += costs[name]
            yield env.timeout(1 + int(math.log(1 - rng.random()) * scale))

    def dispatch():
        nonlocal rate, total
        for slot in range(horizon):
            total += rate
            buffers = [{"name": name, "age": slot - since} for name, since in last_empty.items()]
            for name in policy({"slot": slot + 1, "servers": model["servers"], "buffers": buffers}):
                last_empty[name] = slot + full[name]
                rate -= costs[name] * full[name]
                full[name] = False
            yield env.timeout(1)

    for buffer in model["buffers"]:
        env.process(orders(buffer["name"], buffer["arrivals"]["probability"]))
    env.run(env.process(dispatch()))
    return total


def over_protocol():
    command = ["node", str(ROOT / "dist/bin/backorder.js"), "step", file, "--horizon", str(horizon)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, bufsize=1) as floor:
        while not (reply := json.loads(floor.stdout.readline()))["done"]:
            floor.stdin.write(json.dumps({"step": policy(reply["view"])}) + "\n")
    return reply["totalCost"]


def in_gymnasium():
    sys.path.append(str(ROOT / "models"))
    from backorder_env import BackorderEnv

    with BackorderEnv(file, horizon) as env:
        (_, view), total = env.reset(seed=1), 0
        for _ in range(horizon):
            chosen = policy(view)
            _, reward, _, _, view = env.step([1 if name in chosen else -1 for name in env.names])
            total -= reward
    return total


total = {"simpy": in_simpy, "protocol": over_protocol, "gymnasium": in_gymnasium}[way]()
print(total / horizon, sum(os.times()[:4]))
