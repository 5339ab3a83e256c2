// Exact costs in words.
import { exactly, type Bracket } from '../exact/bracket.js';
import { listed, printable } from '../text/wording.js';
import { figure, percent } from '../text/figures.js';

/** Costs that are closer than this share are within the error of the solver's cut-offs. */
export const TIE = 1e-7;

/** Policies that tie, and the least of their costs. */
interface Place extends Bracket {
  readonly names: string[];
}

function isTied(one: Bracket, other: Bracket): boolean {
  return Math.abs(one.cost - other.cost) <= TIE * one.cost + one.margin + other.margin;
}

/** `costs` are by policy, with the optimum's among them. `unit` follows a figure, as in `a slot`. */
export function solveVerdict(costs: ReadonlyMap<string, Bracket | null>, bound: number | null, unit: string): string[] {
  const optimum = costs.get('optimal');
  const places: Place[] = optimum ? [{ ...optimum, names: [] }] : [];
  const rules = [...costs].filter((entry): entry is [string, Bracket] => entry[0] !== 'optimal' && entry[1] !== null);
  for (const [, found] of rules.toSorted(([, a], [, b]) => a.cost - b.cost))
    if (!places.some((place) => isTied(found, place))) places.push({ ...found, names: [] });
  // Tied rules are named in the order of the table.
  for (const [name, found] of rules) places.find((place) => isTied(found, place))!.names.push(printable(name));
  if (places.length === 0)
    return bound === null ? [] : [`In the long run no rule can cost less than ${figure(bound, 7)} ${unit}.`];

  const [best, ...dearer] = places;
  const [price, leaders] = [`${figure(best.cost, 7)} ${unit}`, listed(best.names)];
  const tie = best.names.length > 1 ? 'tie' : 'ties';
  let lead = `The optimum is ${price}${leaders && `, and ${leaders} ${tie} with it`}.`;
  if (!optimum && rules.length === 1) lead = `${leaders} costs ${price}.`;
  else if (!optimum)
    lead = `Of the rules solved, ${leaders} ${best.names.length > 1 ? 'tie as' : 'is'} the cheapest, at ${price}.`;

  const others = dearer.map(({ names, cost }) => {
    const share = best.cost > 0 ? ` (${percent(cost / best.cost - 1)})` : '';
    return `${listed(names)} ${names.length > 1 ? 'tie, at' : 'costs'} ${figure(cost - best.cost, 3)}${share} more.`;
  });
  return [lead, ...others, ...(bound === null ? [] : [boundSentence(best, bound, Boolean(optimum))])];
}

function boundSentence(best: Place, bound: number, isOptimum: boolean): string {
  if (isTied(best, exactly(bound))) return 'The lower bound is met, so no rule can do better.';
  const gap = `${figure(best.cost - bound, 3)} (${percent(1 - bound / best.cost)})`;
  if (isOptimum) return `The lower bound lies ${gap} below the optimum.`;
  return `By the lower bound, no rule can save more than ${gap} over ${best.names[0]}.`;
}
