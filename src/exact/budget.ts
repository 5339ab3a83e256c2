// What the exact solver may spend. All limits count work, never time, so that every machine gives the same rows.
import { pause } from '../input/pause.js';
import { grouped } from '../text/wording.js';
import { LIMITS } from '../model/limits.js';

/** A result that the solver will not attempt. The message is the reason: words that follow "because". */
export class OutOfReach extends Error {}

export function tooManyStates(): OutOfReach {
  return new OutOfReach(
    `the model is too large: the solver's limit is ${grouped(LIMITS.solverStates)} states, or fewer if each is large`,
  );
}

/** Counts the arithmetic of one result. */
export class Budget {
  private left: number = LIMITS.solverSteps;

  get spent(): number {
    return LIMITS.solverSteps - this.left;
  }

  /** Refuses at once if this much more cannot be afforded. */
  foresee(steps: number): void {
    if (steps > this.left)
      throw new OutOfReach(`it would take more than the solver's limit of ${grouped(LIMITS.solverSteps)} steps`);
  }

  async spend(steps: number): Promise<void> {
    // Even the smallest sweep pays for its pause.
    this.foresee((steps += 200));
    this.left -= steps;
    await pause();
  }

  /** The share to which an iteration should settle. As the budget runs out, a figure with a margin beats none. */
  get tolerance(): number {
    const spent = 1 - this.left / LIMITS.solverSteps;
    return spent < 0.4 ? 2e-11 : spent < 0.7 ? 1e-7 : 1e-4;
  }
}
