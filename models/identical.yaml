# yaml-language-server: $schema=model.schema.json
# Identical empty-or-full buffers. Whittle, myopic and oldest-first make the same visits, and no rule does better
# (Lemma 3 and Theorem 3 of Liu and Zhao). Round robin falls behind because it ignores what a visit found.
name: Identical buffers
servers: 2
buffers:
  - { name: b, count: 5, holdingCost: 2, capacity: 1, arrivals: { probability: 0.3 } }
run:
  rules: [whittle, myopic, oldest-first, round-robin, random]
