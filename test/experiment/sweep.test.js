import { describe, expect, test } from 'vitest';
import { parseVariation } from '../../src/cli/values.js';
import { buildModel, changeModel, compare, loadModel, sweep } from '../../src/index.js';
import { backorder, csvRows, example } from '../support/command.js';
import { steady } from '../support/traces.js';

const QUICK = { horizon: 300, replications: 3, rules: ['whittle', 'random'] };
const spareParts = await loadModel(example('spare-parts.yaml'));

test('each point equals the single run with the same settings, exactly', async () => {
  const vary = { servers: [1, [2, 0]], 'buffers[*].capacity': [10, 'unlimited'], demand: [0.5, 1.2] };
  const { summary } = await sweep(spareParts, { ...QUICK, vary });
  const expected = [];
  for (const servers of vary.servers) {
    for (const capacity of vary['buffers[*].capacity']) {
      for (const demand of vary.demand) {
        const changes = { servers, 'buffers[*].capacity': capacity, demand };
        const single = await compare(changeModel(spareParts, changes), QUICK);
        expected.push(...single.summary.map((row) => ({ ...changes, servers: servers === 1 ? 1 : '[2,0]', ...row })));
      }
    }
  }
  expect(summary).toEqual(expected);
});

test("the command's point equals compare with --set, under the varied paths' own columns", () => {
  const flags = [example('spare-parts.yaml'), '--horizon', 200, '--format', 'csv'];
  const rows = csvRows(backorder(['sweep', ...flags, '--vary', 'buffers["brake pads"].lossCost=5,50']).stdout);
  const single = csvRows(backorder(['compare', ...flags, '--set', 'buffers["brake pads"].lossCost=50']).stdout);
  expect(Object.keys(rows[0])).toEqual(['buffers["brake pads"].lossCost', ...Object.keys(single[0])]);
  expect(rows.slice(4)).toMatchObject(single);
});

describe('with a server cost', () => {
  // With K servers a unit waits (12/K + 1)/2 slots, so the costs are 78, 42, 30, 24 and 18.
  const model = buildModel({ servers: 1, buffers: [steady('a', { count: 12 })] });
  const options = { horizon: 120, replications: 2, rules: ['whittle'], vary: { servers: [1, 2, 3, 4, 6] } };

  test('it names the number of servers with the least total', async () => {
    const { cheapest, verdict } = await sweep(model, { ...options, serverCost: 8 });
    expect(cheapest).toMatchObject([{ servers: 3, server_cost_per_slot: 24, cost_with_servers_per_slot: 54 }]);
    expect(verdict.slice(0, 2).join(' ')).toMatch(
      /with 3 servers under whittle: 54 a slot.* 4 servers, costs 2 a slot more/,
    );
  });

  test('a tie is called a tie', async () => {
    expect((await sweep(model, { ...options, serverCost: 6 })).verdict[1]).toBe(
      'That cannot be told apart from 4 servers.',
    );
  });

  test('it says when the best is at the end of the range', async () => {
    expect((await sweep(model, { ...options, serverCost: 1 })).verdict[1]).toContain('No larger number was tried');
  });
});

test.each([
  [{ servers: [1, -1] }, /at servers=-1: servers is -1/],
  [{ demand: [1, 3] }, /"spark plugs" from 0\.5 to 1\.5, past 1/],
  [{ 'defaults.capacity': [5, 9] }, /defaults\.capacity changes nothing/],
  [{ 'buffers["brake pad"].capacity': [5] }, /Did you mean "brake pads"/],
  [{ servers: [2, 2] }, /twice/],
  [{ servers: new Array(101), demand: new Array(100) }, /10,100 points, but the most is 10,000/],
])('%j is refused before anything runs', async (vary, message) => {
  let ran = false;
  await expect(sweep(spareParts, { vary, onProgress: () => (ran = true) })).rejects.toThrow(message);
  expect(ran).toBe(false);
});

test.each(['intrusion-detection.yaml', 'shop-floor.yaml'])(
  'demand is refused on the curves or Markov arrivals of %s',
  async (name) => {
    await expect(sweep(await loadModel(example(name)), { vary: { demand: [1, 1.1] } })).rejects.toThrow(
      /demand cannot scale/,
    );
  },
);

test.each([
  ['x=1..4', [1, 2, 3, 4]],
  ['x=0.1..0.4:0.1', [0.1, 0.2, 0.3, 0.4]],
  ['x=1..6:2,10,unlimited', [1, 3, 5, 10, 'unlimited']],
  ['x=[3,3,0],2', [[3, 3, 0], 2]],
  ['x={ rate: 1 },{ probability: 0.5 }', [{ rate: 1 }, { probability: 0.5 }]],
])('--vary %s', (text, values) => {
  expect(parseVariation(text)).toEqual(['x', values]);
});

test.each(['x=8..1', 'x=1..5:0', 'x=0.1..0.5', 'x=1..1e12', 'x=1..b', 'x=', 'x'])('--vary %s is refused', (text) => {
  expect(() => parseVariation(text)).toThrow(/^--vary/);
});
