import { expect, test } from 'vitest';
import { LongRunWatch } from '../../src/experiment/long-run.js';

/** What is said, and when, of a run of so many slots at 1,000 a second. */
function noticesOf(slots, shape) {
  const said = [];
  let time = 0;
  const watch = new LongRunWatch({ rules: 1, threads: Infinity, hasPrecision: false, ...shape }, (notice) =>
    said.push([time, notice]),
  );
  for (; time <= slots; time += 100) watch.note(time, slots, time);
  return said;
}

test('a long run says so once, near its start, with what would shorten it', () => {
  expect(noticesOf(62_000, { rules: 4 })).toEqual([
    [
      2000,
      'This will take about 60 s more. To shorten it, give a shorter --horizon, fewer --replications or fewer --rules.',
    ],
  ]);
  expect(noticesOf(602_000, { hasPrecision: true })).toEqual([
    [2000, 'This will take at least 10 min more. To shorten it, give a wider --precision.'],
  ]);
});

test('a run of under half a minute says nothing', () => {
  expect(noticesOf(29_000)).toEqual([]);
});
