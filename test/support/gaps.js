// How the index rules fare against the best simple rule, on seeded sets of synthetic floors.
import { floorModel, lineModel } from './floor-models.js';

const SIMPLE = {
  'on-visit': ['myopic', 'round-robin', 'oldest-first'],
  always: ['myopic', 'round-robin', 'costliest', 'longest-queue', 'first-come', 'max-weight'],
};
const LINE_FIELDS = [[], ['teams'], ['lateCost'], ['teams', 'rework', 'lateCost'], ['capacity'], ['changeover']];

const floor =
  (fields, load = 0.55) =>
  (seed, isVisible) =>
    floorModel(seed, { size: 8 + 4 * (seed % 3), servers: 3, load: load + 0.1 * (seed % 3), isVisible, fields });

/** Each gives a model's definition from a seed, and whether the contents are visible. */
export const FAMILIES = {
  limits: floor([]),
  'late costs': floor(['lateCost']),
  'late costs, no limit': floor(['lateCost', 'noLimit']),
  patience: floor(['patience']),
  'change-overs': floor(['changeover'], 0.3),
  teams: floor(['teams'], 0.4),
  'closed weekends': floor(['weekend']),
  'closed weekends, no limit': floor(['weekend', 'noLimit']),
  'two stages': floor(['stages'], 0.4),
  'lines of stages': (seed, isVisible) =>
    lineModel(seed, { load: seed % 2 ? 0.6 : 0.8, isVisible, fields: LINE_FIELDS[seed % 6] }),
};

/** The cost of each of `rules` over that of the best simple rule, on the same demand. */
export async function overSimple({ buildModel, compare }, definition, rules, horizon) {
  const isDue = definition.visibility === 'always' && definition.buffers.some(({ dueWithin }) => dueWithin);
  const all = [...rules, ...SIMPLE[definition.visibility], ...(isDue ? ['earliest-due'] : [])];
  const { summary } = await compare(buildModel(definition), {
    rules: all,
    horizon,
    warmup: 210,
    replications: 1,
    threads: 1,
    timeline: false,
  });
  const costs = summary.map((row) => row.cost_per_slot);
  const best = Math.min(...costs.slice(rules.length));
  return costs.slice(0, rules.length).map((cost) => cost / best);
}

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
