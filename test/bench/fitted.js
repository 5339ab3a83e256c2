// Whole commands on models that are fitted from logs, beside release 1.0, with its default rules and settings.
// Usage: npm run bench -- fitted [LOG...]    With no log, it makes two synthetic ones.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { syntheticHistory } from '../support/histories.js';
import { logText } from '../support/learning.js';
import { backorder, folder, ONCE, say, timed, times } from './measure.js';
import { besideRelease, releasedCommand } from './sections/release.js';

const SYNTHETIC = {
  'sparse-catalogue.csv': { items: 2500, slots: 51, orders: 0.3, size: 1, skew: 0.6, prices: 'none' },
  'busy-shop.csv': { items: 60, slots: 182, orders: 3, size: 20, skew: 0.5, prices: 'unrelated' },
};

function synthetic([name, shape]) {
  writeFileSync(join(folder, name), logText(syntheticHistory('steady', 1, shape)));
  return join(folder, name);
}

const seconds = (run) => `${run.seconds.toFixed(1)} s`;
const costs = ({ stdout }) => JSON.parse(stdout).map((row) => row.cost_per_slot);
const released = releasedCommand();
const model = join(folder, 'fitted.yaml');

for (const log of process.argv.length > 2 ? process.argv.slice(2) : Object.entries(SYNTHETIC).map(synthetic)) {
  console.log(basename(log));
  timed(process.execPath, [released, 'fit', log, '--out', model], ONCE);
  for (const visibility of ['on-visit', 'always']) {
    const args = ['compare', model, '--visibility', visibility, '--format', 'json'];
    const end = performance.now() + 60_000;
    const [now, before] = await besideRelease(args, () => performance.now() < end);
    if (costs(now).join() !== costs(before).join()) throw new Error(`The costs differ from the release's.`);
    say(
      `compare, ${visibility}: speed over the release's`,
      times(before.seconds / now.seconds),
      seconds(now),
      seconds(before),
    );
  }
  const servers = /^servers: (\d+)/m.exec(readFileSync(model, 'utf8'))[1];
  const [replay, plan] = [backorder(['replay', log, '--servers', servers]), backorder(['plan', log])];
  say('plan: time over that of replay', times(plan.seconds / replay.seconds), seconds(plan), seconds(replay));
}
