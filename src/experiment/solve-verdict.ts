// Exact costs in words.
import { listed, printable } from '../input/wording.js';
import { figure, percent } from './figures.js';

/** Costs that are closer than this share are within the solver's error of each other. */
const TIE = 1e-7;

function isTied(cost: number, least: number): boolean {
  return cost - least <= TIE * cost;
}

/** `costs` are by policy, with the optimum's among them. `unit` follows a figure, as in `a slot`. */
export function solveVerdict(costs: ReadonlyMap<string, number | null>, bound: number | null, unit: string): string[] {
  const optimum = costs.get('optimal') ?? null;
  const rules = [...costs]
    .flatMap(([name, cost]) => (name === 'optimal' || cost === null ? [] : [{ name: printable(name), cost }]))
    .sort((a, b) => a.cost - b.cost);
  const least = optimum ?? rules.at(0)?.cost;
  if (least === undefined)
    return bound === null ? [] : [`In the long run no rule can cost less than ${figure(bound, 7)} ${unit}.`];

  const best = rules.filter(({ cost }) => isTied(cost, least)).map(({ name }) => name);
  const price = `${figure(least, 7)} ${unit}`;
  const sentences: string[] = [];
  if (optimum !== null) {
    sentences.push(
      `The optimum is ${price}${best.length > 0 ? `, and ${listed(best)} ${best.length > 1 ? 'tie' : 'ties'} with it` : ''}.`,
    );
  } else
    sentences.push(
      `Of the rules solved, ${listed(best)} ${best.length > 1 ? 'tie as' : 'is'} the cheapest, at ${price}.`,
    );

  const dearer: { names: string[]; cost: number }[] = [];
  for (const { name, cost } of rules.slice(best.length)) {
    if (dearer.length > 0 && isTied(cost, dearer.at(-1)!.cost)) dearer.at(-1)!.names.push(name);
    else dearer.push({ names: [name], cost });
  }
  for (const { names, cost } of dearer) {
    const excess = `${figure(cost - least, 3)}${least > 0 ? ` (${percent(cost / least - 1)})` : ''} more`;
    sentences.push(`${listed(names)} ${names.length > 1 ? 'tie, at' : 'costs'} ${excess}.`);
  }
  if (bound === null) return sentences;
  if (isTied(least, bound)) return [...sentences, 'The lower bound is met, so no rule can do better.'];
  const gap = `${figure(least - bound, 3)} (${percent(1 - bound / least)})`;
  return [
    ...sentences,
    optimum === null
      ? `By the lower bound, no rule can save more than ${gap} over ${best[0]}.`
      : `The lower bound lies ${gap} below the optimum.`,
  ];
}
