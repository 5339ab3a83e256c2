# Synthetic. Two presses, each of which must be set up for a paper stock before it can print on it.
version: 1
name: Print shop
slot: hour
currency: EUR
servers: 2
visibility: always
defaults: { capacity: unlimited, changeover: 1, changeoverCost: 8 }
buffers:
  - { name: flyers, holdingCost: 0.6, clearLimit: 6, arrivals: { rate: 1.5 } }
  - { name: business cards, holdingCost: 0.4, clearLimit: 8, arrivals: { rate: 1.2 } }
  - { name: posters, holdingCost: 1.5, clearLimit: 3, arrivals: { rate: 0.5 }, changeover: 2 }
  - { name: brochures, holdingCost: 2.5, clearLimit: 2, arrivals: { rate: 0.3 }, changeover: 2 }
  - { name: labels, holdingCost: 0.3, clearLimit: 6, arrivals: { rate: 0.4 } }
run: { horizon: 4000, warmup: 400, replications: 10 }
