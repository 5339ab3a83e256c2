import { List } from 'immutable';
import { lastHazard, meanBatch, meanDemand } from '../../model/demand.js';
import { Arrivals, Batch, traitsOf, type Buffer, type Model } from '../../model/records.js';

/** The model with these mean units a slot. Batches keep their sizes, and come more or less often. */
export function withRates(model: Model, rates: ArrayLike<number>): Model {
  const means = traitsOf(model).map(meanDemand);
  return model.update('buffers', (buffers) =>
    buffers.map((buffer, at) => (rates[at] === means[at] ? buffer : withRate(buffer, rates[at], means[at]))),
  );
}

function withRate(buffer: Buffer, rate: number, mean: number): Buffer {
  const { arrivals, batch, capacity } = buffer;
  const factor = rate / mean;
  if (arrivals.kind === 'fillCurve' && mean > 0) return buffer.set('arrivals', stretched(arrivals.fillCurve, factor));
  if (arrivals.kind === 'fillCurve') {
    const probability = Math.min(1, rate / capacity);
    return buffer.merge({
      arrivals: Arrivals.probability({ probability }),
      batch: Batch.sizes({ sizes: List([capacity]) }),
    });
  }
  const batches = rate / meanBatch(batch);
  const cycle = mean > 0 ? buffer.cycle.map((value) => value * factor) : List<number>();
  if (arrivals.kind === 'markov' && batches < 1) {
    // Spells of orders keep their length, and the quiet between them changes.
    const afterQuiet = (batches * (1 - arrivals.afterOrder)) / (1 - batches);
    if (afterQuiet > 0 && afterQuiet <= 1) return buffer.set('arrivals', arrivals.set('afterQuiet', afterQuiet));
  }
  const isPoisson = arrivals.kind === 'rate' || (cycle.max() ?? batches) > 1;
  return buffer.merge({
    arrivals: isPoisson ? Arrivals.rate({ rate: batches }) : Arrivals.probability({ probability: batches }),
    cycle,
  });
}

const LONGEST_CURVE = 4096;

/** The fill curve of a buffer whose time runs `factor` times as fast. */
function stretched(curve: List<number>, factor: number): Arrivals {
  const listed = curve.size - 1;
  const stay = 1 - lastHazard(curve);
  const fullAt = (age: number): number => {
    if (age >= listed) return 1 - (1 - curve.get(listed)!) * stay ** (age - listed);
    const [low, high] = [curve.get(Math.floor(age))!, curve.get(Math.floor(age) + 1)!];
    return low + (age % 1) * (high - low);
  };
  const length = Math.min(Math.ceil(listed / factor) + 2, LONGEST_CURVE);
  return Arrivals.fillCurve({ fillCurve: List(Array.from({ length }, (_, age) => fullAt(age * factor))) });
}
