import { traitsOf, type BufferTraits, type Model } from '../../model/records.js';
import { floorOf } from '../../model/floor.js';
import type { Engine } from '../../simulation/engine.js';
import type { EventName } from '../../simulation/events.js';
import { LateUnits } from './late-units.js';

/** The cost of one slot. The engine charges a wait only when it ends, so this is worked out beside it, from its events. */
export class SlotCost {
  cost = 0;
  private readonly buffers: readonly BufferTraits[];
  private readonly lateUnits?: LateUnits;

  constructor(
    model: Model,
    private readonly engine: Engine,
  ) {
    this.buffers = traitsOf(model);
    if (!floorOf(model).hasLateCosts) return;
    const dueWithin = Float64Array.from(this.buffers, (buffer) => buffer.dueWithin);
    this.lateUnits = new LateUnits(engine.floor!.stock.cohorts, dueWithin);
  }

  /** Starts the next slot's cost, with the charge for those that wait. */
  charge(): void {
    const { buffers, engine, lateUnits } = this;
    let cost = 0;
    for (let buffer = 0; buffer < buffers.length; buffer++) {
      const { holdingCost, lateCost } = buffers[buffer];
      cost += holdingCost * engine.observation.content(buffer);
      if (lateCost > 0) cost += lateCost * lateUnits!.at(buffer, engine.slot + 1);
    }
    this.cost = cost;
  }

  note(event: EventName, buffer: number, units: number): void {
    const { visitCost, lossCost, changeoverCost, lateCost } = this.buffers[buffer];
    if (event === 'visit') this.cost += visitCost;
    else if (event === 'loss' || event === 'abandon') this.cost += lossCost * units;
    else if (event === 'changeover') this.cost += changeoverCost;
    if (lateCost > 0 && (event === 'visit' || event === 'abandon')) this.lateUnits!.noteLeaving(buffer, units);
  }
}
