import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { plan, replay, writeReport } from '../../src/index.js';
import { refusal, saved } from '../input/files.js';
import { example, scratch } from '../support/command.js';

const ORDERS = example('orders.csv');
const day = (number) => new Date(Date.UTC(2025, 0, 6 + number)).toISOString().slice(0, 10);
const logOf = (header, items, lineOf) =>
  saved([
    header,
    ...Array.from({ length: 240 }, (_, at) => items.map((item) => `${day(at)},${lineOf(item, at)}`)).flat(),
  ]);
const ITEMS = [...'abcdefghijkl'];
/** One unit a day of each of 12 items, which costs 1 a day. In turn, K servers visit each every 12/K days. */
const STEADY = logOf('date,item,quantity,price', ITEMS, (item) => `${item},1,100`);
const textOf = ({ verdict, remarks }) => [...verdict, ...remarks].join(' ');

test('with equal items it advises taking them in turn, and shows one person more and one fewer', async () => {
  const advice = await plan(STEADY, { servers: 3 });
  expect(advice.summary.filter(({ recommended }) => recommended)).toEqual([advice.recommended]);
  expect(advice.recommended).toMatchObject({ servers: 3, rule: 'round-robin' });
  // From empty, 0, 12, 21 and 27 units wait, and from then on 30.
  expect(advice.recommended.cost_per_slot).toBeCloseTo((12 + 21 + 27 + 116 * 30) / 120, 9);
  expect(advice.summary.map(({ servers }) => servers)).toEqual(expect.arrayContaining([2, 3, 4]));
  expect(advice.verdict[0]).toMatch(/in turn/);
  expect(advice.next.buffers).toEqual(['a', 'b', 'c']);
});

test.each([
  [2, 0.95, 6],
  [3, 0.95, 4],
  [2, 0.6, 4],
])('to ship within %d days a share of %d takes %d people', async (dueWithin, target, servers) => {
  // K people ship at most K × dueWithin of the 12 daily units on time.
  const { recommended } = await plan(STEADY, { dueWithin, target });
  expect(recommended.servers).toBe(servers);
  expect(recommended.on_time_share).toBeGreaterThanOrEqual(target);
});

test.each([
  [8, 3],
  [2.5, 6],
  [0.5, 12],
])('at a wage of %d the least total is with %d people', async (serverCost, servers) => {
  // Waiting costs 78, 42, 30, 24, 21, 18 a day with 1 to 6 people, and 1 less for each further one.
  const { recommended } = await plan(STEADY, { serverCost });
  expect(recommended.servers).toBe(servers);
  expect(recommended.cost_with_servers_per_slot).toBeCloseTo(recommended.cost_per_slot + serverCost * servers, 9);
});

test('a target that no staffing reaches is said to be out of reach', async () => {
  const advice = await plan(STEADY, { servers: { 'mon-fri': 3 }, dueWithin: 1, target: 0.95 });
  // Friday's and Saturday's orders cannot ship the next day.
  expect(advice.recommended.on_time_share).toBeCloseTo(5 / 7, 1);
  expect(advice.verdict[0]).toMatch(/^No number of people/);
});

test('one dear item among cheap ones gets a rule that favours it, and each row is that of a replay', async () => {
  const log = logOf('date,item,quantity,price', ITEMS, (item) => `${item},1,${item === 'a' ? 10_000 : 100}`);
  const { recommended, saving } = await plan(log, { servers: 2 });
  const { summary } = await replay(log, { servers: 2 });
  const costOf = (name) => summary.find(({ rule }) => rule === name).cost_per_slot;
  expect(recommended.rule).toBe('whittle');
  expect(recommended.cost_per_slot).toBe(costOf('whittle'));
  expect(saving.mean).toBeCloseTo(costOf('round-robin') - costOf('whittle'), 9);
});

test('with dates of shipment it takes the staffing from them, and ends with what was really done', async () => {
  // Each item ships every sixth day, so there are two visits a day.
  const shipped = (item, at) => day(at + 6 - ((at + ITEMS.indexOf(item)) % 6));
  const log = logOf('date,item,quantity,price,ship date', ITEMS, (item, at) => `${item},1,100,${shipped(item, at)}`);
  const advice = await plan(log, { shipped: 'ship date' });
  expect(advice.summary.at(-1)).toMatchObject({ rule: 'actual', servers: 2, recommended: false });
  expect(advice.summary.at(-1).cost_per_slot).toBeCloseTo(41, 0);
  expect(advice.today.source).toBe('shipped');
  expect((await plan(log)).notices.join()).toMatch('--shipped');
});

test('without prices it speaks of unit-days, and with them says what the money rests on', async () => {
  const unpriced = await plan(logOf('date,item,quantity', ITEMS, (item) => `${item},${item === 'a' ? 50 : 1}`));
  expect(textOf(unpriced)).toMatch('unit-days');
  const { assumptions } = await plan(ORDERS);
  expect(assumptions[0]).toMatchObject({
    flag: expect.stringContaining('--holding-rate'),
    statement: expect.stringContaining('1%'),
  });
  // Scaling every cost changes no ranking.
  expect(assumptions[0].checks.map(({ holds }) => holds)).toEqual([true, true]);
});

test('too few people for the limit are said to be so first', async () => {
  const log = logOf('date,item,quantity', ITEMS, (item) => `${item},5`);
  const advice = await plan(log, { servers: 2, clearLimit: 10 });
  expect(advice.isOverloaded).toBe(true);
  expect(advice.verdict[0]).toMatch('it takes at least 6 to keep up');
});

test('the page opens with the advice, and shows no folder', async () => {
  const [advice, folder] = [await plan(ORDERS, { servers: 3 }), scratch()];
  await writeReport(advice, folder);
  const page = readFileSync(join(folder, 'report.html'), 'utf8');
  expect(page).not.toContain(dirname(ORDERS));
  const places = ['give busy and costly items', 'Oil filter', '<svg', '--holding-rate', '<details'].map((text) =>
    page.indexOf(text),
  );
  expect(places[0]).toBeGreaterThan(0);
  expect(places.slice(0, 4)).toEqual(places.slice(0, 4).toSorted((one, other) => one - other));
  expect(places[4]).toBeGreaterThan(places[0]);
});

test.each([
  [{ target: 0.95 }, '--due-within'],
  [{ target: 95, dueWithin: 2 }, '95%'],
  [{ serverCost: -1 }, '--server-cost'],
])('%j is refused', async (options, remedy) => {
  expect(await refusal(plan(ORDERS, options))).toMatch(remedy);
});
