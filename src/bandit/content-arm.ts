import type { BufferTraits } from '../model/records.js';
import { contentTable, type ContentTable } from './numerics/content-table.js';
import { FARTHEST, type Plan, type Planner } from './plan.js';
import { excessOver, rounded } from './rounding.js';
import { firstPassing } from './search.js';
import { SlotDemand } from './slot-demand.js';
import { bestStopping } from './numerics/stopping.js';
import { MOST_CELLS, TooLargeError } from './too-large.js';

const FIRST_CELLS = 16;

/** A buffer whose content the dispatcher can see. */
export class ContentArm implements Planner {
  readonly demand: SlotDemand;
  /** Up to this cell, the capacity is too far off to affect the index: filling at most halves the cost of waiting. */
  private readonly farFromFull: number;
  private table?: ContentTable;

  constructor(readonly buffer: BufferTraits) {
    this.demand = new SlotDemand(buffer);
    const { cells, largest, busyMean } = this.demand;
    this.farFromFull = (cells - largest) / 2 - busyMean - 1;
  }

  /** The expected cost of the slot if it is left alone. */
  idle(content: number): number {
    return this.buffer.holdingCost * content + this.buffer.lossCost * this.loss(content);
  }

  /** The expected cost of the slot if it is visited. */
  visit(content: number): number {
    const { holdingCost, lossCost, visitCost, capacity } = this.buffer;
    return holdingCost * content + lossCost * this.loss(content < capacity ? 0 : content) + visitCost;
  }

  /** What a visit saves in this slot and the next. */
  saving(content: number): number {
    const { lossCost, visitCost, capacity } = this.buffer;
    const ifVisited =
      content < capacity ? lossCost * this.loss(0) + this.nextIdle(0) : lossCost * this.demand.mean + this.idle(0);
    return rounded(excessOver(lossCost * this.loss(content) + this.nextIdle(content), ifVisited + visitCost));
  }

  /** The Whittle index of the content. It never falls from the first possible content on. */
  index(content: number): number {
    return rounded(excessOver(content === 0 ? 0 : this.worth(content), this.buffer.visitCost));
  }

  isPooled(content: number): boolean {
    const cell = Math.ceil(content / this.demand.step);
    return content > 0 && this.demand.chance > 0 && this.tableFor(cell).pooled[cell] === 1;
  }

  plan(price: number): Plan {
    const { cells, step, chance } = this.demand;
    if (chance === 0) return this.never();
    const worthVisit = (cell: number): boolean => this.index(Math.min(cell * step, this.buffer.capacity)) > price;
    let plan = this.never();
    const cell = Math.min(
      firstPassing(1, Math.min(cells, FARTHEST), worthVisit),
      plan.cost < Infinity ? Infinity : FARTHEST,
    );
    if (cell < Infinity) {
      const { length, cost } = this.policy(cell);
      plan = {
        rate: 1 / length,
        cost: (cost + this.buffer.visitCost) / length,
        threshold: Math.min(cell * step, this.buffer.capacity),
      };
    }
    if (cell <= this.farFromFull || plan.cost + price === 0) return plan;
    if (cells > MOST_CELLS) throw new TooLargeError(this.buffer);
    // Where the cost of waiting only ever rises, a threshold is the best policy of all.
    return this.tableFor(cells).pooled.includes(1) ? bestStopping(this.demand, price, plan) : plan;
  }

  never(): Plan {
    const { holdingCost, lossCost, capacity } = this.buffer;
    const cost = this.demand.chance === 0 ? 0 : (holdingCost && holdingCost * capacity) + lossCost * this.demand.mean;
    return { rate: 0, cost, threshold: Infinity };
  }

  private loss(content: number): number {
    return this.demand.chance * this.demand.overflow(this.buffer.capacity - content);
  }

  /** The expected cost of leaving it alone in the next slot too. */
  private nextIdle(content: number): number {
    const { holdingCost, lossCost, capacity } = this.buffer;
    const { chance, mean } = this.demand;
    const loss = this.loss(content);
    const nextLoss =
      lossCost === 0 ? 0 : (1 - 2 * chance) * loss + chance ** 2 * this.demand.twoSlotOverflow(capacity - content);
    return holdingCost * (content + mean - loss) + lossCost * nextLoss;
  }

  private worth(content: number): number {
    const { step, chance } = this.demand;
    const { holdingCost, lossCost, capacity } = this.buffer;
    if (holdingCost === 0 && lossCost === 0) return 0;
    // With no demand to come, one visit saves the holding cost for ever.
    if (chance === 0) return holdingCost > 0 ? Infinity : 0;
    const cell = Math.ceil(content / step);
    const [top, upper] = [Math.min(cell * step, capacity), this.policy(cell).worth];
    if (content >= top) return upper;
    // Only a starting backlog or recorded demand lands between cells. Far from the capacity, the index is linear there.
    const lower = cell === 1 ? 0 : this.policy(cell - 1).worth;
    return upper - ((upper - lower) * (top - content)) / (top - (cell - 1) * step);
  }

  private policy(cell: number): { length: number; cost: number; worth: number } {
    const { lengths, costs, worths } = this.tableFor(cell);
    const last = Math.min(cell, lengths.length - 1);
    if (last === cell) return { length: lengths[cell], cost: costs[cell], worth: worths[cell] };
    // The renewal theorem: far out, every cell is met equally often.
    const { step, mean } = this.demand;
    const [more, stay, rise] = [cell - last, step / mean, this.buffer.holdingCost * step];
    return {
      length: lengths[last] + more * stay,
      cost: costs[last] + more * stay * rise * (last + mean / step + (more - 1) / 2),
      worth: worths[last] + more * rise * (lengths[last] + (stay * (more + 1)) / 2),
    };
  }

  private tableFor(cell: number): ContentTable {
    const { table, demand } = this;
    const isNearFull = cell > this.farFromFull && demand.cells <= MOST_CELLS;
    if (
      table &&
      (cell < table.lengths.length || (!isNearFull && (table.isSteady || table.lengths.length === MOST_CELLS)))
    )
      return table;
    if (demand.busyMean > MOST_CELLS / 8 && !isNearFull) throw new TooLargeError(this.buffer);
    const doubled = Math.min(2 * (table?.lengths.length ?? FIRST_CELLS), MOST_CELLS) - 1;
    const isWhole = isNearFull || (doubled > this.farFromFull && demand.cells <= MOST_CELLS);
    this.table = contentTable(demand, isWhole ? demand.cells : doubled);
    return this.tableFor(Math.min(cell, demand.cells));
  }
}
