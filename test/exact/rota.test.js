import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { traceOf } from '../../src/experiment/trace.js';
import { buildModel, compare, loadModel, lowerBound, rotaTable, run, writeReport } from '../../src/index.js';
import { anyModel, check } from '../support/arbitraries.js';
import { csvRows, example, scratch } from '../support/command.js';
import { costs, flag, steady } from './models.js';

const ONCE = { rule: 'rota', warmup: 0, replications: 1 };

async function visitsOf(result) {
  const visits = [];
  for await (const rows of traceOf(result, 0, 1)) visits.push(...rows.filter(({ event }) => event === 'visit'));
  return visits.map(({ slot, buffer }) => ({ slot, buffer }));
}

describe('the rota', () => {
  test('alternates the dear buffer with the others, where that meets the bound', async () => {
    const rows = await rotaTable(buildModel({ servers: 1, buffers: [steady('a', 4), steady('b', 1), steady('c', 1)] }));
    expect(rows.map(({ buffer }) => buffer).join('')).toBe('abac');
  });

  test('has a row for each closed slot', async () => {
    expect(await rotaTable(buildModel({ servers: [1, 0], buffers: [steady('a', 1)] }))).toEqual([
      { slot: 1, server: 1, buffer: 'a' },
      { slot: 2, server: null, buffer: null },
    ]);
  });

  test('keeps to each shift, visits no buffer twice in a slot, and is what the rule does', () =>
    check(
      fc.asyncProperty(anyModel, async (definition) => {
        const { servers } = definition;
        const model = buildModel(definition);
        const rows = await rotaTable(model);
        const slots = rows.at(-1).slot;
        const planned = rows.filter(({ buffer }) => buffer !== null);
        expect(slots % model.servers.size).toBe(0);
        expect(new Set(planned.map(({ slot, buffer }) => `${slot} ${buffer}`)).size).toBe(planned.length);
        for (const { slot, server } of planned)
          expect(server).toBeLessThanOrEqual(servers[(slot - 1) % servers.length]);

        const visits = await visitsOf(await run(model, { ...ONCE, horizon: 2 * slots }));
        expect(new Set(visits.map(({ slot, buffer }) => `${slot} ${buffer}`)).size).toBe(visits.length);
        for (const { slot } of visits)
          expect(visits.filter((visit) => visit.slot === slot).length).toBeLessThanOrEqual(
            servers[(slot - 1) % servers.length],
          );
        if (definition.buffers.some(({ revisitWithin }) => revisitWithin)) return;
        expect(visits).toEqual(
          [0, slots].flatMap((past) => planned.map(({ slot, buffer }) => ({ slot: past + slot, buffer }))),
        );
      }),
      40,
    ));

  test('follows the relaxed rates with even gaps, and costs within 1% of the bound on many buffers', async () => {
    const buffers = Array.from({ length: 300 }, (_, at) => steady(`b${at}`, 1 + ((at * 37) % 101)));
    const model = buildModel({ servers: 10, buffers });
    const [rows, { cost, visitRates }] = [await rotaTable(model), lowerBound(model)];
    const length = rows.at(-1).slot;
    for (const [at, { name }] of buffers.entries()) {
      const slots = rows.filter(({ buffer }) => buffer === name).map(({ slot }) => slot);
      const gaps = slots.map((slot, visit) => (slots[visit + 1] ?? slots[0] + length) - slot);
      expect(Math.abs(slots.length - visitRates[at] * length)).toBeLessThan(1);
      expect(Math.max(...gaps) - Math.min(...gaps)).toBeLessThanOrEqual(2);
    }
    expect((await costs(model, { rules: ['rota'] })).rota / cost).toBeLessThan(1.01);
  });

  test('makes up the visits that a promise pushes out', async () => {
    // The promise takes every second slot, and so would always take that of b or of c.
    const buffers = [steady('b', 1), steady('c', 1), flag('promised', 0.001, 0.9, { revisitWithin: 2 })];
    const result = await run(buildModel({ servers: 1, buffers }), { ...ONCE, horizon: 400 });
    expect(result.buffers.map((row) => row.visits_per_slot)).toEqual([0.25, 0.25, 0.5]);
  });

  test('is written as rota.csv, which a later report without it removes', async () => {
    const [model, folder] = [await loadModel(example('spare-parts.yaml')), scratch()];
    await writeReport(await compare(model, { rules: ['whittle', 'rota'], horizon: 50 }), folder);
    const written = csvRows(readFileSync(join(folder, 'rota.csv'), 'utf8'));
    expect(written.map(({ slot, server, buffer }) => ({ slot: +slot, server: +server, buffer }))).toEqual(
      await rotaTable(model),
    );
    await writeReport(await compare(model, { rules: ['whittle'], horizon: 50 }), folder);
    expect(existsSync(join(folder, 'rota.csv'))).toBe(false);
  });
});
