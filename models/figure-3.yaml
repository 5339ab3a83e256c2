# yaml-language-server: $schema=model.schema.json
# Figure 3 of Liu and Zhao: four unlike arms and one server. The index rule is within 0.1% of the optimum.
name: Figure 3
servers: 1
defaults: { capacity: 1 }
buffers:
  - { name: b1, holdingCost: 0.8, arrivals: { fillCurve: [0, 0.5, 0.7, 0.85, 0.95, 0.97, 0.975] } }
  - { name: b2, holdingCost: 1, arrivals: { fillCurve: [0, 0.3, 0.4, 0.48, 0.54, 0.57, 0.59] } }
  - { name: b3, holdingCost: 1.2, arrivals: { fillCurve: [0, 0.36, 0.46, 0.5, 0.53, 0.55, 0.56] } }
  - { name: b4, holdingCost: 0.9, arrivals: { fillCurve: [0, 0.6, 0.78, 0.9, 0.96, 0.98, 0.99] } }
