// One buffer as a small decision process of its own. The solver's states are combinations of these tracks' levels.

/** A chance that the solver takes for 0. */
export const UNLIKELY = 1e-14;

/** The most levels on the tracks of one model. */
export const MOST_LEVELS = 2 ** 17;

/** The levels that may come next, and their chances. */
export interface Outcomes {
  readonly levels: readonly number[];
  readonly chances: readonly number[];
}

export interface Move {
  /** Expected, for this slot. */
  readonly cost: number;
  /** A place in the track's `outcomes`. */
  readonly leadsTo: number;
}

export interface Level {
  /** An age, or a content. */
  readonly value: number;
  /** Whether it also stands for all that lie beyond. */
  readonly isLast: boolean;
  readonly idle: Move;
  readonly visit: Move;
}

export interface Track {
  readonly levels: readonly Level[];
  readonly outcomes: readonly Outcomes[];
  /** The level in slot 1. */
  readonly start: number;
  /**
   * How a last level stands for those beyond it.
   * `exact`: they are all alike. `held`: it stays as it is, which is wrong whenever the buffer is there.
   * `leaps`: it is where endless neglect leads, which is wrong only if the buffer is visited there.
   */
  readonly end: 'exact' | 'held' | 'leaps';
  /** About the most cost that is misjudged each time it is wrong. */
  readonly stake: number;
  /** Whether its cost grows for ever under neglect. */
  readonly isBoundless: boolean;
}

/** Whether this move rests on the cut-off. */
export function isDoubtful({ end }: Track, { isLast }: Level, isVisited: boolean): boolean {
  return isLast && (end === 'held' || (end === 'leaps' && isVisited));
}
