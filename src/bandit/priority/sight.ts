// What the index rules need to know of the buffers, which are their positions in the model.

export type CohortReader = (units: number, arrived: number, firstArrived: number) => boolean | void;

export interface Sight {
  /** The slot in which each buffer's age was 0. */
  readonly lastEmpty: ArrayLike<number>;
  /** The content if that is visible. If not, what the last visit left, and what other buffers have sent since. */
  known(buffer: number): number;
  isSetUp(buffer: number): boolean;
  /** The waiting units, oldest first. Asked only where contents are visible, of a buffer with a lateCost or a patience. */
  eachCohort(buffer: number, read: CohortReader): void;
}
