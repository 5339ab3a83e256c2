// The one place that decides how far a model maps onto the bandit, and so which results hold for it.
// Every field of a buffer and of a model is classed here, so a new one does not compile until it has been considered.
import { hasSpecialists } from '../model/floor.js';
import { onceFor, traitsOf, type Arrivals, type BufferTraits, type Model, type ModelFields } from '../model/records.js';
import { quote } from '../text/wording.js';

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

/** The Whittle index, the lower bound, the exact costs and the conditional estimator. */
type Result = 'index' | 'bound' | 'exactCost' | 'conditional';

/** A use of a field, in words that follow "has", and the results that are known to hold with it. All others are off. */
interface Use {
  readonly what: string;
  readonly keeps: readonly Result[];
}

/** A field is part of the paper's model or a mere label, or else a function says what its value keeps. */
type Classing<Holder> = 'paper' | 'label' | ((holder: Holder, isVisible: boolean) => Use | false);

// With memory, the dispatcher learns something about future demand that the arm's state leaves out.
const ARRIVALS: Record<Arrivals['kind'], (isVisible: boolean) => Use | false> = {
  probability: () => false,
  rate: () => false,
  markov: () => ({ what: 'markov arrivals', keeps: [] }),
  fillCurve: (isVisible) =>
    isVisible && { what: 'a fillCurve, whose hazard its visible content does not show', keeps: [] },
};

const BUFFER_FIELDS: Record<keyof BufferTraits, Classing<BufferTraits>> = {
  name: 'label',
  description: 'label',
  holdingCost: 'paper',
  capacity: 'paper',
  lossCost: 'paper',
  batch: 'paper',
  visitCost: 'paper',
  arrivals: ({ arrivals }, isVisible) => ARRIVALS[arrivals.kind](isVisible),
  // It only narrows the choice, so the bound still holds.
  revisitWithin: ({ revisitWithin }) =>
    revisitWithin < Infinity && { what: 'a promise (revisitWithin)', keeps: ['bound', 'conditional'] },
  initialBacklog: ({ initialBacklog }) =>
    initialBacklog > 0 && { what: 'an initialBacklog', keeps: ['index', 'bound', 'exactCost'] },
  clearLimit: ({ clearLimit }) => clearLimit < Infinity && { what: 'a clearLimit', keeps: [] },
  // Without a lateCost it is only counted.
  dueWithin: 'label',
  lateCost: ({ lateCost }) => lateCost > 0 && { what: 'a lateCost', keeps: [] },
  patience: ({ patience }) => patience < Infinity && { what: 'a patience', keeps: [] },
  changeover: ({ changeover }) => changeover > 0 && { what: 'a changeover', keeps: [] },
  changeoverCost: ({ changeoverCost }) => changeoverCost > 0 && { what: 'a changeoverCost', keeps: [] },
  sendTo: ({ sendTo }) => sendTo.size > 0 && { what: 'a next stage (sendTo)', keeps: [] },
  cycle: ({ cycle }) => cycle.size > 0 && { what: 'demand that repeats in a cycle', keeps: [] },
};

const MODEL_FIELDS: Record<keyof ModelFields, Classing<Model>> = {
  name: 'label',
  run: 'label',
  slot: 'label',
  currency: 'label',
  start: 'label',
  servers: 'paper',
  buffers: 'paper',
  visibility: (_, isVisible) => isVisible && { what: 'visible contents', keeps: ['index', 'bound', 'exactCost'] },
  // They only narrow the choice.
  teams: (model) =>
    hasSpecialists(model) && { what: 'teams that serve only some buffers', keeps: ['bound', 'conditional'] },
};

export const mappingOf = onceFor((model: Model): Mapping => {
  const isVisible = model.visibility === 'always';
  const reasons: Partial<Record<Result, string>> = { conditional: isVisible ? 'the contents are visible' : undefined };
  const note = <Holder>(
    classing: Classing<Holder>,
    holders: readonly Holder[],
    named: (holder: Holder) => string,
  ): void => {
    if (typeof classing === 'string') return;
    for (const holder of holders) {
      const use = classing(holder, isVisible);
      if (!use) continue;
      for (const result of ['index', 'bound', 'exactCost', 'conditional'] as const)
        if (!use.keeps.includes(result)) reasons[result] ??= `${named(holder)} has ${use.what}`;
    }
  };
  for (const classing of Object.values(BUFFER_FIELDS))
    note(classing, traitsOf(model), ({ name }) => `buffer ${quote(name)}`);
  for (const classing of Object.values(MODEL_FIELDS)) note(classing, [model], () => 'the model');
  return {
    approximate: reasons.index,
    noBound: reasons.bound,
    noExactCost: reasons.exactCost,
    noConditional: reasons.conditional,
  };
});
