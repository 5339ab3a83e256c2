/** Demand that really occurred: for each buffer, in the model's order, its slots with demand, ascending from 1, and their units. */
export type History = readonly { readonly slots: ArrayLike<number>; readonly units: ArrayLike<number> }[];

/** The slots before a replay, on which its model was fitted. A rule may learn from these, and from nothing later. */
export interface Past {
  readonly history: History;
  readonly slots: number;
}

/** For each buffer, its orders by the slots in which they were placed and really shipped. Infinity is never. */
export type Shipments = readonly (readonly {
  readonly ordered: number;
  readonly shipped: number;
  readonly units: number;
}[])[];
