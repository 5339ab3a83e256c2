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

/** One buffer at the start of a slot. */
export interface BufferState {
  /** The slots since it was last known to be empty, or was last visited. */
  readonly age?: number;
  /** For a blind dispatcher: what the last visit left, and what other buffers have sent since. */
  readonly leftBehind?: number;
  readonly content?: number;
  /** How long the oldest unit has waited. The others are taken to have come evenly since. Default: the age. */
  readonly oldestWait?: number;
  readonly isSetUp?: boolean;
}

const MOST_COHORTS = 32;

/** @param states In the model's order. */
export function sightOf(states: readonly BufferState[], slot: number): Sight {
  return {
    lastEmpty: states.map(({ age = 0 }) => slot - age),
    known: (buffer) => states[buffer].content ?? states[buffer].leftBehind ?? 0,
    isSetUp: (buffer) => states[buffer].isSetUp ?? false,
    eachCohort(buffer, read) {
      const { content = 0, age = 1, oldestWait = Math.max(age, 1) } = states[buffer];
      const cohorts = Math.min(Math.max(oldestWait, 1), content, MOST_COHORTS);
      for (let cohort = 0; cohort < cohorts; cohort++) {
        const arrived = slot - Math.ceil(oldestWait * (1 - cohort / cohorts));
        if (read(content / cohorts, arrived, arrived) === false) return;
      }
    },
  };
}
