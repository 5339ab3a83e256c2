// Every way of finding the K highest must choose as sorting all buffers would.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { banditOf } from '../../src/bandit/bandit.js';
import { buildModel, compare } from '../../src/index.js';
import { AgeRanking } from '../../src/ranking/age-ranking.js';
import { KindQueues } from '../../src/ranking/kind-queues.js';
import { VisitList } from '../../src/ranking/dispatcher.js';
import { Ladder, LADDER_BUFFERS } from '../../src/ranking/ladder.js';
import { Scan } from '../../src/ranking/scan.js';
import { TimingWheel } from '../../src/ranking/timing-wheel.js';
import { nameKeys, Streams } from '../../src/random/streams.js';
import { buffers, check, curveBuffer, finiteBuffer, unlimitedBuffer } from '../support/arbitraries.js';

// Small whole steps make many ties, and some kinds level off below the floor.
const kind = fc.record({
  copies: fc.integer({ min: 1, max: 12 }),
  start: fc.integer({ min: -4, max: 2 }),
  every: fc.constantFrom(1, 1, 2, 7, 300),
  step: fc.constantFrom(1, 1, 1, 0.37, 1e-9, 1e300, 1e308),
  settledAge: fc.constantFrom(0, 3, 20, Infinity),
});

const WAYS = [
  ...[Scan, TimingWheel, KindQueues].map((Way) => [Way.name, (...given) => new Way(...given), Infinity, 14]),
  ['Ladder', (ranking, lastEmpty) => new Ladder(ranking).start(lastEmpty), LADDER_BUFFERS, 5],
];

test.each(WAYS)('%s chooses as a sort does', (name, start, mostBuffers, mostServers) =>
  check(
    fc.property(
      fc.array(kind, { minLength: 1, maxLength: 20 }),
      fc.array(fc.nat(mostServers), { minLength: 1, maxLength: 4 }),
      fc.constantFrom(0, undefined),
      name === 'Ladder' ? fc.constant(3000) : fc.constantFrom(40, 40, 40, 2500),
      (kinds, shifts, floor, slots) => {
        const kindOf = Int32Array.from(
          kinds.flatMap(({ copies }, at) => new Array(copies).fill(at)).slice(0, mostBuffers),
        );
        const priority = (at, age) =>
          kinds[at].start + kinds[at].step * Math.floor(Math.min(age, kinds[at].settledAge) / kinds[at].every);
        const lastEmpty = kindOf.map(() => 1);
        const way = start(
          new AgeRanking({ kindOf, priority, settledAge: (at) => kinds[at].settledAge, rises: true, floor }),
          lastEmpty,
        );
        const [visits, streams] = [new VisitList(lastEmpty.length), new Streams(nameKeys(['']), slots, 1)];
        for (let slot = 1; slot <= slots; slot++) {
          const servers = shifts[slot % shifts.length];
          const forced =
            servers > 0 && streams.uniform(0) < 0.2 ? [Math.floor(streams.uniform(0) * lastEmpty.length)] : [];
          const worth = (buffer) => priority(kindOf[buffer], slot - lastEmpty[buffer]);
          const ranked = [...lastEmpty.keys()]
            .filter((buffer) => !forced.includes(buffer) && worth(buffer) >= (floor ?? -Infinity))
            .sort((a, b) => worth(b) - worth(a) || lastEmpty[a] - lastEmpty[b] || a - b);
          const expected = Int32Array.from([...forced, ...ranked].slice(0, servers)).sort();

          visits.count = 0;
          visits.forced.fill(0);
          for (const buffer of forced) [visits.forced[buffer], visits.buffers[visits.count++]] = [1, buffer];
          way.choose(slot, servers, visits);
          const chosen = visits.buffers.slice(0, visits.count).sort();
          if (chosen.join() !== expected.join()) expect({ slot, chosen }).toEqual({ slot, chosen: expected });
          for (const buffer of chosen) lastEmpty[buffer] = slot + Number(streams.uniform(0) < 0.5);
        }
      },
    ),
    60,
  ),
);

const withoutRule = (rows) => rows.map((row) => ({ ...row, rule: '' }));

async function expectAlike(model, rules, horizon) {
  const result = await compare(model, { rules, horizon, replications: 1, timeline: false });
  expect(withoutRule(result.buffers.slice(0, model.buffers.size))).toEqual(
    withoutRule(result.buffers.slice(model.buffers.size)),
  );
}

// A user's rule is always scanned, so it is the yardstick for the built-in ones.
const scanned = (priority) => ({ name: 'scanned', priority });
const orNever = (priority) => (priority < 0 ? -Infinity : priority);

test('whittle and myopic on large models make the visits of a plain scan', () =>
  check(
    fc.asyncProperty(
      buffers(fc.oneof(curveBuffer, finiteBuffer(), unlimitedBuffer()), 3, 40),
      fc.record({ count: fc.constantFrom(2, 5, 30), visitCost: fc.constantFrom(0, 0, 4) }),
      fc.integer({ min: 1, max: 6 }),
      fc.constantFrom('on-visit', 'always'),
      async (list, defaults, servers, visibility) => {
        const model = buildModel({ servers, visibility, defaults, buffers: list });
        const { arms, contentArms, armOf } = banditOf(model);
        for (const [rule, method] of [
          ['whittle', 'index'],
          ['myopic', 'saving'],
        ]) {
          const priority = ({ age, content, buffer: { position } }) =>
            content === 0
              ? -Infinity
              : orNever(content ? contentArms[armOf[position]][method](content) : arms[armOf[position]][method](age));
          await expectAlike(model, [rule, scanned(priority)], 100);
        }
      },
    ),
    25,
  ));

test.each([3, 300])('the rule ({ age }) => age gives exactly the numbers of oldest-first, with %d buffers', (count) => {
  const model = buildModel({
    servers: 2,
    buffers: [{ name: 'a', count, holdingCost: 1, capacity: 3, arrivals: { rate: 3 / count } }],
  });
  return expectAlike(model, ['oldest-first', scanned(({ age }) => age)], 1000);
});

test.each(WAYS)('%s visits the oldest when every priority is infinite', (_, start) => {
  const kindOf = Int32Array.from({ length: 30 }, (_, buffer) => buffer);
  const lastEmpty = kindOf.map(() => 1);
  const way = start(new AgeRanking({ kindOf, priority: () => Infinity, settledAge: () => 0, rises: true }), lastEmpty);
  const visits = new VisitList(30);
  for (let slot = 1; slot <= 900; slot++) {
    visits.reset();
    way.choose(slot, 1, visits);
    expect([...visits.buffers.subarray(0, visits.count)]).toEqual([(slot - 1) % 30]);
    lastEmpty[visits.buffers[0]] = slot + 1;
  }
});
