// The coverage of a replay's 95% interval: node test/bench/intervals.js, after a build.
import { compareOnHistory } from '../../dist/experiment/compare.js';
import { buildModel } from '../../dist/index.js';
import { coverage } from '../support/replay-coverage.js';

const KINDS = {
  '20 items, 2 servers, 60 slots': { items: 20, servers: 2, slots: 60 },
  '20 items, 2 servers, 200 slots': { items: 20, servers: 2, slots: 200 },
  '20 items, 2 servers, 1,000 slots': { items: 20, servers: 2, slots: 1000 },
  '60 items, 20 servers, 30 slots': { items: 60, servers: 20, slots: 30 },
  '60 items, 2 servers, 400 slots': { items: 60, servers: 2, slots: 400 },
  'visible, 20 items, 200 slots': { items: 20, servers: 2, slots: 200, visibility: 'always' },
  'demand that wanders by ±50%, 200 slots': { items: 20, servers: 2, slots: 200, season: 0.5 },
};

for (const [name, kind] of Object.entries(KINDS)) {
  const { given, held } = await coverage({ buildModel, compareOnHistory }, { ...kind, histories: 400 });
  console.log(
    `${name}: an interval in ${Math.round(100 * given)}%, which held the mean in ${(100 * held).toFixed(1)}%`,
  );
}
