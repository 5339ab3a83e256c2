import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildModel, compare } from '../../src/index.js';
import { revisitWarning } from '../../src/simulation/revisits/warning.js';
import { check } from '../support/arbitraries.js';
import { steady, traced } from '../support/traces.js';

// Whittle would visit nothing but X.
const urgent = steady('X', { holdingCost: 1000 });
const promised = (name, revisitWithin) => steady(name, { holdingCost: 0.001, revisitWithin });
const visitsOf = async (servers, buffers, horizon) =>
  (await traced({ servers, buffers: [urgent, ...buffers] }, 'whittle', horizon)).visits;

test('a promise is kept at the last moment, counting from the start', async () => {
  expect((await visitsOf(1, [promised('a', 3)], 9)).join('')).toBe('XXaXXaXXa');
});

test('promises that fall due together begin early enough', async () => {
  expect((await visitsOf(1, [promised('a', 5), promised('b', 5), promised('c', 5)], 10)).join('')).toBe('XXabcXXabc');
});

test('the earliest deadline goes first', async () => {
  expect((await visitsOf(1, [promised('a', 5), promised('b', 5), promised('c', 4)], 5)).join('')).toBe('XXcab');
});

test('a promise is kept before a closed shift', async () => {
  expect(await visitsOf([1, 1, 1, 0, 0], [promised('a', 5)], 8)).toEqual(['X', 'X', 'a', '', '', 'X', 'X', 'a']);
});

test("a short promise's repeats are allowed for", async () => {
  const buffers = [promised('a', 2), ...[...'bcdef'].map((name) => promised(name, 10))];
  const { result } = await traced({ servers: 1, buffers: [urgent, ...buffers] }, 'whittle', 200);
  expect(result.summary[0].late_visits).toBe(0);
});

test('promises of 2, 3 and 100 on one server cannot all be kept, and the late visits are counted', async () => {
  const intervals = { a: 2, b: 3, c: 100 };
  const buffers = Object.entries(intervals).map(([name, interval]) => promised(name, interval));
  const { result, visits } = await traced({ servers: 1, buffers }, 'whittle', 1000);
  const last = { a: 0, b: 0, c: 0 };
  let late = 0;
  for (const [at, name] of visits.entries()) {
    if (at + 1 - last[name] > intervals[name]) late++;
    last[name] = at + 1;
  }
  expect(late).toBeGreaterThan(0);
  expect(result.summary[0].late_visits).toBe(late);
  expect(last.c).toBeGreaterThan(890);
  expect(result.verdict.join(' ')).toContain('later than revisitWithin allows');
});

test('promises that need more visits than there are servers are refused', () => {
  const buffers = [promised('a', 2), promised('b', 2), promised('c', 10)];
  expect(() => buildModel({ servers: 1, buffers })).toThrow(/need 1\.1 visits a slot, but servers gives 1/);
});

test('promises that take at most half the servers are kept under every rule', () =>
  check(
    fc.asyncProperty(
      fc.integer({ min: 1, max: 3 }),
      fc.array(fc.integer({ min: 2, max: 40 }), { minLength: 1, maxLength: 12 }),
      async (servers, intervals) => {
        fc.pre(intervals.reduce((visits, interval) => visits + 1 / interval, 0) <= servers / 2);
        const buffers = [{ ...urgent, count: 3 }, ...intervals.map((interval, at) => promised(`p${at}`, interval))];
        const { summary } = await compare(buildModel({ servers, buffers }), {
          horizon: 300,
          warmup: 0,
          replications: 1,
        });
        expect(summary.map((row) => row.late_visits)).toEqual([0, 0, 0, 0]);
      },
    ),
  ));

test('weekly promises that take every working slot are kept', async () => {
  const buffers = [urgent, { ...promised('p', 7), count: 10 }];
  const { summary } = await compare(buildModel({ servers: [2, 2, 2, 2, 2, 0, 0], buffers }), {
    horizon: 700,
    replications: 2,
  });
  expect(summary.map((row) => row.late_visits)).toEqual([0, 0, 0, 0]);
});

const tight = (servers, intervals) => ({
  servers,
  buffers: [urgent, ...intervals.map((interval, at) => promised(String.fromCharCode(97 + at), interval))],
});

/** The slots of the visits that came late, counted from the trace. */
async function lateSlots(definition, rule, horizon) {
  const { visits } = await traced(definition, rule, horizon);
  return definition.buffers.slice(1).flatMap(({ name, revisitWithin }) => {
    const slots = [0, ...visits.flatMap((names, at) => (names.includes(name) ? [at + 1] : [])), horizon + 1];
    return slots.filter((slot, at) => slot - slots[at - 1] > revisitWithin);
  });
}

test('promises of mixed lengths at a load of 5/6 are kept by a timetable, or a warning says otherwise', () =>
  check(
    fc.asyncProperty(
      fc.array(fc.integer({ min: 2, max: 24 }), { minLength: 20, maxLength: 20 }),
      fc.constantFrom('whittle', 'round-robin', 'random'),
      async (offered, rule) => {
        let load = 0;
        const intervals = offered.filter((interval) => load + 1 / interval <= 5 / 6 && (load += 1 / interval));
        const [definition, longest] = [tight(1, intervals), Math.max(...intervals)];
        const [warning, late] = [revisitWarning(buildModel(definition)), await lateSlots(definition, rule, 600)];
        // Kawamura (2024) proved that a timetable exists up to this load.
        expect(warning ?? '').not.toMatch(/no timetable/);
        if (!warning) expect(late).toEqual([]);
        expect(late.filter((slot) => slot > Math.min(...late) + 2 * longest)).toEqual([]);
      },
    ),
    40,
  ));

test.each([
  [1, [2, 3, 100], /^Warning: .* no timetable was found/],
  [[3, 3, 3, 0, 0], [2], /^Warning: .* no timetable was found/],
])('with servers %j, promises of %j that cannot be kept are warned of', (servers, intervals, words) => {
  expect(revisitWarning(buildModel(tight(servers, intervals)))).toMatch(words);
});

test('promises that are easily kept get no warning, unless change-overs may hold them up', () => {
  const { buffers } = tight(1, [9, 9, 12]);
  expect(revisitWarning(buildModel({ servers: 1, buffers }))).toBeUndefined();
  expect(revisitWarning(buildModel({ servers: 1, defaults: { changeover: 1 }, buffers }))).toMatch(/change-overs/);
});

test('the warning comes before the first slot is run, and stays in the result', async () => {
  const heard = [];
  const { notices } = await compare(buildModel(tight([3, 3, 3, 0, 0], [2])), {
    rules: ['whittle'],
    horizon: 50,
    replications: 1,
    threads: 1,
    onNotice: (notice) => heard.push(notice),
    onProgress: (share) => heard.push(share),
  });
  expect(heard[0]).toMatch(/^Warning: Some visits may come later/);
  expect(notices).toContain(heard[0]);
});
