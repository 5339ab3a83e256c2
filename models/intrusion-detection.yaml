# yaml-language-server: $schema=model.schema.json
# A synthetic network in the paper's own setting. Two probes a slot find and repair compromised hosts, and a host costs
# its holdingCost for each slot that it stays compromised. It shows fill curves: the chance of being compromised by
# each age, which may climb at once, creep, or jump when a slow attack matures.
name: Intrusion detection
servers: 2
defaults: { capacity: 1 }
buffers:
  - { name: web gateway, count: 2, holdingCost: 6, arrivals: { fillCurve: [0, 0.2, 0.34, 0.44, 0.52, 0.58] } }
  - { name: mail relay, holdingCost: 4, arrivals: { fillCurve: [0, 0.1, 0.22, 0.36, 0.5, 0.6] } }
  - { name: database, holdingCost: 30, arrivals: { fillCurve: [0, 0.002, 0.005, 0.01, 0.15, 0.3, 0.4] } }
  - { name: build server, holdingCost: 10, arrivals: { fillCurve: [0, 0.02, 0.05, 0.09, 0.14, 0.2] } }
  - { name: workstation, count: 7, holdingCost: 1.5, arrivals: { fillCurve: [0, 0.04, 0.075, 0.105] } }
run:
  rules: [whittle, myopic, likeliest-full, round-robin, random]
