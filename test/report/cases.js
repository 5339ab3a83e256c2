// Results of every shape that the page must cope with, for the tests with a browser and without.
import { buildModel, compare, loadModel, replay, run, sweep } from '../../src/index.js';
import { example } from '../support/command.js';

export const QUICK = { horizon: 400, replications: 4, threads: 1 };

export const HOSTILE_NAMES = [
  '<script>document.title = "run"</script>',
  '"><img src=x onerror=alert(1)>',
  '</text></svg></title><!--',
  '=1+1',
  `O'Brien, "the &amp; part"`,
  'two\nlines',
  '\u001b[31mred\u202e',
  '東京倉庫のブレーキパッド',
  'قطع غيار 12',
  '00123',
];

/** The names as a reader sees them: what cannot be printed is spelt out. */
export const SHOWN_NAMES = HOSTILE_NAMES.with(5, 'two\\nlines').with(6, '\\u001b[31mred\\u202e');

const LONG_NAMES = [
  'Front brake pad set, ceramic, with wear sensor and fitting kit, for the long-wheelbase van (left)',
  'Front brake pad set, ceramic, with wear sensor and fitting kit, for the long-wheelbase van (right)',
  'W'.repeat(1000),
  '倉庫'.repeat(60),
  'ЩЖШЮ'.repeat(30),
  '📦'.repeat(50),
];

export const ownRule = (name) => ({
  name,
  priority: ({ age, buffer }) => age * buffer.holdingCost ** (1 / name.length),
});

export function modelOf(names, { scale = 1, capacity = 4, ...fields } = {}) {
  return buildModel({
    name: names[0],
    servers: 2,
    buffers: names.map((name, at) => ({
      name,
      holdingCost: scale * (1 + at),
      lossCost: scale * 5,
      capacity,
      arrivals: { rate: 0.6 },
    })),
    ...fields,
  });
}

/** A line of stages with a loop back from the last. The second can clear least, and a team of one serves it alone. */
function networkOf(names) {
  return buildModel({
    visibility: 'always',
    teams: [
      { name: names[0], servers: names.length - 1, serves: names.toSpliced(1, 1) },
      { name: names[2], servers: 1, serves: [names[1]] },
    ],
    defaults: { holdingCost: 1, capacity: 'unlimited' },
    buffers: names.map((name, at) => ({
      name,
      clearLimit: at === 1 ? 3 : 20,
      ...(at === 0 && { arrivals: { probability: 1 } }),
      sendTo: at + 1 < names.length ? names[at + 1] : { [names[0]]: 0.5 },
    })),
  });
}

const plain = (fields) => modelOf(['a', 'b', 'c', 'd', 'e'], fields);
const load = (name) => loadModel(example(`${name}.yaml`));
const range = (count, step = 1) => Array.from({ length: count }, (_, at) => (at + 1) * step);
const BLIND_RULES = ['whittle', 'myopic', 'likeliest-full', 'oldest-first', 'round-robin', 'random', 'rota', 'relaxed'];

export const CASES = {
  'spare parts': async () => compare(await load('spare-parts'), { ...QUICK, horizon: 3000 }),
  'one rule': async () => run(await load('peer-to-peer'), QUICK),
  'one replication': () => compare(plain(), { ...QUICK, replications: 1 }),
  'a replay': () => replay(example('orders.csv'), { servers: 2 }),
  'one slot': () => compare(plain(), { ...QUICK, horizon: 1, warmup: 20 }),
  'a short run': () => compare(plain(), { ...QUICK, horizon: 2, warmup: 0 }),
  'no cost': () => compare(plain({ scale: 0 }), QUICK),
  'no servers': () => compare(plain({ servers: 0 }), QUICK),
  'huge costs': () => compare(plain({ scale: 1e9 }), QUICK),
  'tiny costs': () => compare(plain({ scale: 1e-7 }), QUICK),
  'no bound': async () => compare(await load('shop-floor'), QUICK),
  'visible contents': () => compare(plain({ visibility: 'always' }), QUICK),
  'an infinite index': () => {
    const buffers = [
      { name: 'discontinued', holdingCost: 9, capacity: 9, initialBacklog: 5, arrivals: { probability: 0 } },
      { name: 'live', holdingCost: 1, capacity: 'unlimited', arrivals: { rate: 1 } },
    ];
    return compare(buildModel({ servers: 1, visibility: 'always', buffers }), { ...QUICK, warmup: 0 });
  },
  'due dates': async () => compare(await load('packing-bench'), { ...QUICK, rules: ['costliest', 'first-come'] }),
  'a network of hostile names': () => compare(networkOf(HOSTILE_NAMES), { ...QUICK, rules: ['costliest'] }),
  'a network of long names': () => compare(networkOf(LONG_NAMES), { ...QUICK, rules: ['costliest'] }),
  'a dozen rules': async () =>
    compare(await load('figure-4'), { ...QUICK, rules: [...BLIND_RULES, ...['p', 'q', 'r', 's'].map(ownRule)] }),
  'hostile names': () => compare(modelOf(HOSTILE_NAMES), { ...QUICK, rules: HOSTILE_NAMES.slice(0, 7).map(ownRule) }),
  'long names': () =>
    compare(modelOf(LONG_NAMES), { ...QUICK, rules: ['whittle', ...LONG_NAMES.slice(1, 4).map(ownRule)] }),
  '10,000 buffers': () => {
    const buffers = range(10_000).map((at) => ({
      name: `part ${at}`,
      holdingCost: 1 + (at % 97),
      capacity: 1,
      arrivals: { probability: 0.01 * (1 + (at % 7)) },
    }));
    return compare(buildModel({ servers: 50, buffers }), {
      ...QUICK,
      horizon: 100,
      replications: 2,
      rules: ['whittle', 'random'],
    });
  },
  'a sweep of servers': () => sweep(plain(), { ...QUICK, vary: { servers: range(5) }, serverCost: 4 }),
  'a sweep of words': () => sweep(plain(), { ...QUICK, vary: { 'buffers[*].capacity': [2, 5, 'unlimited'] } }),
  'a sweep of shifts': () =>
    sweep(plain(), { ...QUICK, vary: { servers: [1, [2, 2, 0], [3, 3, 3, 3, 3, 0, 0]] }, serverCost: 4 }),
  'a sweep of one point': () => sweep(plain(), { ...QUICK, replications: 1, vary: { servers: [3] } }),
  'a sweep of long names': () =>
    sweep(modelOf(LONG_NAMES), {
      ...QUICK,
      rules: ['whittle', ownRule(HOSTILE_NAMES[0]), ownRule(LONG_NAMES[3])],
      vary: { [`buffers["${LONG_NAMES[0]}"].lossCost`]: range(4, 10), servers: [1, 2] },
    }),
  'a sweep of 2,000 points': () =>
    sweep(modelOf(['a', 'b'], { servers: 1, capacity: 1 }), {
      ...QUICK,
      horizon: 20,
      replications: 2,
      rules: ['oldest-first', 'random'],
      vary: { 'buffers[*].holdingCost': range(200), demand: range(10, 0.25) },
    }),
};
