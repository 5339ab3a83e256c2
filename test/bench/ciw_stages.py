"""Limits and stages as a Ciw network. It prints the mean wait at a stage.

usage: ciw_stages.py MODEL.json HORIZON REPLICATIONS   (every buffer is visited in every slot, and has a `clearLimit`)

A buffer is a node with `clearLimit` servers that each take one slot, and its orders come at whole times. A unit then
leaves the node at the time of the visit that would clear it, so its wait is its whole stay there.
"""
import json
import sys

import ciw

buffers = json.load(open(sys.argv[1]))["buffers"]
horizon, replications = int(sys.argv[2]), int(sys.argv[3])
rates = [b.get("arrivals", {}).get("rate") for b in buffers]
network = ciw.create_network(
    arrival_distributions=[ciw.dists.Deterministic(1.0) if rate else None for rate in rates],
    batching_distributions=[ciw.dists.Poisson(rate) if rate else ciw.dists.Deterministic(1) for rate in rates],
    service_distributions=[ciw.dists.Deterministic(1.0) for _ in buffers],
    number_of_servers=[b["clearLimit"] for b in buffers],
    routing=[[float(b.get("sendTo", {}).get(to["name"], 0)) for to in buffers] for b in buffers],
)

waited = cleared = 0
for seed in range(replications):
    ciw.seed(seed)
    simulation = ciw.Simulation(network)
    simulation.simulate_until_max_time(horizon + 0.5)
    records = simulation.get_all_records()
    waited += sum(record.waiting_time + record.service_time for record in records)
    cleared += len(records)
print(waited / max(cleared, 1))
