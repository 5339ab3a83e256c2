// The shortcuts that the index rules take among many buffers, against asking every buffer afresh.
import { describe, expect, test } from 'vitest';
import { banditOf } from '../../src/bandit/bandit.js';
import { prioritiesOf } from '../../src/bandit/priority/priorities.js';
import { buildModel } from '../../src/index.js';
import { Scan } from '../../src/ranking/scan.js';
import { byPriority } from '../../src/rules/index-rules/by-priority.js';
import { sightOfUnits, tabled } from '../../src/rules/index-rules/tabled.js';
import { Engine } from '../../src/simulation/engine.js';
import { floorModel, seeded } from '../support/floor-models.js';

const RULES = ['whittle', 'gain'];

function tallyOf(model, rule) {
  const engine = new Engine(model, rule, { seed: 1, replication: 1, estimator: 'sampled' });
  engine.beginMeasuring();
  engine.runThrough(300);
  return engine.tally();
}

describe.each([true, false])('with visible contents %s', (isVisible) => {
  const modelWith = (fields, size) => buildModel(floorModel(2, { size, servers: 4, load: 0.6, isVisible, fields }));

  test.each([
    'capacity',
    'lateCost',
    'patience',
    'changeover',
    'teams',
    'lateCost patience',
    'patience changeover',
    'patience capacity',
  ])('a shortlist chooses as a scan does: %s', (fields) => {
    const model = modelWith(fields.split(' '), 60);
    for (const name of RULES) {
      const rule = byPriority(banditOf(model), name);
      const scanned = { ...rule, start: (seen) => new Scan(rule.ranking(seen), seen.lastEmpty) };
      expect(tallyOf(model, rule), name).toEqual(tallyOf(model, scanned));
    }
  });

  test.each([
    [['cycle']],
    [['teams']],
    [['weekend']],
    [['cycle', 'weekend', 'changeover']],
    [['stages']],
    [['patience']],
  ])('a table gives the priority to the last digit: %j', (fields) => {
    const bandit = banditOf(modelWith(fields, 6));
    const { whole } = seeded(1);
    for (const name of RULES) {
      const priority = prioritiesOf(bandit)[name].bind(prioritiesOf(bandit));
      const remembered = tabled(bandit, priority);
      for (let trial = 0; trial < 500; trial++) {
        const slot = whole(40, 5000);
        const lastEmpty = Array.from({ length: 6 }, () => slot - whole(0, 30));
        const isSetUp = whole(0, 3) === 0;
        const sight = { ...sightOfUnits(whole(0, 1) * whole(1, 9), lastEmpty), isSetUp: () => isSetUp };
        const asked = [whole(0, 5), sight, slot, whole(0, 1) === 1];
        expect(remembered(...asked)).toBe(priority(...asked));
      }
    }
  });
});
