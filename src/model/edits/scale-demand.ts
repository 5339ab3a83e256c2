import { InputError } from '../../input/input-error.js';
import { isFields, shown } from '../flaw.js';
import type { BufferDefinition, ModelDefinition } from '../schema.js';
import type { Pattern } from '../weekdays.js';

/** Every rate and probability times `factor`. A buffer that only receives has none, and follows its senders. */
export function withDemand(data: ModelDefinition, factor: unknown): ModelDefinition {
  if (typeof factor !== 'number' || !(factor >= 0 && factor < Infinity)) {
    throw new InputError(`demand is ${shown(factor)}, but must be a factor of 0 or more, such as 1.2.`);
  }
  const buffers = data.buffers.map((entry) => {
    const arrivals = entry.arrivals ?? data.defaults?.arrivals;
    return isFields(arrivals) ? { ...entry, arrivals: scaledArrivals(arrivals, factor, entry.name) } : entry;
  });
  return { ...data, buffers };
}

type Arrivals = NonNullable<BufferDefinition['arrivals']>;

function scaledArrivals(arrivals: Arrivals, factor: number, name: string): Arrivals {
  const { probability, rate, fillCurve, markov } = arrivals;
  if (fillCurve || markov) {
    const kind = fillCurve ? 'fillCurve' : 'markov';
    throw new InputError(
      `demand cannot scale buffer ${shown(name)}, whose arrivals are a ${kind}. Set its arrivals directly.`,
    );
  }
  if (rate !== undefined) return { ...arrivals, rate: scaled(rate, factor) };
  if (probability === undefined) return arrivals;
  const highest = numbersIn(probability).reduce((most, chance) => Math.max(most, chance), 0);
  if (highest <= 1 && times(highest, factor) > 1) {
    const most = Math.floor(1e4 / highest) / 1e4;
    throw new InputError(
      `demand=${factor} takes the probability of buffer ${shown(name)} from ${highest} to ${times(highest, factor)}, past 1. Keep demand at ${most} or less, or give that buffer a rate.`,
    );
  }
  return highest > 1 ? arrivals : { ...arrivals, probability: scaled(probability, factor) };
}

function numbersIn(pattern: unknown): number[] {
  const values: unknown[] = typeof pattern === 'object' ? Object.values(pattern ?? []) : [pattern];
  return values.filter((value) => typeof value === 'number');
}

/** What is no number stays as it is, for the checks to name. */
function scaled(pattern: Pattern, factor: number): Pattern {
  const scale = (value: number): number => (typeof value === 'number' ? times(value, factor) : value);
  if (Array.isArray(pattern)) return pattern.map(scale);
  if (!isFields(pattern)) return scale(pattern as number);
  return Object.fromEntries(Object.entries(pattern).map(([days, value]) => [days, scale(value)]));
}

/** Rounded, so that 0.1 × 3 is the 0.3 that a user would type. */
function times(value: number, factor: number): number {
  return factor === 1 ? value : Number((value * factor).toPrecision(15));
}
