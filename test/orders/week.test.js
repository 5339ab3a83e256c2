import { expect, test } from 'vitest';
import { fit, loadModel, replay } from '../../src/index.js';
import { readHistory } from '../../src/orders/history.js';
import { weekdaysMatter } from '../../src/orders/week.js';
import { refusal, saved } from '../input/files.js';

/** Days from Wednesday 3 January 2024. Each item gives its units from the weekday (0 is Monday) and the day's number. */
function logOf(days, items) {
  const lines = ['date,item,quantity'];
  for (let day = 0; day < days; day++) {
    for (const [name, unitsOn] of Object.entries(items)) {
      const units = unitsOn((day + 2) % 7, day);
      if (units > 0) lines.push([new Date(Date.UTC(2024, 0, 3 + day)).toISOString().slice(0, 10), name, units].join());
    }
  }
  return saved(lines);
}

/** The mean units of each weekday from Monday, in the model that the written file holds. */
async function weeksOf(log) {
  const { buffers } = await loadModel(saved((await fit(log, { weekdays: true })).toYaml(), 'model.yaml'));
  return Object.fromEntries(
    buffers.toJS().map(({ name, arrivals, batch, cycle }) => {
      const total = (values) => values.reduce((sum, value) => sum + value, 0);
      const size =
        batch.mean ?? total(batch.sizes.map((units, at) => units * batch.weights[at])) / total(batch.weights);
      return [name, [5, 6, 0, 1, 2, 3, 4].map((slot) => (cycle[slot] ?? arrivals.probability) * size)];
    }),
  );
}
const near = (values) => values.map((value) => expect.closeTo(value, 3));

test('a closed day has no demand, whichever day the log begins on', async () => {
  const weeks = await weeksOf(logOf(56, { bread: (weekday) => (weekday === 6 ? 0 : 4) }));
  expect(weeks.bread).toEqual(near([4, 4, 4, 4, 4, 4, 0]));
});

test('an item that sells every day, and more on Saturdays, keeps its units by weekday', async () => {
  const weeks = await weeksOf(logOf(56, { cake: (weekday) => (weekday === 5 ? 30 : 10), milk: () => 5 }));
  expect(weeks.cake).toEqual(near([10, 10, 10, 10, 10, 30, 10]));
  expect(weeks.milk).toEqual(near([5, 5, 5, 5, 5, 5, 5]));
});

test("an item with one order takes the catalogue's week, and keeps its total", async () => {
  const open = (weekday) => (weekday < 5 ? 2 : 0);
  const { rare } = await weeksOf(logOf(70, { a: open, b: open, rare: (_, day) => (day === 7 ? 3 : 0), z: () => 1 }));
  expect(10 * rare.reduce((sum, units) => sum + units)).toBeCloseTo(3, 3);
  // Three items sell on a weekday, and one at the weekend.
  expect(rare[0] / rare[6]).toBeCloseTo(3, 3);
  expect(rare[2] / rare[0]).toBeLessThan(1.3);
});

test.each([
  ['closed weekends', 56, (weekday) => (weekday < 5 ? 2 : 0), true],
  ['larger orders on Saturdays', 56, (weekday, day) => (weekday === 5 ? 30 : 10) + (day % 3), true],
  ['a cycle of five days', 56, (_, day) => 1 + 10 * (day % 5), false],
  ['three weeks', 21, (weekday) => (weekday < 5 ? 2 : 0), false],
])('whether weekdays matter: %s', async (_, days, unitsOn, matter) => {
  expect(weekdaysMatter(await readHistory(logOf(days, { a: unitsOn, b: unitsOn }), {}))).toBe(matter);
});

test('a week cannot be fitted to slots of a week, or to a few days', async () => {
  const log = (days) => logOf(days, { a: () => 1, b: () => 2 });
  expect(await refusal(fit(log(70), { weekdays: true, slot: 'week' }))).toMatch(/--weekdays .* Use --slot day/);
  expect(await refusal(fit(log(5), { weekdays: true }))).toMatch('at least 7 days to fit on, but has 5 days');
});

test('in a replay a list of shifts counts from the first replayed day, and weekdays from the calendar', async () => {
  // The replay begins on Wednesday 17 January.
  const log = logOf(28, { a: () => 1, b: (weekday) => weekday });
  const cost = async (servers) => (await replay(log, { servers, rules: ['round-robin'] })).summary[0].total_cost;
  expect(await cost({ 'mon-fri': 1 })).toBe(await cost([1, 1, 1, 0, 0, 1, 1]));
  expect(await cost({ 'mon-fri': 1 })).not.toBe(await cost([1, 1, 1, 1, 1, 0, 0]));
  expect((await replay(log, { servers: [1, 1, 1, 1, 1, 0, 0] })).notices.join()).toMatch(
    /2024-01-17, a Wednesday.*--servers mon-fri:1/,
  );
});
