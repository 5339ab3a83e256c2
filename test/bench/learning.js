// The cost of `adaptive` over round robin's, blind and with N/10 servers, on synthetic histories and on any logs named.
// Usage: npm run bench -- learning [LOG...]
import { buildModel, compare } from '../../dist/index.js';
import { readHistory } from '../../dist/orders/history.js';
import { runReplay, setUpReplay } from '../../dist/orders/replay.js';
import { HISTORY_KINDS, syntheticHistory } from '../support/histories.js';
import { asHistory, oneMemoryCost } from '../support/learning.js';
import { here } from './measure.js';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';

const SEEDS = 12;
const geometricMean = (values) => Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

async function ratios(history) {
  const servers = Math.max(1, Math.round(history.items.length / 10));
  const totals = async (options, rules) => {
    const setup = setUpReplay(history, { servers, ...options });
    const { summary } = await runReplay(setup, setup.model, { rules, timeline: false });
    return [setup, ...summary.map((row) => row.cost_per_slot)];
  };
  const [{ model, replay }, turns, whittle, adaptive] = await totals({}, ['round-robin', 'whittle', 'adaptive']);
  const [, costliest, seeing] = await totals({ visibility: 'always' }, ['costliest', 'adaptive']);
  const holdingCosts = model.buffers.toArray().map((buffer) => buffer.holdingCost);
  const oneMemory = oneMemoryCost(holdingCosts, servers, replay) / replay.slots;
  return {
    whittle: whittle / turns,
    'one memory': oneMemory / turns,
    adaptive: adaptive / turns,
    'visible, over costliest': seeing / costliest,
  };
}

function summed(all) {
  const cell = (values) =>
    `${geometricMean(values).toFixed(3)}${all.length > 1 ? ` (${Math.max(...values).toFixed(2)})` : ''}`;
  return Object.fromEntries(Object.keys(all[0]).map((name) => [name, cell(all.map((one) => one[name]))]));
}

const groups = {};
const logs = process.argv.slice(2);
for (const log of logs) groups[basename(log)] = [await ratios(await readHistory(log, {}))];
for (const kind of logs.length > 0 ? [] : HISTORY_KINDS) {
  groups[kind] = [];
  for (let seed = 1001; seed <= 1000 + SEEDS; seed++)
    groups[kind].push(await ratios(asHistory(syntheticHistory(kind, seed))));
}
groups.all = Object.values(groups).flat();
console.log('The geometric mean, and the worst in brackets:');
console.table(Object.fromEntries(Object.entries(groups).map(([name, all]) => [name, summed(all)])));

const model = buildModel(JSON.parse(readFileSync(here('large.json'), 'utf8')));
async function measured(rule) {
  const began = performance.now();
  const { summary } = await compare(model, {
    rules: [rule],
    horizon: 20_000,
    replications: 5,
    threads: 1,
    timeline: false,
  });
  return { time: performance.now() - began, cost: summary[0].cost_per_slot };
}
await measured('adaptive');
const [whittle, adaptive] = [await measured('whittle'), await measured('adaptive')];
console.log(
  `On a steady model of 1,000 buffers: ${(adaptive.cost / whittle.cost).toFixed(3)} of whittle's cost, ` +
    `in ${(adaptive.time / whittle.time).toFixed(2)} of its time`,
);
