import { hasChangeover } from '../../model/floor.js';
import { meanServers, type BufferTraits, type Model } from '../../model/records.js';
import type { Plan, Planner } from '../plan.js';
import { rounded } from '../rounding.js';
import { firstPassing } from '../search.js';
import { SlotDemand } from '../slot-demand.js';
import { ContentProgramme, type Actions } from './content-programme.js';
import { DecisionProcess } from './decision-process.js';
import { gridOf, interpolate } from './grid.js';
import { fewOutcomesOf } from './outcomes.js';

/** How finely a model's arms are solved. */
export interface Resolution {
  /** The states that one programme may have. */
  readonly states: number;
  /** The slots between a buffer's visits, if all took turns. */
  readonly round: number;
}

/** A value for each content, with a server set up or not. */
export type ByContent = (content: number, isSetUp?: boolean) => number;

/** The best plans as the price rises, each from its price on, and each state's Whittle index. */
interface Sweep {
  readonly prices: number[];
  readonly plans: Plan[];
  readonly away: Float64Array;
  readonly setUp: Float64Array;
}

const [LEAVE, VISIT] = [0, 1];
const FEWEST_STATES = 48;
const MOST_STATES = 160;
/** The cubes of all arms' states add up to about this, which takes a few tenths of a second. */
const WORK = 6e7;

export function resolutionOf(model: Model, arms: number): Resolution {
  return {
    states: Math.floor(Math.min(Math.max(Math.cbrt(WORK / arms), FEWEST_STATES), MOST_STATES)),
    round: Math.max(1, model.buffers.size / (meanServers(model) || 1)),
  };
}

/** Whether a visit may leave units behind, or needs a change-over. */
export function isHindered(buffer: BufferTraits): boolean {
  return buffer.clearLimit < buffer.capacity || hasChangeover(buffer);
}

/** Whether even the coarsest grid has every content that matters. */
export function isSolvedExactly(buffer: BufferTraits): boolean {
  const { capacity, clearLimit } = buffer;
  if (capacity < Infinity) return capacity <= FEWEST_STATES || clearLimit >= capacity;
  const demand = new SlotDemand(buffer);
  return demand.mean < 0.9 * clearLimit && backlogReach(demand) <= 1.5 * FEWEST_STATES;
}

/** The mean size of the busy slot in which a unit comes. */
export function usualBatch({ step, busySquare, busyMean }: SlotDemand): number {
  return (step * busySquare) / busyMean;
}

/** Above its limit, a buffer that cannot fill is served in every slot. From about here on, the cost of that is known. */
function backlogReach(demand: SlotDemand): number {
  return 3 * demand.buffer.clearLimit + 4 * usualBatch(demand);
}

/** A visible buffer that a visit need not empty, or that needs a change-over. It is solved on a grid of contents. */
export class ProgrammeArm implements Planner {
  readonly demand: SlotDemand;
  readonly contents: Float64Array;
  private swept?: Sweep;

  /** A buffer with unlimited capacity must have less demand than its limit. */
  constructor(
    readonly buffer: BufferTraits,
    { states, round }: Resolution,
  ) {
    const { clearLimit, capacity, changeover, changeoverCost, visitCost, holdingCost } = buffer;
    const { step, mean } = (this.demand = new SlotDemand(buffer));
    const batch = usualBatch(this.demand);
    const economicLot = Math.sqrt((2 * mean * (visitCost + changeoverCost)) / holdingCost) || 0;
    const lot = batch + mean * (changeover + 1) * round + Math.min(economicLot, 1e6 * batch);
    const reach = capacity === Infinity && !hasChangeover(buffer) ? backlogReach(this.demand) : Infinity;
    const top = step * Math.ceil((reach < 256 * lot ? reach : 32 * lot) / step);
    const cell = clearLimit % step === 0 || clearLimit === Infinity ? step : 1;
    const most = hasChangeover(buffer) ? Math.max(32, states / 2) : states;
    const end = capacity <= Math.max(8 * top, most * cell) ? capacity : top;
    this.contents = gridOf(end, cell, most, [clearLimit, capacity - 1]);
  }

  /** Whittle's index: the highest price at which this state holds a server. */
  index(content: number, isSetUp = false): number {
    const { clearLimit, capacity } = this.buffer;
    if (capacity === Infinity && content >= clearLimit && !hasChangeover(this.buffer))
      return this.buffer.holdingCost > 0 ? Infinity : -this.buffer.visitCost;
    return interpolate(this.contents, isSetUp ? this.sweep.setUp : this.sweep.away, content);
  }

  plan(price: number): Plan {
    const { prices, plans } = this.sweep;
    return plans[
      Math.min(
        firstPassing(1, prices.length - 1, (at) => prices[at] > price),
        prices.length,
      ) - 1
    ];
  }

  /** The calmest plan. A buffer that cannot fill has to be served even so. */
  never(): Plan {
    return this.sweep.plans.at(-1)!;
  }

  /** The value if left alone, less the value if given a server in this slot for nothing, when later slots cost `price`. */
  gainsAt(price: number): ByContent {
    const { states, process } = this.solvedAt(price);
    const gains = Float64Array.from(states, (actions) => gainOf(process, actions, price));
    const [away, setUp] = [this.half(gains, false), this.half(gains, true)];
    return (content, isSetUp) => interpolate(this.contents, isSetUp ? setUp : away, content);
  }

  private half(values: Float64Array, isSetUp: boolean): Float64Array {
    const { length } = this.contents;
    return isSetUp ? values.subarray(-length) : values.subarray(0, length);
  }

  /** The matrices are large and quick to make, so they are not kept. */
  private solvedAt(price: number): { states: readonly Actions[]; process: DecisionProcess } {
    const { buffer, contents } = this;
    const { states } = new ContentProgramme(buffer, fewOutcomesOf(this.demand), contents, 'drained');
    // Left alone at the end of a grid, a buffer would seem to stop growing.
    const top = contents.at(-1)! < buffer.capacity ? contents.at(-1)! : Infinity;
    const mustServe = buffer.capacity === Infinity && !hasChangeover(buffer) ? Math.min(buffer.clearLimit, top) : top;
    const allowed = states.map((actions, state) =>
      contents[state % contents.length] >= mustServe ? [actions[VISIT]] : actions,
    );
    const process = new DecisionProcess(
      allowed,
      allowed.map((actions, state) => (actions.length === 1 || state === 0 ? 0 : VISIT)),
    );
    process.optimise(price);
    return { states, process };
  }

  private get sweep(): Sweep {
    if (this.swept) return this.swept;
    // Without a change-over a visit's cost is just more of the price, so indices below 0 are found too.
    const lowest = hasChangeover(this.buffer) ? 0 : -this.buffer.visitCost;
    const { states, process } = this.solvedAt(lowest);
    const indices = Float64Array.from(states, (actions) => {
      const gain = gainOf(process, actions, lowest);
      return gain > lowest + 1e-10 * (Math.abs(process.cost) - lowest) ? Infinity : Math.min(gain, lowest);
    });
    const planNow = (): Plan => ({
      rate: process.rate > 1e-9 * this.demand.chance ? process.rate : 0,
      cost: process.cost,
      threshold: this.contents.find((_, at) => indices[at] === Infinity) ?? Infinity,
    });
    const [prices, plans] = [[lowest], [planNow()]];
    process.raisePrice(lowest, (price, state) => {
      indices[state] = process.policy[state] === LEAVE ? price : Infinity;
      prices.push(price);
      plans.push(planNow());
    });
    // The end of the grid is served by decree, so its index carries on from those before it.
    const { contents } = this;
    const last = contents.length - 1;
    if (contents[last] < this.buffer.capacity && last > 1) {
      for (const half of [this.half(indices, false), this.half(indices, true)])
        half[last] = Math.max(half[last - 1], half[last - 1] * (contents[last] / contents[last - 1]) ** 2);
    }
    return (this.swept = {
      prices,
      plans,
      away: this.half(indices, false).map(rounded),
      setUp: this.half(indices, true).map(rounded),
    });
  }
}

function gainOf(process: DecisionProcess, [leave, ...holds]: Actions, price: number): number {
  return process.valueOf(leave, price) - Math.min(...holds.map((hold) => process.valueOf(hold, price))) + price;
}

const known = new WeakMap<BufferTraits, ProgrammeArm>();

/** The rules and the bound share an arm where they ask for the same buffer. */
export function programmeOf(buffer: BufferTraits, resolution: Resolution): ProgrammeArm {
  if (!known.has(buffer)) known.set(buffer, new ProgrammeArm(buffer, resolution));
  return known.get(buffer)!;
}
