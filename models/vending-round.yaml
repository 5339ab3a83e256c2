# Synthetic. One van refills a machine a day, and two on Fridays. A unit is an empty place in a machine, so the holding
# cost is small, and a machine that is full of them loses sales. Nobody sees inside a machine until the van gets there.
version: 1
name: Vending round
slot: day
currency: EUR
start: "2026-03-02"
servers: { mon-thu: 1, fri: 2 }
defaults: { holdingCost: 0.01, lossCost: 0.9, visitCost: 4 }
buffers:
  - { name: V1, description: railway station, capacity: 160, arrivals: { rate: { mon-fri: 38, sat-sun: 25 } } }
  - { name: V2, description: office lobby, capacity: 120, arrivals: { rate: { mon-fri: 22 } } }
  - { name: V3, description: swimming pool, capacity: 120, arrivals: { rate: { mon-fri: 9, sat-sun: 45 } } }
  - { name: V4, description: hospital, capacity: 160, arrivals: { rate: 20 } }
  - { name: V5, description: library, capacity: 80, arrivals: { rate: { mon-sat: 6 } } }
  - { name: V6, description: car wash, capacity: 80, arrivals: { rate: { mon-fri: 3, sat: 14 } } }
run: { horizon: 3640, warmup: 364, replications: 10 }
