# A starter model with synthetic figures. Put in your own, then run: backorder compare THIS-FILE
#
# Time passes in slots, such as days. Each buffer holds the waiting orders for one kind of goods.
# In each slot each server visits one buffer and clears what waits there.

version: 1
name: My order desk

# slot: day # with these two, results speak of days and money
# currency: EUR

servers: 1 # or by weekday, as in { mon-fri: 2, sat: 1 }, or a repeating pattern, as in [2, 2, 0]
visibility: on-visit # the dispatcher sees a buffer only by visiting it; or: always

defaults: # for every buffer that does not say otherwise
  capacity: 20 # the most units that can wait; or: unlimited
  lossCost: 25 # for each unit turned away by a full buffer

buffers: # or the path of a CSV or xlsx sheet with a row for each
  - name: steady seller
    holdingCost: 1 # for each unit and each slot that it waits
    arrivals: { rate: 2 } # two orders a slot on average, Poisson

  - name: urgent part
    holdingCost: 8
    arrivals: { probability: 0.3 } # one order in three slots out of ten
    batch: { sizes: { 1: 6, 2: 3, 4: 1 } } # an order's units, each size with its weight
    lossCost: 120

  - name: slow mover
    count: 3 # identical copies: slow mover-1, slow mover-2, slow mover-3
    holdingCost: 0.4
    arrivals: { probability: 0.1 }
    batch: { mean: 2 } # or a fixed number; the default is 1
    # visitCost: 2 # a set-up or picking charge for each visit
    # initialBacklog: 4 # the units waiting at the start
    # revisitWithin: 14 # the longest gap between visits, in slots
    # clearLimit: 10 # the most units that one visit clears
    # dueWithin: 2 # the longest wait that is on time, in slots
    # lateCost: 3 # for each unit and each slot past that
    # patience: 10 # the wait at which a customer gives up, at lossCost
    # changeover: 1 # the slots that a server needs to set up here
    # changeoverCost: 5 # for each set-up
    # sendTo: urgent part # where cleared units go next

run: # flags override these
  horizon: 10000 # the slots that are measured
  replications: 20
  seed: 1
  rules: [whittle, myopic, round-robin, random]
