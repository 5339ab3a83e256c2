# yaml-language-server: $schema=model.schema.json
# A synthetic picking desk that can see its backlog and closes at weekends. A slot is a day, and slot 1 is a Monday.
# It shows shifts, a picking charge, a starting backlog, longest gaps between visits, and demand that comes in bursts.
name: Shop floor
servers: [2, 2, 2, 2, 2, 0, 0]
visibility: always
defaults: { capacity: 60, lossCost: 20, visitCost: 3, revisitWithin: 14 }
buffers:
  - { name: hydraulic hose, holdingCost: 4, arrivals: { rate: 0.8 }, batch: { mean: 2 }, initialBacklog: 12 }
  - { name: bearings, holdingCost: 1.2, arrivals: { rate: 1.5 }, batch: { sizes: { 1: 5, 2: 3, 10: 1 } } }
  - { name: drive motors, holdingCost: 25, capacity: 4, lossCost: 300, arrivals: { probability: 0.1 }, visitCost: 15 }
  - { name: seals, holdingCost: 0.5, arrivals: { markov: { afterQuiet: 0.1, afterOrder: 0.7 } }, batch: 8 }
  - { name: fasteners, count: 3, holdingCost: 0.02, capacity: unlimited, arrivals: { rate: 2 }, batch: { mean: 15 } }
  - { name: safety gloves, holdingCost: 0.1, arrivals: { probability: 0.2 }, batch: 6, revisitWithin: 7 }
