// A seeded family of synthetic order histories, with the ways in which real demand leaves a fitted model behind.
import { randomLcg, randomLogNormal, randomPareto, randomPoisson, randomUniform } from 'd3-random';

const level = () => 1;

/**
 * Each kind gives an item's course: its rate at a time from 0 to 1, over its usual rate. It may also set the traits
 * of the catalogue, which are otherwise drawn.
 */
const KINDS = {
  steady: () => ({ course: () => level }),
  trends: ({ uniform }) => ({
    course() {
      const growth = uniform(-3, 3);
      return (time) => Math.exp(growth * (time - 0.5));
    },
  }),
  drift: ({ uniform, slots }) => ({
    course() {
      let log = 0;
      return () => Math.exp((log += (uniform(-2.5, 2.5) - log / Math.sqrt(slots)) / Math.sqrt(slots)));
    },
  }),
  seasons({ uniform }) {
    const [years, peak] = [uniform(1, 4), uniform(0, 1)];
    return {
      course() {
        const [depth, own] = [uniform(0, 2), uniform(0, 1) < 0.5 ? peak : uniform(0, 1)];
        return (time) => Math.exp(depth * Math.cos(2 * Math.PI * (years * time - own)));
      },
    };
  },
  launches({ uniform }) {
    const [share, together] = [uniform(0.2, 0.6), uniform(0, 1) < 0.5 && uniform(0.4, 0.7)];
    return {
      course() {
        const launch = uniform(0, 1) < share ? together || uniform(0.1, 0.9) : 0;
        return (time) => +(time >= launch);
      },
    };
  },
  dropped: ({ uniform }) => ({
    course() {
      const end = uniform(0.2, 1.4);
      return (time) => +(time < end);
    },
  }),
  fashions: ({ uniform }) => ({
    course() {
      const [launch, life] = [uniform(-0.3, 0.95), uniform(0.05, 0.4)];
      return (time) => (time < launch ? 0 : 3 * Math.exp((launch - time) / life));
    },
  }),
  promotions: ({ uniform }) => ({
    course() {
      let isOn = false;
      return () => {
        isOn = uniform(0, 1) < (isOn ? 0.7 : 0.02);
        return isOn ? 6 : 1;
      };
    },
  }),
  giants: ({ uniform }) => ({ course: () => level, skew: uniform(0, 0.8), orders: uniform(0.01, 0.2), tail: 1.2 }),
  'sparse and equal': ({ uniform }) => ({
    course: () => level,
    items: Math.round(uniform(500, 2000)),
    slots: Math.round(uniform(30, 120)),
    skew: 0,
    orders: uniform(0.005, 0.05),
    prices: 'none',
    sizeSkew: 0,
  }),
  'few, lumpy and equal': ({ uniform }) => ({
    course: () => level,
    items: Math.round(uniform(17, 100)),
    slots: Math.round(uniform(100, 700)),
    skew: uniform(0, 0.3),
    orders: uniform(0.02, 0.3),
    prices: 'none',
    sizeSkew: 0,
    tail: 1.8,
  }),
  closures({ uniform }) {
    const [from, length] = [uniform(0.25, 0.6), uniform(0.1, 0.25)];
    const course = (time, slot) => +((time < from || time > from + length) && slot % 7 < 5);
    return { course: () => course };
  },
  'a bit of each'({ uniform, slots }) {
    const [growth, years] = [uniform(-1, 2), uniform(1, 3)];
    return {
      tail: uniform(1.5, 3),
      course() {
        const [own, drift] = [uniform(0, 0.3), KINDS.drift({ uniform, slots }).course()];
        const [launch, end] = [uniform(-2.5, 0.9), uniform(0.3, 3)];
        return (time) =>
          +(time >= launch && time < Math.max(end, launch + 0.1)) *
          drift() ** 0.7 *
          Math.exp(growth * (time - 0.5) + 0.4 * Math.cos(2 * Math.PI * (years * time - own)));
      },
    };
  },
};

export const HISTORY_KINDS = Object.keys(KINDS);

/** Its `slots`, and its `items`, each with a holding cost, its slots with demand from 0, and their units. */
export function syntheticHistory(kind, seed, given = {}) {
  const source = randomLcg((Math.imul(seed * 64 + HISTORY_KINDS.indexOf(kind), 0x9e3779b1) >>> 0) / 2 ** 32);
  const uniform = (low, high) => randomUniform.source(source)(low, high)();
  const spread = (sigma) => randomLogNormal.source(source)(-(sigma ** 2) / 2, sigma)();
  const between = (low, high) => low * (high / low) ** source();
  const oneOf = (...choices) => choices[Math.floor(choices.length * source())];
  const drawn = {
    items: Math.round(between(17, 600)),
    slots: Math.round(between(30, 700)),
    // Of an average item in a slot.
    orders: between(0.05, 5),
    skew: uniform(0.4, 1.6),
    prices: oneOf('none', 'unrelated', 'cheap in bulk'),
    size: oneOf(1, 3, 20),
    sizeSkew: uniform(0, 0.8),
    tail: uniform(2, 5),
  };
  const traits = { ...drawn, ...KINDS[kind]({ ...drawn, ...given, uniform }), ...given };
  const [poisson, pareto] = [randomPoisson.source(source), randomPareto.source(source)(traits.tail)];

  const items = Array.from({ length: traits.items }, (_, at) => {
    const holdingCost = traits.prices === 'none' ? 1 : spread(1);
    const size = (traits.size * spread(traits.sizeSkew)) / (traits.prices === 'cheap in bulk' ? holdingCost ** 0.7 : 1);
    const [orders, course] = [traits.orders * spread(traits.skew), traits.course()];
    const item = { name: `item-${at + 1}`, holdingCost, slots: [], units: [] };
    for (let slot = 0; slot < traits.slots; slot++) {
      let units = 0;
      for (let count = poisson(orders * course(slot / traits.slots, slot))(); count > 0; count--)
        units += Math.ceil(size * Math.min(pareto() - 1, 300));
      if (units === 0) continue;
      item.slots.push(slot);
      item.units.push(units);
    }
    return item;
  });
  // As in a log, which does not list an item that nobody ordered.
  return { slots: traits.slots, items: items.filter(({ slots }) => slots.length > 0) };
}
