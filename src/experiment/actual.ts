// What really happened to a replay's orders, counted as a rule's run would be.
import { outcomePlaces, slotOfPoint, type RunSpec } from '../execution/job.js';
import type { Shipments } from '../model/history.js';
import { traitsOf, type Model } from '../model/records.js';
import { firstAbove } from '../random/draws.js';
import { addTally, FLOOR_TALLY_SIZE, TALLY } from '../simulation/tally.js';
import { WaitCounts } from '../simulation/wait-counts.js';
import { Sample } from './sample.js';

/** The name of its row. */
export const ACTUAL = 'actual';

export function actualSample(model: Model, spec: RunSpec, shipments: Shipments): Sample {
  const { horizon, points } = spec;
  const places = outcomePlaces(spec, model);
  const tallySize = places.timeline;
  const outcome = new Float64Array(places.size);
  const waits = new WaitCounts(model.buffers.size);
  const stops = Array.from({ length: points }, (_, point) => slotOfPoint(spec, point + 1));
  // By point: how the cost per slot, and the constant beside it, change there. A cost up to a slot is linear in the slot.
  const [slopes, offsets] = [new Float64Array(points + 1), new Float64Array(points + 1)];
  const chargeAfter = (slot: number, perSlot: number, once = 0): void => {
    const point = firstAbove(stops, slot - 1);
    slopes[point] += perSlot;
    offsets[point] += once - perSlot * slot;
  };
  const charge = (from: number, to: number, perSlot: number): number => {
    if (to <= from) return 0;
    chargeAfter(from, perSlot);
    chargeAfter(to, -perSlot);
    return perSlot * (to - from);
  };

  for (const [buffer, { holdingCost, lateCost, visitCost, dueWithin }] of traitsOf(model).entries()) {
    const tally = new Float64Array(FLOOR_TALLY_SIZE);
    const visits = new Set<number>();
    for (const { ordered, shipped, units } of shipments[buffer]) {
      const [isCleared, end] = [shipped <= horizon, Math.max(ordered, Math.min(shipped, horizon))];
      const wait = end - ordered;
      tally[TALLY.demanded] += units;
      tally[TALLY.held] += units * wait;
      tally[TALLY.maxWait] = Math.max(tally[TALLY.maxWait], wait);
      tally[TALLY.holdingCost] += charge(ordered, end, holdingCost * units);
      tally[TALLY.lateCost] += charge(ordered + dueWithin, end, lateCost * units);
      tally[isCleared ? TALLY.cleared : TALLY.left] += units;
      if (dueWithin < Infinity && (isCleared || wait >= dueWithin)) tally[TALLY.judged] += units;
      if (!isCleared) continue;
      if (dueWithin < Infinity && wait <= dueWithin) tally[TALLY.onTime] += units;
      tally[TALLY.waited] += units * wait;
      waits.add(buffer, wait, units);
      visits.add(end);
    }
    for (const slot of visits) chargeAfter(slot, 0, visitCost);
    tally[TALLY.visits] = visits.size;
    tally[TALLY.visitCost] = visitCost * visits.size;
    tally[TALLY.cost] = tally[TALLY.holdingCost] + tally[TALLY.lateCost] + tally[TALLY.visitCost];
    addTally(outcome, 0, tally, 0, tallySize);
    outcome.set(tally.subarray(0, tallySize), places.buffers + buffer * tallySize);
  }
  for (let point = 0, slope = 0, offset = 0; point < points; point++)
    outcome[places.timeline + point] = (slope += slopes[point]) * stops[point] + (offset += offsets[point]);
  outcome[places.timeline + points - 1] = outcome[TALLY.cost];

  const sample = new Sample(spec, model);
  sample.add(Float64Array.from([...outcome, ...waits.pack()]), 1);
  return sample;
}
