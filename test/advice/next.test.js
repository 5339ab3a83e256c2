import fc from 'fast-check';
import { expect, test } from 'vitest';
import { traceOf } from '../../src/experiment/trace.js';
import { buildModel, changeModel, next, run } from '../../src/index.js';
import { refusal, saved } from '../input/files.js';
import { anyModel, check } from '../support/arbitraries.js';

const entry = (name, more) => ({ name, holdingCost: 1, capacity: 'unlimited', arrivals: { probability: 1 }, ...more });
// With unlimited capacity the index is holdingCost × demand × t(t+1)/2. That of "curve" at age 1 is 0.375, by equation (9).
const MODEL = buildModel({
  servers: 2,
  buffers: [
    entry('007'),
    entry('dear', { holdingCost: 6 }),
    entry('curve', { capacity: 1, arrivals: { fillCurve: [0, 0.5, 0.7] } }),
  ],
});
const HEADER = 'buffer,slots since last visit,found full';
const STATE = [HEADER, 'curve,2,yes', 'dear,1,no', '007,3,no'];
const listOf = ({ rows }) => rows.map(({ buffer, index, visit }) => [buffer, Number(index.toFixed(6)), visit]);
const LIST = [
  ['007', 6, true],
  ['dear', 6, true],
  ['curve', 0.375, false],
];

test.each([
  ['a clean sheet', saved(STATE)],
  ['other spellings', saved(['SKU;Days since visit;Was full?', 'curve;2;TRUE', 'dear;1,0;', '007;3;0'])],
  ['ages alone', saved(['name,age', 'curve,1', 'dear,1', '007,3'])],
  [
    'a list',
    [
      { buffer: 'curve', slotsSinceVisit: 2, wasFull: true },
      { buffer: 'dear', slotsSinceVisit: 1 },
      { buffer: '007', slotsSinceVisit: 3 },
    ],
  ],
])('%s is ranked by index, with ties to the greater age', async (_, state) => {
  expect(listOf(await next(MODEL, state))).toEqual(LIST);
});

test('visible contents rank by content, and an empty buffer is not visited', async () => {
  const model = buildModel({ servers: 3, visibility: 'always', buffers: [entry('a'), entry('b'), entry('c')] });
  // One unit arrives in every slot, so a content is as good as an age.
  const result = await next(model, saved(['buffer,backlog', 'a,0', 'b,2', 'c,4']));
  expect(listOf(result)).toEqual([
    ['c', 10, true],
    ['b', 3, true],
    ['a', 0, false],
  ]);
});

test('a promise that falls due goes first, and a visit that costs more than it saves is not made', async () => {
  const model = changeModel(MODEL, { 'buffers["curve"].revisitWithin': 2, servers: 3, 'buffers["007"].visitCost': 7 });
  const { rows } = await next(model, saved(STATE));
  expect(rows.map(({ buffer, visit, promise_due }) => [buffer, visit, promise_due])).toEqual([
    ['curve', true, true],
    ['dear', true, false],
    ['007', false, false],
  ]);
});

test('chooses as the engine does under whittle, in every slot of generated models', async () => {
  const SLOTS = 12;
  const property = fc.asyncProperty(anyModel, async (definition) => {
    const model = buildModel(definition);
    const result = await run(model, { rule: 'whittle', horizon: SLOTS, warmup: 0, replications: 1 });
    const events = [];
    for await (const rows of traceOf(result, 0, 1)) events.push(...rows);
    // The start counts as a visit in slot 0 that leaves age 0, which only a finite buffer's state can express.
    const known = new Map(
      model.buffers.map(({ name, capacity, initialBacklog }) => [
        name,
        { capacity, content: initialBacklog, last: 0, wasFull: true },
      ]),
    );
    for (let slot = 1; slot <= SLOTS; slot++) {
      const now = events.filter((row) => row.slot === slot && row.event !== 'start');
      if ([...known.values()].every(({ last, capacity }) => last > 0 || capacity < Infinity)) {
        const state = [...known].map(([buffer, { last, wasFull, content }]) => ({
          buffer,
          slotsSinceVisit: slot - last,
          wasFull,
          content,
        }));
        const { rows } = await next(model, state, { shift: ((slot - 1) % model.servers.size) + 1 });
        const chosen = rows.filter(({ visit }) => visit).map(({ buffer }) => buffer);
        expect(chosen.sort()).toEqual(
          now
            .filter(({ event }) => event === 'visit')
            .map(({ buffer }) => buffer)
            .sort(),
        );
      }
      for (const { event, buffer, units } of now) {
        const state = known.get(buffer);
        if (event === 'visit') Object.assign(state, { last: slot, wasFull: units === state.capacity });
        state.content += event === 'arrival' ? units : -units;
      }
    }
  });
  await check(property, 150);
});

test.each([
  [[HEADER, 'curve,2,yes', 'dear,1,no', '7,3,no'], 'the state of 1 buffer is missing: "007"'],
  [[...STATE, 'dear,2,no'], ':5: buffer "dear": it is listed twice'],
  [[HEADER, 'curve,2,perhaps'], ':2: buffer "curve": wasFull is "perhaps"'],
  [[HEADER, 'curve,1.5,no', 'dear,,no', '007,-1,no'], /:2: .* is 1.5.*\n.*:3: .* is missing.*\n.*:4: .* is -1/],
  [['buffer,content', 'curve,1'], 'use --visibility always'],
  [['buffer,colour', 'curve,red'], 'A state sheet has the columns'],
])('refuses %j', async (lines, message) => {
  expect(await refusal(next(MODEL, saved(lines)))).toMatch(message);
});

test('refuses a content above the capacity, and a shift that the model does not have', async () => {
  const state = saved(['buffer,content', 'curve,2', 'dear,1', '007,3']);
  expect(await refusal(next(changeModel(MODEL, { visibility: 'always' }), state))).toMatch(
    ':2: buffer "curve": content is 2',
  );
  expect(await refusal(next(MODEL, saved(STATE), { shift: 2 }))).toMatch('--shift is 2');
});
