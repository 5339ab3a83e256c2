import { expect, test } from 'vitest';
import { fit, isWarning, replay } from '../../src/index.js';
import { saved } from '../input/files.js';

/** 80 days. Each item gives its units from the day's number. */
const logOf = (items) =>
  saved([
    'date,item,quantity,price',
    ...Array.from({ length: 80 }, (_, day) =>
      Object.entries(items)
        .filter(([, unitsOn]) => unitsOn(day) > 0)
        .map(([name, unitsOn]) => [new Date(Date.UTC(2024, 0, 1 + day)).toISOString(), name, unitsOn(day), 5].join()),
    ).flat(),
  ]);
const steady = (day) => 2 + 2 * (day % 2);
const warnings = async (result) => (await result).notices.filter(isWarning);

test('steady demand gets no warning', async () => {
  const log = logOf({ a: steady, b: steady });
  expect([...(await warnings(fit(log))), ...(await warnings(replay(log, { servers: 1 })))]).toEqual([]);
});

test('a replay gives the share of its demand that came from new items', async () => {
  const log = logOf({ a: steady, b: steady, launched: (day) => (day < 40 ? 0 : 2) });
  expect(await warnings(replay(log, { servers: 1 }))).toEqual([
    expect.stringContaining('25% of the demand came from 1 item not seen before.'),
  ]);
});

test('a replay and a fit tell of a large shift in the total', async () => {
  const doubling = (from) => (day) => steady(day) * (day < from ? 1 : 2);
  const shift = [expect.stringMatching(/demand was 12(\.0)? units per day, against 6(\.00)? before/)];
  expect(await warnings(replay(logOf({ a: doubling(40), b: doubling(40) }), { servers: 1 }))).toEqual(shift);
  expect(await warnings(fit(logOf({ a: doubling(60), b: doubling(60) })))).toEqual(shift);
});

test('one giant order is not a shift', async () => {
  expect(await warnings(fit(logOf({ a: steady, b: (day) => (day === 75 ? 500 : steady(day)) })))).toEqual([]);
});
