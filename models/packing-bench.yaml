# Synthetic. Three packers, each at one product line a day. Will they ship 95% within two days?
version: 1
name: Packing bench
slot: day
currency: EUR
servers: 3
visibility: always
defaults: { capacity: unlimited, dueWithin: 2, lateCost: 2 }
buffers:
  - { name: mugs, holdingCost: 0.3, clearLimit: 60, arrivals: { rate: 14 }, batch: { mean: 2 } }
  - { name: plates, holdingCost: 0.5, clearLimit: 40, arrivals: { rate: 6 }, batch: { mean: 3 } }
  - { name: vases, holdingCost: 1.2, clearLimit: 20, arrivals: { rate: 7 } }
  - { name: lamps, holdingCost: 2.5, clearLimit: 12, arrivals: { rate: 4 } }
  - { name: mirrors, holdingCost: 3, clearLimit: 8, arrivals: { rate: 2 } }
  - { name: frames, holdingCost: 0.4, clearLimit: 50, arrivals: { rate: 5 }, batch: { mean: 2 } }
  - { name: clocks, holdingCost: 1.5, clearLimit: 15, arrivals: { rate: 1 } }
run: { horizon: 3000, warmup: 300, replications: 10 }
