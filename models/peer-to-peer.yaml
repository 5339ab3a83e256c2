# yaml-language-server: $schema=model.schema.json
# A synthetic peer-to-peer link scheduler. A node can serve two of its links in a slot, and learns of a link's queued
# chunks only by serving it. It shows partly full buffers: short queues drop chunks, and each drop costs a resend.
name: Peer-to-peer links
servers: 2
defaults: { capacity: 16, lossCost: 12 }
buffers:
  - { name: live stream, count: 2, holdingCost: 3, capacity: 8, lossCost: 40, arrivals: { rate: 1.2 } }
  - { name: file swarm, count: 3, holdingCost: 0.3, arrivals: { probability: 0.35 }, batch: 4 }
  - { name: routing table, count: 4, holdingCost: 1, arrivals: { rate: 0.15 } }
  - { name: backup, holdingCost: 0.05, capacity: 64, arrivals: { probability: 0.05 }, batch: { mean: 20 } }
