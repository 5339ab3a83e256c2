// What a plan takes for granted, and how to vary each amount to see whether the advice rests on it.
import { ACTUAL } from '../../experiment/actual.js';
import { floorOf } from '../../model/floor.js';
import { traitsOf, type Model } from '../../model/records.js';
import { HOLDING_RATE } from '../../orders/estimate.js';
import type { History } from '../../orders/history.js';
import { titleOf } from '../../rules/titles.js';
import { counted, listed } from '../../text/wording.js';
import type { Findings } from './findings.js';
import { setsStaffing, type Goal } from './goal.js';
import type { PlanOptions } from './result.js';
import { exactShare, people, significant } from './words.js';

/** Whoever sets this has replaced the log's prices, or its lack of them, by a cost in money. */
export const EVERY_HOLDING_COST = 'buffers[*].holdingCost';

/** One assumption changed. Only `options` needs a new fit and new replays. */
export interface Variation {
  readonly change: string;
  readonly options?: PlanOptions;
  readonly goal?: Goal;
  readonly servers?: number;
}

export interface Premise {
  readonly statement: string;
  readonly flag: string;
  readonly variations?: readonly Variation[];
}

interface Context extends Findings {
  readonly options: PlanOptions;
  readonly history: History;
  readonly model: Model;
}

/** The weightiest first. */
export function premisesOf(context: Context): Premise[] {
  const parts = [
    waitingCost,
    currency,
    staffing,
    wages,
    target,
    dueDate,
    lateCost,
    clearLimit,
    capacity,
    method,
    ownFields,
  ];
  return parts.flatMap((part) => part(context) || []);
}

type Premises = Premise | Premise[] | false;

function halvedAndDoubled(vary: (factor: number) => Omit<Variation, 'change'>): Variation[] {
  return [
    { change: 'Halved', ...vary(0.5) },
    { change: 'Doubled', ...vary(2) },
  ];
}

/** Half of an odd number is no whole one, so each change names its number. Half of 1 is left out. */
function wholeVariations(
  value: number,
  name: (value: number) => string,
  vary: (value: number) => Omit<Variation, 'change'>,
): Variation[] {
  return [Math.floor(value / 2), 2 * value]
    .filter((other) => other > 0)
    .map((other) => ({ change: `With ${name(other)}`, ...vary(other) }));
}

function waitingCost({ options, history, model, goal, words }: Context): Premises {
  if (options.model) return { statement: 'Costs and limits are those of your own model.', flag: '--model, --set' };
  const own = options.set?.[EVERY_HOLDING_COST];
  if (typeof own === 'number') {
    const times = (factor: number): PlanOptions => ({ set: { ...options.set, [EVERY_HOLDING_COST]: own * factor } });
    return {
      statement: `A unit that waits costs ${words.amount(own)} ${words.perSlot}. Every sum for waiting rests on this.`,
      flag: '--set',
      variations: own > 0 ? halvedAndDoubled((factor) => ({ options: times(factor) })) : [],
    };
  }
  if (!history.hasPrices) {
    return {
      statement: `The log has no prices, so every unit counts alike. One unit that waits for one ${words.slot} is one unit-${words.slot}.`,
      flag: '--price',
    };
  }
  const { holdingRate = HOLDING_RATE } = options;
  const statement = `A unit that waits costs ${exactShare(holdingRate)} of its price ${words.perSlot}. Every sum for waiting rests on this: at half the rate it is half as large.`;
  // Where that is the only cost, its scale changes no replay: twice the rate is as good as half the wages.
  const isOnlyCost =
    history.items.every(({ price }) => price !== null) &&
    Object.keys(options.set ?? {}).every((path) => path === 'currency' || path === 'name') &&
    traitsOf(model).every(({ lossCost, lateCost }) => lossCost + lateCost === 0);
  const variations = halvedAndDoubled((factor) =>
    isOnlyCost
      ? { goal: { serverCost: goal.serverCost && goal.serverCost / factor } }
      : { options: { holdingRate: holdingRate * factor } },
  );
  return { statement, flag: '--holding-rate', variations: holdingRate > 0 ? variations : [] };
}

function currency({ words }: Context): Premises {
  return (
    words.unit === undefined && { statement: 'Sums are in the currency of your prices.', flag: '--set currency=EUR' }
  );
}

function staffing({ baseline, source, goal, model, words }: Context): Premises {
  const staff = words.staff(baseline.shifts);
  const statements = {
    given: `Today you have ${staff}.`,
    model: `Today you have ${staff}, as in your model.`,
    shipped: `Today you have ${staff}, going by the items that you shipped.`,
    guess: `Today you have ${staff}: a guess of one for every ten items, as the log does not say.`,
  };
  const everySlot = words.slot === 'day' && !baseline.shifts.includes(0) ? ', seven days a week' : '';
  const pace = `Each clears one item ${words.perSlot}${everySlot}, so count someone who clears five as five people.`;
  // A goal finds its own staffing, whatever today's is.
  const matters = !setsStaffing(goal) && model.teams.isEmpty();
  const premise = {
    statement: `${statements[source]} ${pace}`,
    flag: '--servers',
    variations: matters ? wholeVariations(baseline.servers, people, (servers) => ({ servers })) : [],
  };
  if (baseline.row.rule === ACTUAL) return premise;
  const statement = `Today’s way of working is taken to be ${titleOf(baseline.row.rule)}. With a column of shipping dates, the plan is set against what you really did.`;
  return [premise, { statement, flag: '--shipped' }];
}

function wages({ goal: { serverCost }, words }: Context): Premises {
  if (serverCost === undefined) return { statement: 'Wages are not counted.', flag: '--server-cost' };
  return {
    statement: `A person costs ${words.amount(serverCost)} for each ${words.slot} on duty.`,
    flag: '--server-cost',
    variations: serverCost > 0 ? halvedAndDoubled((factor) => ({ goal: { serverCost: serverCost * factor } })) : [],
  };
}

function target({ goal: { target } }: Context): Premises {
  if (target === undefined) return false;
  // It is the share that may be late which is halved and doubled.
  const others = [2, 0.5].map((factor) => significant(1 - factor * (1 - target), 12));
  return {
    statement: `${exactShare(target)} of the units should ship on time.`,
    flag: '--target',
    variations: others
      .filter((other) => other > 0 && other !== target)
      .map((other) => ({ change: `With ${exactShare(other)}`, goal: { target: other } })),
  };
}

function dueDate({ options: { dueWithin }, model, words }: Context): Premises {
  if (dueWithin === undefined)
    return !floorOf(model).hasDueDates && { statement: 'Orders have no due date.', flag: '--due-within' };
  return {
    statement: `A unit is on time if it ships within ${words.slots(dueWithin)} of its order.`,
    flag: '--due-within',
    variations: wholeVariations(
      dueWithin,
      (slots) => words.slots(slots),
      (slots) => ({ options: { dueWithin: slots } }),
    ),
  };
}

function lateCost({ options: { lateCost }, model, words }: Context): Premises {
  const { hasDueDates, hasLateCosts } = floorOf(model);
  if (!lateCost)
    return hasDueDates && !hasLateCosts && { statement: 'Being late costs nothing extra.', flag: '--late-cost' };
  return {
    statement: `A late unit costs a further ${words.amount(lateCost)} ${words.perSlot}.`,
    flag: '--late-cost',
    variations: halvedAndDoubled((factor) => ({ options: { lateCost: lateCost * factor } })),
  };
}

function clearLimit({ options: { clearLimit }, model }: Context): Premises {
  if (typeof clearLimit !== 'number') {
    const ships = floorOf(model).hasLimits ? 'up to the item’s limit' : 'all that waits for the item, however much';
    return { statement: `A visit ships ${ships}.`, flag: '--clear-limit' };
  }
  const units = (count: number): string => counted(count, 'unit');
  return {
    statement: `A visit ships at most ${units(clearLimit)}.`,
    flag: '--clear-limit',
    variations: wholeVariations(clearLimit, units, (limit) => ({ options: { clearLimit: limit } })),
  };
}

function capacity({ options: { capacity, lossCost }, words }: Context): Premises {
  if (typeof capacity !== 'number') return false;
  const units = (count: number): string => counted(count, 'unit');
  return [
    {
      statement: `An item turns orders away once it has ${units(capacity)} waiting.`,
      flag: '--capacity',
      variations: wholeVariations(capacity, units, (most) => ({ options: { capacity: most } })),
    },
    {
      statement: `A unit that is turned away costs ${lossCost ? words.amount(lossCost) : 'nothing'}.`,
      flag: '--loss-cost',
      variations: lossCost ? halvedAndDoubled((factor) => ({ options: { lossCost: lossCost * factor } })) : [],
    },
  ];
}

function method({ options, model, log, words }: Context): Premises {
  const slots = log.fitted + log.replayed;
  const seen = {
    statement:
      model.visibility === 'always'
        ? 'You can see what waits for every item before you choose.'
        : 'You see what waits for an item only when you visit it. If a screen shows it, the rules can do better.',
    flag: '--visibility',
  };
  if (options.model) return seen;
  const { hasCycles } = floorOf(model);
  const weekdays = hasCycles
    ? 'The rules expect demand to differ by weekday.'
    : 'The rules expect the same demand on every weekday.';
  // Weekdays need a week to be fitted on.
  const fewest = options.weekdays ? 7 : 1;
  // The shorter part is halved, and grown by as much, since double of a half would leave nothing.
  const step = Math.floor(Math.min(log.fitted, log.replayed) / 2);
  const fitting = (fitted: number): Variation => ({
    change: `Learning from ${words.slots(fitted)}`,
    options: { train: (fitted + 0.5) / slots },
  });
  return [
    seen,
    ...(words.slot === 'day' ? [{ statement: weekdays, flag: hasCycles ? '--no-weekdays' : '--weekdays' }] : []),
    {
      statement: `Orders will go on like those in the log. The rules learnt from its first ${words.slots(log.fitted)}, and were tried on the rest.`,
      flag: '--train',
      variations:
        step > 0 ? [log.fitted - step, log.fitted + step].filter((fitted) => fitted >= fewest).map(fitting) : [],
    },
  ];
}

function ownFields({ options: { set = {} } }: Context): Premises {
  const paths = Object.keys(set).filter((path) => ![EVERY_HOLDING_COST, 'currency', 'name'].includes(path));
  return paths.length > 0 && { statement: `Your own values override the above for ${listed(paths)}.`, flag: '--set' };
}
