# yaml-language-server: $schema=model.schema.json
# Figure 2 of Liu and Zhao: one arm, whose index rises with age and levels off.
# See it with: backorder index models/figure-2.yaml --ages 7
name: Figure 2
servers: 1
buffers:
  - name: b1
    holdingCost: 1
    capacity: 1
    arrivals: { fillCurve: [0, 0.5, 0.7, 0.85, 0.95, 0.97, 0.975, 0.978, 0.98] }
