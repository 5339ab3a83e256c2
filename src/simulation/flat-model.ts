import { banditOf } from '../bandit/bandit.js';
import { floorOf } from '../model/floor.js';
import { onceFor, traitsOf, type BufferTraits, type Model } from '../model/records.js';
import { arrivalProcess, type ArrivalProcess } from '../random/arrivals.js';
import { sourcesOf, type Sources } from './demand/demand.js';
import { nameKeys } from '../random/streams.js';
import { tallySizeOf } from './tally.js';

/** A model as flat arrays, by buffer, which all its replications share. */
export interface FlatModel {
  readonly size: number;
  readonly shifts: Int32Array;
  readonly sources: Sources;
  /** The keys of the buffers' streams, then of the rule's, and with stages of each buffer's routing. */
  readonly keys: Int32Array;
  readonly capacities: Float64Array;
  readonly initialBacklogs: Float64Array;
  readonly holdingCosts: Float64Array;
  readonly lossCosts: Float64Array;
  readonly visitCosts: Float64Array;
  readonly tallySize: number;
  /** Only with `revisitWithin`: the gaps to plan for, and by how much those fall short of the gaps that were promised. */
  readonly promises?: { readonly intervals: Float64Array; readonly margins: Float64Array };
}

/** No buffer can have this name. */
const RULE_STREAM = '';
/** Before a buffer's name, for the stream that routes its units. */
const ROUTING_STREAM = '\0sendTo\0';

export const flatModelOf = onceFor((model: Model): FlatModel => {
  const buffers = traitsOf(model);
  const { armOf } = banditOf(model);
  const byArm: ArrivalProcess[] = [];
  const processes = buffers.map((buffer, at) => (byArm[armOf[at]] ??= arrivalProcess(buffer)));
  const column = (field: (buffer: BufferTraits) => number): Float64Array => Float64Array.from(buffers, field);
  const names = buffers.map(({ name }) => name);
  // A promised visit may have to wait for a change-over elsewhere and its first visit, and then for its own.
  const longest = buffers.reduce((most, { changeover }) => Math.max(most, changeover), 0);
  const margins = column(({ changeover, revisitWithin }) => Math.min(changeover + longest, revisitWithin - 1));
  const intervals = column(({ revisitWithin }) => revisitWithin).map((interval, at) => interval - margins[at]);
  return {
    size: buffers.length,
    shifts: Int32Array.from(model.servers),
    sources: sourcesOf(processes),
    keys: nameKeys([
      ...names,
      RULE_STREAM,
      ...(floorOf(model).hasStages ? names.map((name) => ROUTING_STREAM + name) : []),
    ]),
    capacities: column(({ capacity }) => capacity),
    initialBacklogs: column(({ initialBacklog }) => initialBacklog),
    holdingCosts: column(({ holdingCost }) => holdingCost),
    lossCosts: column(({ lossCost }) => lossCost),
    visitCosts: column(({ visitCost }) => visitCost),
    tallySize: tallySizeOf(model),
    promises: intervals.some(Number.isFinite) ? { intervals, margins } : undefined,
  };
});
