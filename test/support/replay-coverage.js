// How often a replay's interval holds the excess that its kind of history has on average. The histories are synthetic.
import { randomGeometric, randomLcg, randomLogNormal } from 'd3-random';

/** `library` has `buildModel` and `compareOnHistory`. A season multiplies all demand by a slowly wandering factor. */
export async function coverage(library, { items, servers, slots, histories, season = 0, traits = {}, visibility }) {
  const random = randomLcg(items + slots);
  const spread = randomLogNormal.source(random)(0, 1);
  const buffers = Array.from({ length: items }, (_, at) => ({
    name: `item ${at}`,
    holdingCost: spread(),
    capacity: 'unlimited',
    arrivals: { probability: Math.min(0.6, 0.15 * spread()) },
    batch: { mean: 1 + 2 * spread() },
    ...traits,
  }));
  const model = library.buildModel({ servers, visibility, buffers });
  const rows = [];
  while (rows.length < histories) {
    let level = 0;
    const factors = Array.from({ length: slots }, () => 1 + season * Math.tanh((level = 0.9 * level + random() - 0.5)));
    const history = buffers.map(({ arrivals, batch }) => {
      const active = factors.flatMap((factor, slot) => (random() < factor * arrivals.probability ? [slot + 1] : []));
      return { slots: active, units: active.map(randomGeometric.source(random)(1 / batch.mean)) };
    });
    const options = { rules: ['whittle', 'round-robin'], timeline: false };
    rows.push((await library.compareOnHistory(model, { history, slots }, options)).summary[1]);
  }
  const mean = rows.reduce((sum, row) => sum + row.excess_per_slot, 0) / histories;
  const given = rows.filter(({ excess_low }) => excess_low !== null);
  const held = given.filter(({ excess_low, excess_high }) => excess_low <= mean && mean <= excess_high);
  return { given: given.length / histories, held: held.length / given.length };
}
