// The one place that decides how far a model maps onto the bandit, and so which results hold for it.
// Every field of a buffer and of a model is classed here, so a new one does not compile until it has been considered.
import { floorOf, hasSpecialists } from '../model/floor.js';
import { onceFor, traitsOf, type Arrivals, type BufferTraits, type Model, type ModelFields } from '../model/records.js';
import { quote } from '../text/wording.js';
import { isSolvedExactly } from './programme/programme-arm.js';

/** Each is the reason why a result does not hold, such as `buffer "a" has markov arrivals`, or undefined if it does. */
export interface Mapping {
  /** The index is only approximate. */
  readonly approximate?: string;
  /** The relaxation gives no lower bound. */
  readonly noBound?: string;
  /** The bound holds, but leaves out a cost. */
  readonly looseBound?: string;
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
  /** The bound is kept only by leaving the field out. */
  readonly loosens?: boolean;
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

function setUpUse(what: string, isVisible: boolean): Use {
  return { what, keeps: isVisible ? ['bound', 'exactCost'] : ['bound'] };
}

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
    revisitWithin < Infinity && {
      what: 'a longest gap between visits (revisitWithin)',
      keeps: ['bound', 'conditional'],
    },
  initialBacklog: ({ initialBacklog }) =>
    initialBacklog > 0 && { what: 'an initialBacklog', keeps: ['index', 'bound', 'exactCost'] },
  // A blind dispatcher can do no better than one who sees, so the visible bound holds for both.
  clearLimit: (buffer, isVisible) =>
    buffer.clearLimit < Infinity && {
      what:
        isVisible && !isSolvedExactly(buffer)
          ? 'a clearLimit, and too many contents to solve one by one'
          : 'a clearLimit',
      keeps: isVisible ? ['bound', 'exactCost', ...(isSolvedExactly(buffer) ? (['index'] as const) : [])] : ['bound'],
    },
  // Without a lateCost it is only counted.
  dueWithin: 'label',
  // Blind and unlimited, the age fixes the expected units of each wait. Elsewhere the state would be every unit's wait.
  lateCost: ({ lateCost, capacity }, isVisible) =>
    lateCost > 0 &&
    (!isVisible && capacity === Infinity
      ? { what: 'a lateCost', keeps: ['index', 'bound'] }
      : { what: 'a lateCost', keeps: ['bound'], loosens: true }),
  // Giving up can be cheaper than waiting, so a bound cannot just leave it out.
  patience: ({ patience, capacity }, isVisible) =>
    patience < Infinity && { what: 'a patience', keeps: !isVisible && capacity === Infinity ? ['index', 'bound'] : [] },
  changeover: ({ changeover }, isVisible) => changeover > 0 && setUpUse('a changeover', isVisible),
  changeoverCost: ({ changeoverCost }, isVisible) => changeoverCost > 0 && setUpUse('a changeoverCost', isVisible),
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
  let looseBound: string | undefined;
  const note = <Holder>(
    classing: Classing<Holder>,
    holders: readonly Holder[],
    named: (holder: Holder) => string,
  ): void => {
    if (typeof classing === 'string') return;
    for (const holder of holders) {
      const use = classing(holder, isVisible);
      if (!use) continue;
      if (use.loosens) looseBound ??= `${named(holder)} has ${use.what}, which it leaves out`;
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
    looseBound,
    noExactCost: reasons.exactCost,
    noConditional: reasons.conditional,
  };
});

/** Whether some buffer is more than the paper's arm. Teams, and due dates that cost nothing, leave the arms as they are. */
export function changesArms(model: Model): boolean {
  const { hasLimits, hasLateCosts, hasPatience, hasChangeovers, hasStages, hasCycles } = floorOf(model);
  return hasLimits || hasLateCosts || hasPatience || hasChangeovers || hasStages || hasCycles;
}
