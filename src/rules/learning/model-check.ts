import { meanBatch, meanDemand, meanSquareBatch } from '../../model/demand.js';
import { onceFor, traitsOf, type BufferTraits, type Model } from '../../model/records.js';
import type { Finding } from './evidence.js';

/** The log likelihood ratio that refutes a model at first. It grows with the batches seen, so a long run is no likelier to. */
const FIRST_THRESHOLD = 6;
const THRESHOLD_GROWTH = 1.5;

/** Each buffer's mean demand, and the lump of units that makes its demand about as variable as a Poisson count. */
const scalesOf = onceFor((model: Model) => ({
  means: Float64Array.from(traitsOf(model), meanDemand),
  lumps: Float64Array.from(traitsOf(model), lumpOf),
}));

function lumpOf({ arrivals, batch, capacity }: BufferTraits): number {
  if (arrivals.kind === 'fillCurve') return capacity;
  const largest = batch.kind === 'sizes' ? batch.sizes.last(1) : 0;
  // Orders that come in spells, or stay away for long, are as uneven as fewer and larger ones.
  const spell = arrivals.kind === 'markov' ? 2 / Math.min(1, 1 - arrivals.afterOrder + arrivals.afterQuiet) : 1;
  return spell * Math.min(capacity, Math.max(meanSquareBatch(batch) / meanBatch(batch), largest / 2));
}

/** Page's CUSUM test, for each buffer, of the model's demand against twice and against half as much. */
export class ModelCheck {
  isRefuted = false;
  /** The model's, by buffer. */
  readonly means: Float64Array;
  private readonly lumps: Float64Array;
  /** For each buffer: the evidence for more and for less, and the totals of its findings' units and exposures. */
  private readonly rows: Float64Array;
  private lumpsExpected = 1;

  constructor(model: Model) {
    ({ means: this.means, lumps: this.lumps } = scalesOf(model));
    this.rows = new Float64Array(4 * model.buffers.size);
  }

  note(buffer: number, { units, exposure, isSure }: Finding): void {
    const { rows } = this;
    const at = 4 * buffer;
    rows[at + 2] += units;
    rows[at + 3] += exposure;
    if (!isSure) return;
    const expected = (this.means[buffer] * exposure) / this.lumps[buffer];
    const score = (Math.LN2 * units) / this.lumps[buffer];
    rows[at] = Math.max(0, rows[at] + score - expected);
    rows[at + 1] = Math.max(0, rows[at + 1] - score + expected / 2);
    this.lumpsExpected += expected;
    const evidence = Math.max(rows[at], rows[at + 1]) - FIRST_THRESHOLD;
    if (evidence > 0 && evidence > THRESHOLD_GROWTH * Math.log(this.lumpsExpected)) this.isRefuted = true;
  }

  totals(buffer: number): { units: number; exposure: number } {
    return { units: this.rows[4 * buffer + 2], exposure: this.rows[4 * buffer + 3] };
  }
}
