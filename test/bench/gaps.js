// The index rules against the optimum on small models, and against the best simple rule on larger ones.
import * as library from '../../dist/index.js';
import { floorModel } from '../support/floor-models.js';
import { FAMILIES, geometricMean, overSimple } from '../support/gaps.js';

const seeds = (count) => Array.from({ length: count }, (_, before) => 101 + before);
const cell = (ratios) => `${geometricMean(ratios).toFixed(3)} (${Math.max(...ratios).toFixed(2)})`;

const RULES = ['gain', 'whittle', 'max-weight', 'costliest'];
const overOptimum = {};
for (const [name, fields, load] of [
  ['limits', ['capacity'], 0.4],
  ['limits and change-overs', ['capacity', 'changeover'], 0.15],
]) {
  const all = [];
  for (const seed of seeds(12)) {
    const model = library.buildModel(floorModel(seed, { size: 3, servers: 1, load: load + 0.15 * (seed % 3), fields }));
    const { rows } = await library.solve(model, { rules: ['optimal', ...RULES] });
    const [bound, optimum, ...others] = rows.map((row) => row.cost_per_slot);
    all.push([...others, bound].map((cost) => cost / optimum));
  }
  overOptimum[name] = Object.fromEntries(
    [...RULES, 'bound'].map((rule, at) => [rule, cell(all.map((one) => one[at]))]),
  );
}
console.log('Exact cost over the optimum, on 12 models each: the geometric mean, and the highest in brackets');
console.table(overOptimum);

const overBest = {};
for (const [name, family] of Object.entries(FAMILIES)) {
  for (const isVisible of [true, false]) {
    const all = [];
    for (const seed of seeds(12))
      all.push(await overSimple(library, family(seed, isVisible), ['whittle', 'gain'], 7000));
    overBest[`${name}, ${isVisible ? 'visible' : 'blind'}`] = {
      whittle: cell(all.map(([whittle]) => whittle)),
      gain: cell(all.map(([, gain]) => gain)),
      better: cell(all.map((both) => Math.min(...both))),
    };
  }
}
console.log('Simulated cost over that of the best simple rule, on 12 models each');
console.table(overBest);
