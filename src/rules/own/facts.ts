// A model as the user's own code is told of it: plain, frozen data.
import { meanDemand } from '../../model/demand.js';
import { onceFor, traitsOf, type BufferTraits, type Model } from '../../model/records.js';

/** A buffer's fields of the shop floor. `Infinity` stands for no limit, no due date, and so on. */
export interface FloorFacts {
  readonly clearLimit: number;
  readonly dueWithin: number;
  readonly lateCost: number;
  readonly patience: number;
  readonly changeover: number;
  readonly changeoverCost: number;
  readonly revisitWithin: number;
  /** The share of its cleared units that each other buffer receives. */
  readonly sendTo: Readonly<Record<string, number>>;
  /** Mean units demanded in each slot, repeating from slot 1. Steady demand is a list of one. */
  readonly demandCycle: readonly number[];
  readonly description: string;
}

/** A buffer, as your own rule sees it. A priority rule gets the floor's fields only in a model that has any. */
export interface BufferFacts extends Partial<FloorFacts> {
  readonly name: string;
  /** Its place in the model, from 0. */
  readonly position: number;
  readonly holdingCost: number;
  /** `Infinity` where unlimited. */
  readonly capacity: number;
  readonly lossCost: number;
  readonly visitCost: number;
  /** Mean units demanded per slot. */
  readonly meanDemand: number;
}

export interface TeamFacts {
  readonly name: string;
  /** Its servers on duty, repeating from slot 1. */
  readonly shifts: readonly number[];
  /** The names of the buffers that it may serve. */
  readonly serves: readonly string[];
}

/** What a dispatcher knows before the first slot. */
export interface ModelFacts {
  readonly buffers: readonly Required<BufferFacts>[];
  /** All servers on duty, repeating from slot 1. */
  readonly shifts: readonly number[];
  /** Empty in a model without teams. */
  readonly teams: readonly TeamFacts[];
  readonly visibility: 'on-visit' | 'always';
}

export function paperFacts(buffer: BufferTraits, position: number): BufferFacts {
  const { name, holdingCost, capacity, lossCost, visitCost } = buffer;
  return Object.freeze({ name, position, holdingCost, capacity, lossCost, visitCost, meanDemand: meanDemand(buffer) });
}

function allFacts(buffer: BufferTraits, position: number): Required<BufferFacts> {
  const { clearLimit, dueWithin, lateCost, patience, changeover, changeoverCost, revisitWithin, cycle } = buffer;
  const paper = paperFacts(buffer, position);
  const level = cycle.reduce((sum, value) => sum + value, 0) / cycle.size;
  const demandCycle = level > 0 ? cycle.toArray().map((value) => value * (paper.meanDemand / level)) : undefined;
  return Object.freeze({
    ...paper,
    clearLimit,
    dueWithin,
    lateCost,
    patience,
    changeover,
    changeoverCost,
    revisitWithin,
    sendTo: Object.freeze(Object.fromEntries(buffer.sendTo)),
    demandCycle: Object.freeze(demandCycle ?? [paper.meanDemand]),
    description: buffer.description,
  });
}

/** Frozen, since all replications share it. */
export const factsOf = onceFor((model: Model): ModelFacts => {
  const everyName = Object.freeze(traitsOf(model).map(({ name }) => name));
  const teams = model.teams.toArray().map(({ name, servers, serves }) =>
    Object.freeze({
      name,
      shifts: Object.freeze(servers.toArray()),
      serves: serves ? Object.freeze(serves.toArray()) : everyName,
    }),
  );
  return Object.freeze({
    buffers: Object.freeze(traitsOf(model).map(allFacts)),
    shifts: Object.freeze(model.servers.toArray()),
    teams: Object.freeze(teams),
    visibility: model.visibility,
  });
});
