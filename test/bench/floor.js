// The speed of the index rules among 1,000 buffers on a floor, in CPU time and as ratios within this run.
// Usage: npm run bench -- floor [visible|blind] [FIELD...]
import { buildModel, compare, lowerBound } from '../../dist/index.js';
import { floorModel } from '../support/floor-models.js';

const [SIZE, SERVERS, SLOTS, REPEATS] = [1000, 100, 3000, 3];
/** The slots of a default run: 10 replications of 10,000, and their warm-up. */
const DEFAULT_RUN = 110_000;
const SIGHTS = ['visible', 'blind'];
const FIELDS = ['lateCost', 'patience', 'changeover', 'teams', 'weekend', 'cycle', 'stages'];

const asked = (all) =>
  all.some((name) => process.argv.includes(name)) ? all.filter((name) => process.argv.includes(name)) : all;

async function seconds(work) {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/** A model keeps its index and its bound, so only the first short run pays for them. */
async function measure(rule, isVisible, fields) {
  const model = buildModel(floorModel(1, { size: SIZE, servers: SERVERS, load: 0.6, isVisible, fields }));
  const run = (horizon) =>
    seconds(() => compare(model, { rules: [rule], horizon, warmup: 0, replications: 1, threads: 1, timeline: false }));
  const ready = (await seconds(() => lowerBound(model))) + (await run(100));
  const times = [];
  for (let repeat = 0; repeat < REPEATS; repeat++) times.push((await run(100 + SLOTS)) - (await run(100)));
  return { ready, slot: Math.min(...times) / SLOTS };
}

function say(name, { ready, slot }, base) {
  const ratio = base ? `${(slot / base.slot).toFixed(2)}×` : '';
  const preparing = `ready in ${ready.toFixed(2)} s, ${(ready / (slot * DEFAULT_RUN)).toFixed(2)} of a default run`;
  console.log(
    `  ${name.padEnd(14)}${(slot * 1e6).toFixed(0).padStart(5)} µs a slot ${ratio.padStart(7)}   ${preparing}`,
  );
}

for (const sight of asked(SIGHTS)) {
  for (const rule of asked(['whittle', 'gain'])) {
    console.log(`${rule}, ${sight}: limits against none, and each further field against limits alone`);
    const isVisible = sight === 'visible';
    const [plain, limited] = [await measure(rule, isVisible, ['noLimit']), await measure(rule, isVisible, [])];
    say('no limit', plain);
    say('clearLimit', limited, plain);
    for (const field of asked(FIELDS)) say(`+ ${field}`, await measure(rule, isVisible, [field]), limited);
  }
}
