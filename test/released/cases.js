// A wide, seeded set of uses of release 1.0. Each gives the tables that a program could have read.
import { createHash } from 'node:crypto';
import { fileURLToPath } from 'node:url';

const example = (name) => fileURLToPath(new URL(`../../models/${name}`, import.meta.url));
const BLIND_RULES = ['whittle', 'myopic', 'likeliest-full', 'oldest-first', 'round-robin', 'random', 'rota', 'relaxed'];
const VISIBLE_RULES = [...BLIND_RULES, 'costliest', 'longest-queue', 'first-come'];
const RUN = { horizon: 300, warmup: 30, replications: 3, threads: 1 };

function syntheticModel(number) {
  let state = 7919 * number + 1;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const pick = (...options) => options[Math.floor(uniform() * options.length)];
  const share = () => Math.round(5 + 60 * uniform()) / 100;
  const [size, servers] = [
    [2, 1],
    [5, 2],
    [9, [3, 3, 0]],
    [30, 12],
    [150, 10],
    [400, 3],
  ][number % 6];
  const hasMemory = number % 5 === 3;
  const buffers = Array.from({ length: Math.min(size, number % 4 === 1 ? 5 : size) }, (_, at) => {
    const traits = { name: `item ${at}`, holdingCost: pick(0.5, 1, 1, 2.5, 7), visitCost: pick(0, 0, 0, 1.5) };
    if (number % 4 === 1 && size > 5) traits.count = Math.floor(size / 5);
    if (number % 7 === 2 && at === 0) traits.revisitWithin = 2 * size + 4;
    if (hasMemory && at === 1) return { ...traits, capacity: 3, arrivals: { fillCurve: [0, share(), 0.8] } };
    const capacity = pick(1, 4, 25, 'unlimited');
    if (number % 3 === 0 && number % 2 === 1) traits.initialBacklog = pick(0, 1);
    if (capacity !== 'unlimited') traits.lossCost = pick(0, 3, 20);
    const markov = hasMemory && at === 0 && { markov: { afterQuiet: share(), afterOrder: share() } };
    const arrivals = markov || pick({ probability: share() }, { rate: share() }, { rate: 20 * share() });
    return { ...traits, capacity, arrivals, batch: pick(1, 1, 3, { mean: 2.5 }, { sizes: { 1: 5, 4: 2 } }) };
  });
  return { servers, buffers };
}

const tablesOf = ({ summary, buffers, replications, timeline }) => ({ summary, buffers, replications, timeline });

/** By name, functions from the library and its `traceOf` to tables. */
export const CASES = {};

for (let number = 0; number < 24; number++) {
  const definition = syntheticModel(number);
  const isConditional = number % 5 !== 3 && !definition.buffers.some(({ initialBacklog }) => initialBacklog);
  const compared = (changes, options) => async (library) =>
    tablesOf(
      await library.compare(library.buildModel({ ...definition, ...changes }), { ...RUN, seed: number, ...options }),
    );
  CASES[`model ${number}, blind`] = compared({}, { rules: BLIND_RULES });
  CASES[`model ${number}, visible`] = compared({ visibility: 'always' }, { rules: VISIBLE_RULES });
  if (isConditional)
    CASES[`model ${number}, conditional`] = compared({}, { rules: BLIND_RULES, estimator: 'conditional' });
}

for (const visibility of ['on-visit', 'always']) {
  const rules = (visibility === 'always' ? VISIBLE_RULES : BLIND_RULES).filter((rule) => rule !== 'relaxed');
  const small = { servers: 1, visibility, defaults: { capacity: 2, lossCost: 3 } };
  small.buffers = [1, 2, 3].map((at) => ({ name: `b${at}`, holdingCost: at, arrivals: { probability: 0.7 / at } }));

  CASES[`trace, ${visibility}`] = async ({ buildModel, compare }, traceOf) => {
    const result = await compare(buildModel({ ...syntheticModel(3), visibility }), RUN);
    const trace = [];
    for await (const rows of traceOf(result, 0, 2)) trace.push(...rows);
    return { trace };
  };
  CASES[`sweep, ${visibility}`] = async ({ buildModel, sweep }) => {
    const model = buildModel({ ...syntheticModel(7), visibility });
    const { summary, buffers } = await sweep(model, { ...RUN, vary: { servers: [1, 2, 3] } });
    return { summary, buffers };
  };
  CASES[`solve, ${visibility}`] = async ({ buildModel, solve }) => ({ rows: (await solve(buildModel(small))).rows });
  CASES[`optimal, ${visibility}`] = async ({ buildModel, compare }) =>
    tablesOf(await compare(buildModel(small), { ...RUN, rules: ['optimal'] }));
  CASES[`precision, ${visibility}`] = async ({ buildModel, compare }) =>
    tablesOf(await compare(buildModel(small), { precision: 0.01, threads: 1 }));
  CASES[`index, ${visibility}`] = ({ buildModel, indexTable }) => ({
    rows: indexTable(buildModel({ ...syntheticModel(7), visibility })).rows,
  });
  CASES[`replay, ${visibility}`] = async ({ replay }) =>
    tablesOf(await replay(example('orders.csv'), { servers: 2, visibility, rules }));
}

/** A digest of each table in these `columns`, so that later ones may be added. Numbers keep every digit. */
export function digests(tables, columns) {
  const digest = (table) => {
    const cells = tables[table].map((row) => columns[table].map((column) => row[column]));
    return createHash('sha256').update(JSON.stringify(cells)).digest('hex').slice(0, 16);
  };
  return Object.fromEntries(Object.keys(tables).map((table) => [table, digest(table)]));
}
