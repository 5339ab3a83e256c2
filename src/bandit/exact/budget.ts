// What the exact solver may spend. All limits count work, never time, so that every machine gives the same rows.
import { pause } from '../../input/pause.js';
import { grouped } from '../../input/wording.js';
import { LIMITS } from '../../model/limits.js';

/** A result that the solver will not attempt. The message is the reason: words that follow "because". */
export class OutOfReach extends Error {}

export function tooManyStates(): OutOfReach {
  return new OutOfReach(
    `it is past the solver's limit of ${grouped(LIMITS.solverStates)} states, or their equal in memory`,
  );
}

/** Counts the arithmetic of one result. */
export class Budget {
  private left: number = LIMITS.solverSteps;

  /** Refuses at once if this much more cannot be afforded. */
  foresee(steps: number): void {
    if (steps > this.left)
      throw new OutOfReach(`it is past the solver's limit of ${grouped(LIMITS.solverSteps)} steps`);
  }

  async spend(steps: number): Promise<void> {
    // Even the smallest sweep pays for its pause.
    this.foresee((steps += 200));
    this.left -= steps;
    await pause();
  }
}

/** Whether a value that lies between these two is known well enough. */
export function isTight(low: number, high: number, tolerance = 2e-11): boolean {
  return high - low <= tolerance * Math.abs(high);
}
