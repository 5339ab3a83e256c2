import { banditOf } from '../bandit/bandit.js';
import { onceFor, traitsOf, type BufferTraits, type Model } from '../model/records.js';
import { arrivalProcess, type ArrivalProcess } from '../random/arrivals.js';
import { sourcesOf, type Sources } from './demand.js';
import { openingRows } from './ledger.js';
import { nameKeys } from '../random/streams.js';

/** A model as flat arrays, by buffer, which all its replications share. */
export interface FlatModel {
  readonly size: number;
  readonly shifts: Int32Array;
  readonly sources: Sources;
  /** Whether any process starts afresh at a visit. */
  readonly restarts: boolean;
  /** The keys of the buffers' streams, and then of the rule's. */
  readonly keys: Int32Array;
  readonly opening: Float64Array;
  readonly holdingCosts: Float64Array;
  readonly lossCosts: Float64Array;
  readonly visitCosts: Float64Array;
  /** Only if anything is promised. */
  readonly promises?: Float64Array;
}

/** No buffer can have this name. */
const RULE_STREAM = '';

export const flatModelOf = onceFor((model: Model): FlatModel => {
  const buffers = traitsOf(model);
  const { armOf } = banditOf(model);
  const byArm: ArrivalProcess[] = [];
  const processes = buffers.map((buffer, at) => (byArm[armOf[at]] ??= arrivalProcess(buffer)));
  const column = (field: (buffer: BufferTraits) => number): Float64Array => Float64Array.from(buffers, field);
  const promises = column(({ revisitWithin }) => revisitWithin);
  return {
    size: buffers.length,
    shifts: Int32Array.from(model.servers),
    sources: sourcesOf(processes),
    restarts: byArm.some(({ restarts }) => restarts),
    keys: nameKeys([...buffers.map(({ name }) => name), RULE_STREAM]),
    opening: openingRows(buffers),
    holdingCosts: column(({ holdingCost }) => holdingCost),
    lossCosts: column(({ lossCost }) => lossCost),
    visitCosts: column(({ visitCost }) => visitCost),
    promises: promises.some(Number.isFinite) ? promises : undefined,
  };
});
