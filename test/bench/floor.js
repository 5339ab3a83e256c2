// The speed of the index rules among 1,000 buffers on a floor, in CPU time and as ratios within this run.
// Usage: npm run bench -- floor [visible|blind] [whittle|gain] [FIELD...]
import { execFileSync } from 'node:child_process';
import { buildModel, compare, lowerBound } from '../../dist/index.js';
import { floorModel } from '../support/floor-models.js';

const [SIZE, SERVERS, SLOTS, REPEATS] = [1000, 100, 5000, 5];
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
async function prepare(rule, isVisible, fields) {
  const model = buildModel(floorModel(1, { size: SIZE, servers: SERVERS, load: 0.6, isVisible, fields }));
  const run = (horizon) =>
    seconds(() => compare(model, { rules: [rule], horizon, warmup: 0, replications: 1, threads: 1, timeline: false }));
  return { run, ready: (await seconds(() => lowerBound(model))) + (await run(100)) };
}

/** The cases take turns, so that a busy spell on the machine slows them all. */
async function measure(rule, isVisible, fieldLists) {
  const cases = [];
  for (const fields of fieldLists) cases.push({ ...(await prepare(rule, isVisible, fields)), long: [], short: [] });
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    for (const { run, long, short } of cases) {
      long.push(await run(100 + SLOTS));
      short.push(await run(100));
    }
  }
  return cases.map(({ ready, long, short }) => ({ ready, slot: (Math.min(...long) - Math.min(...short)) / SLOTS }));
}

function say(name, { ready, slot }, base) {
  const ratio = `${(slot / base.slot).toFixed(2)}×`;
  const preparing = `ready in ${ready.toFixed(2)} s, ${(ready / (slot * DEFAULT_RUN)).toFixed(2)} of a default run`;
  console.log(
    `  ${name.padEnd(14)}${(slot * 1e6).toFixed(0).padStart(5)} µs a slot ${ratio.padStart(7)}   ${preparing}`,
  );
}

const cases = asked(SIGHTS).flatMap((sight) =>
  asked(['whittle', 'gain']).flatMap((rule) => asked(FIELDS).map((field) => [sight, rule, field])),
);
// A process for each, since code that has met every kind of model is slower than any user's run.
if (cases.length > 1)
  for (const words of cases) execFileSync(process.execPath, [process.argv[1], ...words], { stdio: 'inherit' });
else {
  const [[sight, rule, field]] = cases;
  const [plain, limited, further] = await measure(rule, sight === 'visible', [['noLimit'], [], [field]]);
  console.log(`${rule}, ${sight}: limits against none, and ${field} against limits alone`);
  say('clearLimit', limited, plain);
  say(`+ ${field}`, further, limited);
}
