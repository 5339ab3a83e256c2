import { expect, test } from 'vitest';
import { LongRunWatch } from '../../src/experiment/long-run.js';

/** What is said, and when, of a run of so many slots. `doneBy` gives those done by a time, in milliseconds. */
function noticesOf(slots, shape, doneBy = (time) => time) {
  const said = [];
  let time = 0;
  const watch = new LongRunWatch({ rules: 1, threads: Infinity, hasPrecision: false, ...shape }, (notice) =>
    said.push([time, notice]),
  );
  for (; doneBy(time) <= slots; time += 100) watch.note(doneBy(time), slots, time);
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

test('slow first slots do not set the pace', () => {
  // One slot a second for three seconds, and then a thousand.
  const doneBy = (time) => (time < 3000 ? Math.floor(time / 1000) : time - 2997);
  expect(noticesOf(20_000, {}, doneBy)).toEqual([]);
  expect(noticesOf(61_003, {}, doneBy)).toEqual([[4000, expect.stringContaining('about 60 s more')]]);
});

test('a run that stays slow says so after ten seconds', () => {
  const twoASecond = (time) => Math.floor(time / 500);
  expect(noticesOf(140, {}, twoASecond)).toEqual([[10_000, expect.stringContaining('about 60 s more')]]);
});
