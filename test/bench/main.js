// npm run bench [-- SECTION…], or npm run bench -- SCRIPT [ARGUMENT…] for another script in this folder.
// Only ratios within one run carry over to another machine.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { buildModel, lowerBound } from '../../dist/index.js';
import { baselines } from './sections/baselines.js';
import { stages } from './sections/stages.js';
import { threads } from './sections/threads.js';
import { backorder, here, megabytes, modelFile, nanoseconds, product, say, timed, times } from './measure.js';

const large = JSON.parse(readFileSync(here('large.json'), 'utf8'));
const example = (name) => here(`../../models/${name}`);
const seconds = (run) => `${run.seconds.toFixed(2)} s`;

/** Synthetic buffers like large.json's, all distinct. */
function catalogue(size) {
  const spread = (at, step, from, to) => Number((from + (to - from) * ((at * step) % 1)).toFixed(6));
  const buffers = Array.from({ length: size }, (_, at) => ({
    name: `item-${at + 1}`,
    holdingCost: spread(at, 0.6180339887, 1, 10),
    capacity: 1,
    arrivals: { probability: spread(at, 0.7548776662, 0.01, 0.1) },
  }));
  return { servers: size / 20, buffers };
}

const SECTIONS = {
  baselines,
  stages,
  threads,

  start() {
    const bare = timed(process.execPath, ['-e', 0], { repeats: 15 });
    const tiny = backorder(['run', example('identical.yaml'), '--horizon', 10], { repeats: 15 });
    say('a tiny model against node -e 0', times(tiny.seconds / bare.seconds), seconds(tiny), seconds(bare));
  },

  scale() {
    const file = modelFile('catalogue.json', catalogue(100_000));
    const [huge, usual] = [product(file, 2000, 3), product(here('large.json'), 20_000, 20)];
    say(
      '100,000 buffers against large.json, a visit',
      times(huge.visitSeconds / usual.visitSeconds),
      nanoseconds(huge.visitSeconds),
      nanoseconds(usual.visitSeconds),
    );
    const [short, long] = [1000, 10_000].map((horizon) =>
      megabytes(['run', file, '--horizon', horizon, '--replications', 1]),
    );
    const threaded = megabytes(['run', file, '--horizon', 2000, '--replications', 8, '--threads', 2]);
    say('memory, two threads against one', times(threaded / short), `${Math.round(threaded)} MB`);
    say('memory, 10,000 slots against 1,000', times(long / short), `${Math.round(long)} MB`, `${Math.round(short)} MB`);
  },

  kinds() {
    const variant = (change, visibility) =>
      modelFile('variant.json', {
        ...large,
        visibility,
        buffers: large.buffers.map((buffer) => ({ ...buffer, ...change })),
      });
    const partly = { capacity: 12, lossCost: 10, batch: { mean: 3 } };
    const usual = product(here('large.json'), 10_000, 20);
    for (const [name, ...how] of [
      ['partly full', partly],
      ['visible', partly, 'always'],
      ['promised', { revisitWithin: 60 }],
    ]) {
      const { slotSeconds } = product(variant(...how), 5000, 20);
      say(`${name} against large.json, a slot`, times(slotSeconds / usual.slotSeconds), nanoseconds(slotSeconds));
    }
    const [slow, fast] = [1, 1000].map((rate) => {
      const buffers = [{ name: 'item', count: 8, holdingCost: 1, capacity: 5 * rate, lossCost: 3, arrivals: { rate } }];
      return product(modelFile('poisson.json', { servers: 2, buffers }), 100_000, 20).slotSeconds;
    });
    say('a Poisson rate of 1,000 against 1, a slot', times(fast / slow), nanoseconds(fast), nanoseconds(slow));
  },

  answers() {
    say('compare spare-parts.yaml', seconds(backorder(['compare', example('spare-parts.yaml')])));
    say(
      'Figure 4, two rules, --precision 0.01%',
      seconds(backorder(['compare', example('figure-4.yaml'), '--rules', 'whittle,myopic', '--precision', '0.01%'])),
    );
    const model = buildModel(catalogue(10_000));
    const began = performance.now();
    lowerBound(model);
    say('the bound of 10,000 distinct buffers', seconds({ seconds: (performance.now() - began) / 1000 }));
    for (const name of ['small.json', 'large.json']) {
      const [sampled, conditional] = ['sampled', 'conditional'].map((estimator) => {
        const flags = [
          '--rules',
          'whittle',
          '--estimator',
          estimator,
          '--horizon',
          2000,
          '--replications',
          200,
          '--format',
          'json',
        ];
        return JSON.parse(backorder(['compare', here(name), ...flags], { repeats: 1 }).stdout)[0].cost_ci95;
      });
      say(`variance, sampled over conditional, ${name}`, times((sampled / conditional) ** 2));
    }
  },
};

const scripts = readdirSync(here('.'))
  .filter((file) => file.endsWith('.js') && !['main.js', 'measure.js'].includes(file))
  .map((file) => file.slice(0, -'.js'.length));

const words = process.argv.slice(2);
const unknown = words.find((name) => !Object.hasOwn(SECTIONS, name));
console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}`);
if (scripts.includes(words[0])) {
  const { status } = spawnSync(process.execPath, [here(`${words[0]}.js`), ...words.slice(1)], { stdio: 'inherit' });
  process.exitCode = status ?? 1;
} else if (unknown) {
  console.error(`There is no section "${unknown}". Name some of ${Object.keys(SECTIONS).join(', ')};`);
  console.error(`or one of ${scripts.join(', ')}, and then its own arguments.`);
  process.exitCode = 2;
} else {
  for (const name of words.length > 0 ? words : Object.keys(SECTIONS)) {
    console.log(name);
    await SECTIONS[name]();
  }
}
