// `next` with other rules, on a floor, with dates, and from a log of visits.
import { expect, test } from 'vitest';
import { buildModel, changeModel, next } from '../../src/index.js';
import { preparedRule } from '../../src/rules/choice.js';
import { Engine } from '../../src/simulation/engine.js';
import { refusal, saved } from '../input/files.js';
import { backorder, csvRows, example } from '../support/command.js';
import { floorModel } from '../support/floor-models.js';

const entry = (name, more) => ({ name, holdingCost: 1, capacity: 'unlimited', arrivals: { rate: 1 }, ...more });
const DAILY = buildModel({ servers: 1, slot: 'day', buffers: [entry('a', { description: 'Station' }), entry('b')] });
const column = ({ rows }, name) => Object.fromEntries(rows.map((row) => [row.buffer, row[name]]));
const visited = ({ rows }) => rows.filter(({ visit }) => visit).map(({ buffer }) => buffer);

test.each([
  [true, [], ['whittle', 'gain', 'myopic', 'max-weight', 'costliest']],
  [false, [], ['whittle', 'gain', 'oldest-first']],
  [true, ['teams'], ['whittle', 'gain', 'longest-queue']],
  [false, ['weekend', 'cycle'], ['whittle', 'gain']],
  [false, ['teams', 'lateCost', 'patience'], ['whittle', 'gain']],
  [true, ['stages', 'visitCost'], ['whittle', 'gain']],
  [true, ['changeover'], ['whittle', 'gain', 'max-weight']],
  [false, ['changeover', 'teams'], ['gain', 'myopic']],
])('with visible contents %s and %j, it chooses as the engine does', async (isVisible, fields, rules) => {
  const model = buildModel(floorModel(3, { size: 8, servers: 3, load: 0.4, isVisible, fields }));
  const names = model.buffers.toArray().map(({ name }) => name);
  for (const rule of rules) {
    const engine = new Engine(model, await preparedRule({ name: rule }, model), { seed: 1, replication: 1 });
    const { lastEmpty, content, floor } = engine.observation;
    let compared = 0;
    for (let slot = 1; slot <= 60; slot++) {
      const state = names.map((buffer, at) => ({
        buffer,
        slotsSinceVisit: slot - lastEmpty[at],
        content: isVisible ? content(at) : undefined,
        leftBehind: floor.leftBehind[at],
        setUp: floor.isSetUp(at) && (model.teams.get(floor.crew.setUpBy[at])?.name ?? true),
      }));
      // A state cannot tell of a change-over that is under way.
      const isUnderWay = floor.crew?.committed.size > 0;
      engine.step();
      if (isUnderWay) continue;
      const chosen = Array.from(engine.chosen.buffers.subarray(0, engine.chosen.count), (at) => names[at]);
      const shift = fields.includes('weekend') ? ((slot - 1) % 7) + 1 : 1;
      expect(visited(await next(model, state, { rule, shift })).sort(), `${rule}, slot ${slot}`).toEqual(chosen.sort());
      compared++;
    }
    expect(compared).toBeGreaterThan(3);
  }
});

test('a flexible server leaves the specialist its only buffer, and the list says who goes where', async () => {
  const model = buildModel({
    visibility: 'always',
    teams: [
      { name: 'anyone', servers: 1 },
      { name: 'welders', servers: 1, serves: ['a'] },
    ],
    buffers: [entry('a'), entry('b', { changeover: 1 }), entry('c')],
  });
  const result = await next(model, saved(['buffer,content', 'a,9', 'b,5', 'c,1']), { rule: 'longest-queue' });
  expect(column(result, 'team')).toEqual({ a: 'welders', b: 'anyone', c: null });
  expect(column(result, 'sets_up')).toEqual({ a: false, b: true, c: false });
  const state = saved(['buffer,content,set up', 'a,9,', 'b,5,welders', 'c,1,']);
  expect(await refusal(next(model, state))).toMatch('setUp is "welders", but must be yes, no or "anyone"');
});

test('earliest-due goes by the oldest wait, and warns where it had to estimate one', async () => {
  const model = changeModel(DAILY, { visibility: 'always', 'buffers["a"].dueWithin': 9, 'buffers["b"].dueWithin': 2 });
  const given = await next(model, saved(['buffer,content,oldest wait', 'a,1,9', 'b,5,1']), { rule: 'earliest-due' });
  expect([visited(given), given.notices]).toEqual([['a'], []]);
  const guessed = await next(model, saved(['buffer,content', 'a,1', 'b,5']), { rule: 'earliest-due' });
  expect([visited(guessed), guessed.notices]).toEqual([['b'], [expect.stringMatching(/^Warning: .*"oldest wait"/)]]);
});

test("a user's rule and a policy choose, and a timetable is refused", async () => {
  const state = saved(['buffer,age', 'a,5', 'b,1']);
  const youngest = { name: 'youngest', priority: ({ age }) => -age };
  const policy = { name: 'last', start: () => ({ choose: ({ buffers }) => [buffers.at(-1).name] }) };
  for (const rule of [youngest, policy]) expect(visited(await next(DAILY, state, { rule }))).toEqual(['b']);
  expect(await refusal(next(DAILY, state, { rule: 'rota' }))).toMatch('backorder rota');
  expect(await refusal(next(DAILY, state, { rule: 'costliest' }))).toMatch('--visibility always');
});

test.each([
  [['buffer,last visit', 'a,2026-02-27', 'b,2026-03-01 17:30'], {}],
  [['Machine;Last refilled', 'a;27.02.2026', 'b;01.03.2026'], {}],
  [['Route,Code 2,Date of last visit', 'b,a,02/27/2026', 'a,b,03/01/2026'], { item: 'Code 2' }],
])('dates in %j count back from today', async (lines, options) => {
  const result = await next(DAILY, saved(lines), { today: '2026-03-02', ...options });
  expect(column(result, 'age')).toEqual({ a: 3, b: 1 });
  expect(column(result, 'description')).toEqual({ a: 'Station', b: null });
});

test.each([
  [{}, '--today 2026-03-02'],
  [{ today: '2026-02-28' }, ':3: buffer "b": the last visit is "2026-03-01", which is after --today'],
  [{ today: '02/03/2026' }, 'must be a date such as'],
  [{ today: '2026-03-02', slot: 'hour' }, 'Add the time'],
])('dates with %j are refused', async (options, message) => {
  const state = saved(['buffer,last visit', 'a,2026-02-27', 'b,2026-03-01']);
  expect(await refusal(next(DAILY, state, options))).toMatch(message);
});

test('today picks the shift, whatever day the model starts on', async () => {
  const state = saved(['buffer,age', 'a,5', 'b,1']);
  for (const start of [{}, { start: '2026-03-04' }]) {
    const model = changeModel(DAILY, { servers: { 'mon-fri': 1, sat: 2 }, ...start });
    const onDuty = async (today) => (await next(model, state, { today })).servers;
    expect([await onDuty('2026-02-27'), await onDuty('2026-03-14'), await onDuty('2026-03-15')]).toEqual([1, 2, 0]);
  }
});

const day = (number) => new Date(Date.UTC(2026, 0, number)).toISOString().slice(0, 10);
/** Visits in turn on days 1 to 60, to `a` on the odd ones. */
const visitLog = (found, header = 'date,machine,units found') => [
  header,
  ...Array.from({ length: 60 }, (_, at) => `${day(at + 1)},${'ab'[at % 2]},${found(at % 2 ? 'b' : 'a', at + 1)}`),
];

test("a log of visits gives each age and rate, whatever the model's rates and the order of its lines", async () => {
  const [header, ...lines] = visitLog((buffer) => (buffer === 'a' ? 2 : 40));
  for (const log of [lines, lines.toReversed()]) {
    const result = await next(DAILY, { visits: saved([header, ...log]) }, { today: day(61) });
    expect(column(result, 'age')).toEqual({ a: 2, b: 1 });
    expect(column(result, 'mean_demand')).toEqual({ a: expect.closeTo(1, 6), b: expect.closeTo(20, 6) });
    // The index is rate × t(t + 1)/2.
    expect(column(result, 'index')).toEqual({ a: expect.closeTo(3, 5), b: expect.closeTo(20, 5) });
    expect(visited(result)).toEqual(['b']);
  }
});

test('recent visits count for more, an empty find is evidence, and later lines are not seen', async () => {
  const visits = saved(visitLog((buffer, number) => (buffer === 'b' ? 0 : number > 40 ? 40 : 4)));
  const rates = async (today) => column(await next(DAILY, { visits }, { today: day(today) }), 'mean_demand');
  const [before, after] = [await rates(40), await rates(61)];
  expect(before.a).toBeCloseTo(2, 0);
  expect(after.a).toBeGreaterThan(15);
  expect(after.b).toBeLessThan(0.05);
});

test('a buffer that is found full is taken to have had more demand than it shows', async () => {
  const model = changeModel(DAILY, { 'buffers[*].capacity': 10 });
  const visits = saved(visitLog((buffer, number) => (buffer === 'b' ? 2 : number % 3 ? 10 : 7)));
  const { a, b } = column(await next(model, { visits }, { today: day(61) }), 'mean_demand');
  expect(a).toBeGreaterThan(5);
  expect(b).toBeCloseTo(1, 1);
});

test('it warns of buffers with no visit, of unknown names and of missing counts', async () => {
  const visits = saved(['Visited,Site,Found', `${day(1)},a,3`, `${day(3)},a,`, `${day(4)},z,1`]);
  const result = await next(DAILY, { visits }, { today: day(6) });
  expect(column(result, 'age')).toEqual({ a: 3, b: 6 });
  expect(result.notices.filter((notice) => notice.startsWith('Warning: ')).join()).toMatch(/"z".*No units.*"b"/);
});

test.each([
  [['date,buffer,coins,notes', `${day(1)},a,3,4`], '"coins" or "notes" could hold the units found'],
  [['date,buffer,found', `${day(1)},a,-3`], ':2: the units found are -3'],
  [['date,buffer,found', `${day(1)},a,3`, 'soon,a,3'], ':3: the date is "soon"'],
  [['date,buffer,found', `${day(9)},a,3`], 'no visit is on or before --today'],
  [[`${day(1)},a,3`, `${day(2)},b,3`], 'Add one above it'],
])('the log %j is refused', async (lines, message) => {
  expect(await refusal(next(DAILY, { visits: saved(lines) }, { today: day(6) }))).toMatch(message);
});

test('the command takes a log of visits, and needs that or a state', () => {
  const [model, visits] = [example('vending-round.yaml'), example('visits.csv')];
  const { stdout } = backorder(['next', model, '--visits', visits, '--today', '2026-04-27', '--format', 'csv']);
  expect(csvRows(stdout)[0]).toMatchObject({ buffer: 'V1', visit: 'true', age: '6', description: 'railway station' });
  expect(backorder(['next', model])).toMatchObject({ status: 2, stderr: expect.stringMatching(/--state.*--visits/) });
});
