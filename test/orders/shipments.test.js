import { expect, test } from 'vitest';
import { readHistory } from '../../src/orders/history.js';
import { refusal, saved } from '../input/files.js';

const HEADER = 'Order date,SKU,Product name,Qty,Price,Ship by,Shipped on';
const read = (lines, options) => readHistory(saved([HEADER, ...lines]), options);
const triples = ({ items }) => items[0].shipments.map(({ ordered, shipped, units }) => [ordered, shipped, units]);

test('units are kept by the slots of their order and their shipment', async () => {
  const history = await read(
    [
      '2024-03-01,a,,2,€4,2024-03-09,2024-03-02',
      '2024-03-01,a,Hinge,3,€4,2024-03-09,2024-03-02',
      '2024-03-01,a,Hinge,1,€4,2024-03-09,',
      '2024-03-02,a,Hinge,6,€4,2024-03-09,0000-00-00',
      '2024-03-03,a,Hinge,4,€4,2024-03-09,2024-03-01',
      '2024-03-03,a,Hinge,7,€4,2024-03-09,2024-03-20',
    ],
    { shipped: 'Shipped on' },
  );
  // prettier-ignore
  expect(triples(history)).toEqual([[0, 1, 5], [0, null, 1], [1, null, 6], [2, 2, 4], [2, 19, 7]]);
  expect(history).toMatchObject({ currency: '€', shipColumn: 'Shipped on', calendar: { slots: 3 } });
  expect(history.items[0].description).toBe('Hinge');
  expect(history.notices.join()).toMatch(/Warning: 1 line shipped before the order \(on line 6\)/);
});

test('parts of a unit add up to the rounded total of their slot', async () => {
  const lines = [2, 3, 4].map((day) => `2024-03-01,a,,0.6,4,,2024-03-0${day}`);
  // prettier-ignore
  expect(triples(await read(lines, { shipped: 7 }))).toEqual([[0, 1, 1], [0, 3, 1]]);
});

test('what is no date of shipment is refused', async () => {
  const lines = ['2024-03-01,a,,1,4,,soon'];
  expect(await refusal(read(lines, { shipped: 7 }))).toMatch(/:2: the date of shipment is "soon".*--shipped/);
  expect(await refusal(read(lines, { shipped: 1 }))).toMatch(/cannot be both/);
});

test.each([
  ['Price (CHF),Note', '4,x', 'CHF'],
  ['Price,Currency', '4,usd', 'USD'],
  ['Price,Note', '4,x', undefined],
])('the currency under %s', async (header, cells, currency) => {
  expect((await readHistory(saved([`Date,Item,${header}`, `2024-03-01,a,${cells}`]), {})).currency).toBe(currency);
});
