// The arrival processes. Each jumps from one slot with demand to the next, so quiet slots cost nothing.
import { demandChance, lastHazard } from '../model/demand.js';
import { Arrivals, type BufferTraits } from '../model/records.js';
import { batchDraw, type BatchDraw } from './batches.js';
import { firstAbove, geometric, geometricScale, poisson, SMALL_RATE, smallPoisson } from './draws.js';
import { exponential } from './exponential.js';
import type { Streams } from './streams.js';

/** It keeps no state, so equal buffers and all replications share one. */
export interface ArrivalProcess {
  /** Whether a visit starts it afresh. */
  readonly restarts: boolean;
  /** The chance of demand in the busiest slot of a cycle, or in any slot. 0 if it restarts. */
  readonly peakChance: number;
  /** If the gaps are geometric and the units always the same, these say it all. */
  readonly plain?: { readonly scale: number; readonly units: number };
  /** The first slot with demand, counted from 1. */
  first(streams: Streams, stream: number): number;
  /** The slots from this one, which has demand, to the next. */
  gap(streams: Streams, stream: number, slot: number): number;
  /** The units of a slot with demand. */
  units(streams: Streams, stream: number, slot: number): number;
}

export function arrivalProcess(buffer: BufferTraits): ArrivalProcess {
  const { arrivals, cycle } = buffer;
  if (cycle.isEmpty()) return steadyProcess(buffer);
  const phases = cycle.toArray().map((value) => Arrivals[arrivals.kind as 'rate']({ [arrivals.kind]: value }));
  return new Cyclic(
    phases.map(demandChance),
    phases.map((phase) => steadyProcess({ ...buffer, arrivals: phase })),
  );
}

function steadyProcess({ arrivals, batch, capacity }: BufferTraits): ArrivalProcess {
  switch (arrivals.kind) {
    case 'probability': {
      const isFixed = batch.kind === 'sizes' && batch.sizes.size === 1;
      return new Independent(arrivals.probability, batchDraw(batch), isFixed ? batch.sizes.first() : undefined);
    }
    case 'rate':
      return new Poisson(arrivals.rate, demandChance(arrivals), batchDraw(batch));
    case 'markov':
      return new Markov(arrivals.afterQuiet, arrivals.afterOrder, demandChance(arrivals), batchDraw(batch));
    case 'fillCurve':
      return new FillCurve(arrivals.fillCurve.toArray(), lastHazard(arrivals.fillCurve), capacity);
  }
}

class Independent implements ArrivalProcess {
  readonly restarts = false;
  readonly plain: ArrivalProcess['plain'];
  peakChance: number;
  private readonly scale: number;

  constructor(
    chance: number,
    protected readonly draw: BatchDraw,
    fixedUnits?: number,
  ) {
    this.peakChance = chance;
    this.scale = geometricScale(chance);
    this.plain = fixedUnits ? { scale: this.scale, units: fixedUnits } : undefined;
  }

  first(streams: Streams, stream: number): number {
    return this.gap(streams, stream);
  }

  gap(streams: Streams, stream: number): number {
    return geometric(streams, stream, this.scale);
  }

  units(streams: Streams, stream: number): number {
    return this.draw(streams, stream, 1);
  }
}

class Poisson extends Independent {
  private readonly chanceOfOne: number;

  constructor(
    private readonly rate: number,
    chance: number,
    draw: BatchDraw,
  ) {
    super(chance, draw);
    this.chanceOfOne = rate / Math.expm1(rate);
  }

  override units(streams: Streams, stream: number): number {
    let batches = this.rate < SMALL_RATE ? smallPoisson(streams, stream, this.rate, 1, this.chanceOfOne) : 0;
    while (batches === 0) batches = poisson(streams, stream, this.rate);
    return this.draw(streams, stream, batches);
  }
}

class Markov extends Independent {
  constructor(
    afterQuiet: number,
    private readonly afterOrder: number,
    private readonly stationary: number,
    draw: BatchDraw,
  ) {
    super(afterQuiet, draw);
    this.peakChance = stationary;
  }

  override first(streams: Streams, stream: number): number {
    return streams.uniform(stream) < this.stationary ? 1 : 1 + super.gap(streams, stream);
  }

  override gap(streams: Streams, stream: number): number {
    return streams.uniform(stream) < this.afterOrder ? 1 : 1 + super.gap(streams, stream);
  }
}

class FillCurve implements ArrivalProcess {
  readonly restarts = true;
  readonly peakChance = 0;
  private readonly scale: number;

  constructor(
    private readonly curve: readonly number[],
    hazard: number,
    private readonly capacity: number,
  ) {
    this.scale = geometricScale(hazard);
  }

  /** The age at which it is first full. */
  first(streams: Streams, stream: number): number {
    const age = firstAbove(this.curve, streams.uniform(stream));
    return age < this.curve.length ? age : age - 1 + geometric(streams, stream, this.scale);
  }

  gap(): number {
    return Infinity;
  }

  units(): number {
    return this.capacity;
  }
}

/** No exponential draw reaches this, so it stands for a slot that is sure to have demand. */
const CERTAIN_HAZARD = 1000;

/** Demand whose chance repeats from slot 1. The next slot with demand is where the summed hazard passes a draw. */
class Cyclic implements ArrivalProcess {
  readonly restarts = false;
  readonly peakChance: number;
  /** Up to the end of each slot of the cycle. */
  private readonly hazards: Float64Array;

  constructor(
    chances: readonly number[],
    private readonly phases: readonly ArrivalProcess[],
  ) {
    this.peakChance = chances.reduce((most, chance) => Math.max(most, chance));
    let sum = 0;
    this.hazards = Float64Array.from(chances, (chance) => (sum += Math.min(-Math.log1p(-chance), CERTAIN_HAZARD)));
  }

  first(streams: Streams, stream: number): number {
    return this.gap(streams, stream, 0);
  }

  gap(streams: Streams, stream: number, slot: number): number {
    const { hazards } = this;
    const passed = slot % hazards.length;
    const whole = hazards[hazards.length - 1];
    const level = (passed > 0 ? hazards[passed - 1] : 0) + exponential(streams, stream);
    const rest = level < whole ? level : level % whole;
    return Math.round((level - rest) / whole) * hazards.length + firstAbove(hazards, rest) + 1 - passed;
  }

  units(streams: Streams, stream: number, slot: number): number {
    return this.phases[(slot - 1) % this.phases.length].units(streams, stream, slot);
  }
}
