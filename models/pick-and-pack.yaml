# Synthetic. Orders are picked in three zones, then packed. One in twenty fails its check, and is mended and packed again.
version: 1
name: Pick and pack
slot: hour
currency: EUR
visibility: always
teams:
  - { name: pickers, servers: 1, serves: [small goods, bulky goods, cold store] }
  - { name: packers, servers: 1, serves: [packing] }
  - { name: floater, servers: 1 }
defaults: { capacity: unlimited }
buffers:
  - { name: small goods, holdingCost: 0.5, clearLimit: 30, arrivals: { rate: 14 }, sendTo: packing }
  - { name: bulky goods, holdingCost: 1, clearLimit: 10, arrivals: { rate: 5 }, sendTo: packing }
  - { name: cold store, holdingCost: 2, clearLimit: 15, arrivals: { rate: 4 }, sendTo: packing }
  - { name: packing, holdingCost: 1.2, clearLimit: 28, dueWithin: 4, lateCost: 3, sendTo: { rework: 0.05 } }
  - { name: rework, holdingCost: 1.2, clearLimit: 6, sendTo: packing }
run: { horizon: 3000, warmup: 300, replications: 10 }
