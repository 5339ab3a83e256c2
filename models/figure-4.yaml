# yaml-language-server: $schema=model.schema.json
# Figure 4 of Liu and Zhao: eight arms and two servers. The index rule costs 18% less than the paper's myopic rule,
# which is likeliest-full here, but only 0.04% less than a myopic rule that knows the costs.
name: Figure 4
servers: 2
defaults: { capacity: 1 }
buffers:
  - { name: b1, holdingCost: 2.5, arrivals: { probability: 0.2 } }
  - { name: b2, holdingCost: 2, arrivals: { probability: 0.3 } }
  - { name: b3, holdingCost: 1.8, arrivals: { probability: 0.3 } }
  - { name: b4, holdingCost: 1.5, arrivals: { probability: 0.5 } }
  - { name: b5, holdingCost: 1.2, arrivals: { probability: 0.6 } }
  - { name: b6, holdingCost: 1, arrivals: { probability: 0.7 } }
  - { name: b7, holdingCost: 0.6, arrivals: { probability: 0.7 } }
  - { name: b8, holdingCost: 0.5, arrivals: { probability: 0.8 } }
run:
  rules: [whittle, myopic, likeliest-full, oldest-first, round-robin, random]
