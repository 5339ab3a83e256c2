import { expect, test } from 'vitest';
import { banditOf } from '../../src/bandit/bandit.js';
import { isVast } from '../../src/exact/chains/sizing.js';
import { ageTrack } from '../../src/exact/tracks/age-track.js';
import { buildModel } from '../../src/index.js';
import { nameKeys, Streams } from '../../src/random/streams.js';

const MOST = 10_000;

/** Forty unlimited buffers, visited in a scrambled order that settles after `lead` slots into laps of `lap`. */
function lapping(lead, lap) {
  const buffers = Array.from({ length: 40 }, (_, at) => ({ name: `item-${at}`, holdingCost: at + 1 }));
  const model = buildModel({ servers: 1, defaults: { capacity: 'unlimited', arrivals: { rate: 1 } }, buffers });
  const streams = new Streams(nameKeys(['']), 1, 1);
  const order = Array.from({ length: lead + lap }, () => Math.floor(40 * streams.uniform(0)));
  return {
    tracks: banditOf(model).arms.map((arm) => ageTrack(arm, { last: 100, backlog: 0, mayLeap: false })),
    shifts: [1],
    dispatch: () => (slot) => [order[slot <= lead ? slot - 1 : lead + ((slot - 1 - lead) % lap)]],
  };
}

// The ages take another hundred slots to forget the lead.
test.each([
  [0, 7, false],
  [9000, 7, false],
  [0, 9900, false],
  [5000, 4900, false],
  [0, 10_100, true],
  [10_100, 7, true],
  [5000, 5100, true],
])('a walk with no chance, a lead of %d slots and laps of %d is past 10,000 states: %s', async (lead, lap, vast) => {
  expect(await isVast(lapping(lead, lap), MOST)).toBe(vast);
});
