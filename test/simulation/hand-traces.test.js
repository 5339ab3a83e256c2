import { describe, expect, test } from 'vitest';
import { steady, traced } from '../support/traces.js';

const slotCosts = ({ timeline }) =>
  timeline.map((row, at) => row.cumulative_cost - (timeline[at - 1]?.cumulative_cost ?? 0));
const lines = (events) => events.map(({ slot, event, buffer, units }) => `${slot} ${event} ${buffer} ${units}`);

describe('the worked example', () => {
  const model = {
    servers: 1,
    defaults: { batch: 3 },
    buffers: [steady('A', { capacity: 4 }), steady('B', { capacity: 4 })],
  };

  test('runs as documented, slot by slot', async () => {
    const { result, events } = await traced(model, 'round-robin', 4);
    expect(slotCosts(result)).toEqual([0, 6, 7, 4]);
    // prettier-ignore
    expect(lines(events)).toEqual([
      '1 visit A 0', '1 arrival A 3', '1 arrival B 3',
      '2 visit B 3', '2 arrival A 3', '2 loss A 2', '2 arrival B 3',
      '3 visit A 4', '3 arrival A 3', '3 loss A 3', '3 arrival B 3', '3 loss B 2',
      '4 visit B 4', '4 arrival A 3', '4 arrival B 3', '4 loss B 3',
    ]);
    expect(result.summary[0]).toMatchObject({
      total_cost: 17,
      units_demanded: 24,
      units_cleared: 11,
      units_lost: 10,
      units_left: 3,
    });
    // Three units waited 1, then twice three waited 2 and one waited 1.
    expect(result.summary[0]).toMatchObject({
      mean_wait: 17 / 11,
      max_wait: 2,
      empty_visit_share: 1 / 4,
      mean_backlog: 17 / 4,
    });
  });

  test('a warm-up is run but not counted', async () => {
    const { result } = await traced(model, 'round-robin', 2, { warmup: 2 });
    expect(result.summary[0]).toMatchObject({ total_cost: 11, units_at_start: 7, units_demanded: 12, units_lost: 8 });
  });

  test('losses and visits are charged in columns of their own', async () => {
    const { result } = await traced(
      { ...model, defaults: { batch: 3, lossCost: 10, visitCost: 0.5 } },
      'round-robin',
      4,
    );
    expect(result.summary[0]).toMatchObject({
      holding_cost_per_slot: 17 / 4,
      loss_cost_per_slot: 25,
      visit_cost_per_slot: 0.5,
      total_cost: 119,
    });
  });
});

test('units still waiting at the end are charged, and count towards the longest wait', async () => {
  const { result } = await traced({ servers: 0, buffers: [steady('A', { holdingCost: 2 })] }, 'whittle', 5);
  expect(result.summary[0]).toMatchObject({
    total_cost: 2 * (0 + 1 + 2 + 3 + 4),
    units_left: 5,
    max_wait: 4,
    mean_wait: null,
  });
});

test('a buffer found full goes behind one found empty', async () => {
  const buffers = [
    steady('F', { capacity: 1 }),
    steady('E', { capacity: 1, arrivals: { probability: 0 } }),
    steady('G', { capacity: 1 }),
  ];
  // Ages before slots 2 to 6: (1,1,1), (0,1,2), (1,1,0), (0,1,1), (1,1,0).
  const { visits } = await traced({ servers: 2, buffers }, 'oldest-first', 5);
  expect(visits).toEqual(['FE', 'FE', 'EG', 'FE', 'EG']);
});

describe('shifts', () => {
  const model = { servers: [2, 0, 1], buffers: [steady('A'), steady('B'), steady('C')] };

  test('repeat from slot 1', async () => {
    const { result, visits } = await traced(model, 'round-robin', 7);
    expect(visits).toEqual(['AB', '', 'C', 'AB', '', 'C', 'AB']);
    expect(slotCosts(result)).toEqual([0, 3, 6, 7, 4, 7, 7]);
  });

  test('count the warm-up', async () => {
    expect((await traced(model, 'round-robin', 3, { warmup: 1 })).visits).toEqual(['', 'C', 'AB']);
  });

  test('the busy share counts only servers on duty', async () => {
    const { result } = await traced({ ...model, servers: [4, 0, 1] }, 'round-robin', 3, { warmup: 2 });
    expect(result.summary[0].server_busy_share).toBe((1 + 3 + 0) / (1 + 4 + 0));
  });
});

test('a starting backlog is charged from slot 1, and shuts a buffer that it fills', async () => {
  const buffers = [steady('A', { capacity: 3, initialBacklog: 3 }), steady('B', { capacity: 9, initialBacklog: 2 })];
  const { result, events } = await traced({ servers: 1, buffers }, 'round-robin', 3);
  expect(slotCosts(result)).toEqual([3 + 2, 0 + 3, 1 + 1]);
  expect(lines(events).slice(0, 5)).toEqual([
    '1 start A 3',
    '1 start B 2',
    '1 visit A 3',
    '1 arrival A 1',
    '1 loss A 1',
  ]);
  expect(result.buffers[1]).toMatchObject({ units_at_start: 2, units_cleared: 3, mean_wait: 5 / 3, max_wait: 2 });
});

describe('with visible contents', () => {
  const buffers = [
    steady('dear', { holdingCost: 5 }),
    steady('long', { batch: 3 }),
    steady('none', { arrivals: { probability: 0 } }),
    steady('old', { arrivals: { probability: 0 }, initialBacklog: 1 }),
  ];

  test.each([
    ['costliest', ['old', 'dear', 'long', 'dear', 'long']],
    ['longest-queue', ['old', 'long', 'long', 'dear', 'long']],
    ['first-come', ['old', 'dear', 'long', 'dear', 'long']],
  ])('%s visits %j', async (rule, expected) => {
    expect((await traced({ servers: 1, visibility: 'always', buffers }, rule, 5)).visits).toEqual(expected);
  });

  test.each(['whittle', 'myopic', 'costliest', 'longest-queue', 'first-come'])(
    '%s skips empty buffers',
    async (rule) => {
      const { visits } = await traced({ servers: 4, visibility: 'always', buffers }, rule, 2);
      expect(visits).toEqual(['old', 'dearlong']);
    },
  );
});

test('whittle waits until a visit is worth its cost', async () => {
  // The index is t(t + 1)/2 − 5, first above 0 at age 3.
  const { visits } = await traced({ servers: 1, buffers: [steady('A', { visitCost: 5 })] }, 'whittle', 7);
  expect(visits).toEqual(['', '', '', 'A', '', '', 'A']);
});
