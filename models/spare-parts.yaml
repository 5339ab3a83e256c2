# yaml-language-server: $schema=model.schema.json
# A synthetic spare-parts backorder desk. A slot is a day, and two clerks each clear one product's backorders a day.
# It shows how much the rule matters when urgent, rare parts share the clerks with cheap, busy ones.
name: Spare parts desk
servers: 2
buffers:
  - { name: brake pads, holdingCost: 2.5, capacity: 20, lossCost: 30, arrivals: { rate: 1.4 }, batch: 2 }
  - { name: oil filters, holdingCost: 0.3, capacity: 40, lossCost: 6, arrivals: { rate: 2 }, batch: { mean: 2.5 } }
  - { name: wiper blades, holdingCost: 0.2, capacity: 30, lossCost: 5, arrivals: { rate: 1.1 }, batch: 2 }
  - { name: batteries, holdingCost: 6, capacity: 8, lossCost: 60, arrivals: { rate: 0.9 } }
  - name: spark plugs
    holdingCost: 0.25
    capacity: 48
    lossCost: 4
    arrivals: { probability: 0.5 }
    batch: { sizes: { 4: 7, 6: 2, 8: 1 } }
  - { name: alternators, holdingCost: 14, capacity: 4, lossCost: 150, arrivals: { probability: 0.25 } }
  - { name: clutch kits, holdingCost: 18, capacity: 3, lossCost: 200, arrivals: { probability: 0.1 } }
  - { name: headlamp bulbs, holdingCost: 0.3, capacity: 24, lossCost: 5, arrivals: { rate: 0.7 }, batch: { mean: 1.6 } }
  - { name: timing belts, holdingCost: 5, capacity: 6, lossCost: 70, arrivals: { probability: 0.15 } }
  - { name: radiators, holdingCost: 9, capacity: 3, lossCost: 120, arrivals: { probability: 0.05 } }
  - { name: door mirrors, holdingCost: 1.5, capacity: 6, lossCost: 35, arrivals: { probability: 0.08 } }
  - { name: floor mats, holdingCost: 0.2, capacity: 12, lossCost: 8, arrivals: { probability: 0.12 }, batch: 4 }
