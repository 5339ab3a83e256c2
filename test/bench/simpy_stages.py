"""The network of ciw_stages.py in SimPy, with the same arguments. It prints the mean wait at a stage."""
import json
import random
import sys

import simpy


def replicate(buffers, horizon, seed):
    rng, env, waits = random.Random(seed), simpy.Environment(), []
    servers = {name: simpy.Resource(env, buffer["clearLimit"]) for name, buffer in buffers.items()}

    def unit(stage):
        while stage:
            arrived = env.now
            with servers[stage].request() as turn:
                yield turn
                yield env.timeout(1)
            waits.append(env.now - arrived)
            shares = buffers[stage].get("sendTo", {})
            [stage] = rng.choices([*shares, None], [*shares.values(), 1 - sum(shares.values())])

    def orders(stage, rate):
        placed = 0.0
        while True:
            placed += rng.expovariate(rate)
            if placed > env.now:
                yield env.timeout(int(placed) + 1 - env.now)
            env.process(unit(stage))

    for name, buffer in buffers.items():
        if "arrivals" in buffer:
            env.process(orders(name, buffer["arrivals"]["rate"]))
    env.run(horizon + 0.5)
    return waits


buffers = {buffer["name"]: buffer for buffer in json.load(open(sys.argv[1]))["buffers"]}
horizon, replications = int(sys.argv[2]), int(sys.argv[3])
waits = [wait for seed in range(replications) for wait in replicate(buffers, horizon, seed)]
print(sum(waits) / max(len(waits), 1))
