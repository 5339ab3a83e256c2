// The one place that decides how far a model maps onto the bandit, and so which results hold for it.
import { quote } from '../text/wording.js';
import { onceFor, type Buffer, type Model } from '../model/records.js';

/** Each is the reason why a result does not hold, such as `buffer "a" has markov arrivals`, or undefined if it does. */
export interface Mapping {
  /** The index is only approximate. */
  readonly approximate?: string;
  /** The relaxation gives no lower bound. */
  readonly noBound?: string;
  /** The solver gives no exact cost, in the long run or over a horizon, and no optimum. */
  readonly noExactCost?: string;
  /** Expected costs cannot be told from the ages. */
  readonly noConditional?: string;
}

export const mappingOf = onceFor(({ buffers, visibility }: Model): Mapping => {
  const visible = visibility === 'always';
  const reason = (has: (buffer: Buffer) => boolean, what: string): string | undefined => {
    const buffer = buffers.find(has);
    return buffer && `buffer ${quote(buffer.name)} has ${what}`;
  };
  // In both cases the dispatcher learns something about future demand that the arm's state leaves out.
  const memory =
    reason(({ arrivals }) => arrivals.kind === 'markov', 'markov arrivals') ??
    reason(
      ({ arrivals }) => visible && arrivals.kind === 'fillCurve',
      'a fillCurve, whose hazard its visible content does not show',
    );
  // A promise only narrows the choice, so the bound still holds.
  const promise = reason(({ revisitWithin }) => revisitWithin < Infinity, 'a promise (revisitWithin)');
  const backlog = reason(({ initialBacklog }) => initialBacklog > 0, 'an initialBacklog');
  return {
    approximate: memory ?? promise,
    noBound: memory,
    noExactCost: memory ?? promise,
    noConditional: visible ? 'the contents are visible' : (memory ?? backlog),
  };
});
