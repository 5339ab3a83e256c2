import { describe, expect, test } from 'vitest';
import { buildModel, indexTable, lowerBound } from '../../src/index.js';
import { CASES } from '../support/reference.js';
import { costs } from './models.js';

const expectNear = (found, wanted, what) => expect(Math.abs((found ?? NaN) - wanted), what).toBeLessThan(1e-5);
const having = (key) => CASES.filter(({ expected }) => key in expected);

describe('the reference answers', () => {
  test.each(having('lowerBound'))('$name: the lower bound', ({ model, expected }) => {
    expectNear(lowerBound(buildModel(model)).cost, expected.lowerBound);
  });

  test.each(having('costPerSlot'))('$name: the long-run costs', async ({ model, expected }) => {
    const found = await costs(buildModel(model), { rules: Object.keys(expected.costPerSlot) });
    for (const [policy, cost] of Object.entries(expected.costPerSlot)) expectNear(found[policy], cost, policy);
  });

  test.each(having('totalCostByHorizon'))('$name: the totals by horizon', async ({ model, expected }) => {
    const totals = expected.totalCostByHorizon;
    for (const at of totals.optimal.keys()) {
      const found = await costs(buildModel(model), { rules: Object.keys(totals), horizon: at + 1 });
      for (const policy in totals) expectNear(found[policy], totals[policy][at], `${policy} over ${at + 1}`);
    }
  });

  test.each(having('indexByContent'))('$name: the index by content', ({ model, expected }) => {
    const { rows } = indexTable(buildModel(model));
    expect(rows).toHaveLength(Object.values(expected.indexByContent).flat().length);
    for (const { buffer, content, index } of rows) expectNear(index, expected.indexByContent[buffer][content], buffer);
  });
});
