import { expect, test } from 'vitest';
import { ArrivalBins } from '../../src/simulation/demand/arrival-bins.js';

const listed = (bins, slot) =>
  [...bins.buffers.keys()]
    .slice(bins.startOf(slot), bins.endOf(slot))
    .map((at) => `${bins.buffers[at]}×${bins.units[at]}`)
    .join(' ');

test('a slot that is busier than foreseen loses no arrival, and moves none to another slot', () => {
  const bins = new ArrivalBins(3, 1);
  bins.reset(11);
  bins.add(13, 0, 7);
  bins.add(11, 0, 6);
  for (let buffer = 1; buffer <= 4; buffer++) bins.add(12, buffer, 10 * buffer);
  bins.add(11, 5, 2);
  expect([11, 12, 13].map((slot) => listed(bins, slot))).toEqual(['0×6 5×2', '1×10 2×20 3×30 4×40', '0×7']);

  bins.reset(14);
  bins.add(16, 2, 1);
  expect([14, 15, 16].map((slot) => listed(bins, slot))).toEqual(['', '', '2×1']);
});
