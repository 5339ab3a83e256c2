// Columns are picked by their cells as well as their names, and a doubt is a warning whose advice works.
import { describe, expect, test } from 'vitest';
import { fit, isWarning } from '../../src/index.js';
import { refusal, saved } from '../input/files.js';
import { exportOf, orderLines, SHAPES } from '../support/shop-exports.js';

const LINES = orderLines();
const log = (cellsOf, lines = LINES) => saved(exportOf([',', '', cellsOf], lines));
const unitsOf = ({ rows }) => Object.fromEntries(rows.map((row) => [row.buffer, row.units]));
const warningsOf = ({ notices }) => notices.filter(isWarning);

function totals(lines, key = 'name', amount = (line) => line.units) {
  const sums = {};
  for (const line of lines) sums[line[key]] = (sums[line[key]] ?? 0) + amount(line);
  return sums;
}

/** The first flag of this name that a message offers, as an option. */
function offered(message, flag) {
  const [, quoted, plain] = new RegExp(`--${flag} (?:'([^']*)'|([^\\s]+?)[.,]?(?:\\s|$))`).exec(message);
  return { [flag]: quoted ?? plain };
}

describe.each([
  [150, LINES],
  [20_000, orderLines(20_000)],
])('with %i orders', (_, lines) => {
  test.each(Object.entries(SHAPES))('an export in the shape of %s is read right, with no warning', async (_, shape) => {
    const result = await fit(saved(exportOf(shape, lines)), { holdingRate: 1 });
    expect(unitsOf(result)).toEqual(totals(lines, shape[1]));
    expect(result.rows[0].slots).toBe(45);
    for (const row of result.rows)
      expect(row.holding_cost).toBeCloseTo(lines.find((line) => line[shape[1]] === row.buffer).price, 6);
    expect(warningsOf(result)).toEqual([]);
  });
});

test('the evidence comes from all through the file', async () => {
  const lines = orderLines(20_000);
  const file = log((l) => ({ Date: l.iso, SKU: l.order < 8000 ? l.sku : '', Product: l.name, Qty: l.units }), lines);
  expect(unitsOf(await fit(file))).toEqual(totals(lines));
});

test.each([
  ['a table', (l) => ({ Table: 1 + (l.order % 9) })],
  ['a customer', (l) => ({ 'Customer ID': l.customerId })],
  ['a line number', (l) => ({ Receipt: l.order, Nth: l.line })],
  ['a trait of the item', (l) => ({ Holes: 1 + (l.at % 5) })],
])('%s is no quantity', async (_, more) => {
  const result = await fit(log((l) => ({ Date: l.iso, Item: l.name, ...more(l) })));
  expect(unitsOf(result)).toEqual(totals(LINES, 'name', () => 1));
});

test.each([
  ["a whole order's total", (l) => ({ Order: l.order, Total: l.orderTotal })],
  ['a weight', (l) => ({ 'Unit weight': l.price, 'Line weight': l.total })],
  ['a tax', (l) => ({ 'Tax amount': +(l.total / 5).toFixed(2) })],
])('%s is no price', async (_, more) => {
  const { rows } = await fit(log((l) => ({ Date: l.iso, Item: l.name, Qty: l.units, ...more(l) })));
  expect(new Set(rows.map((row) => row.holding_cost))).toEqual(new Set([1]));
});

test('items 1 to N on every date are no line counter, and their quiet dates count', async () => {
  const lines = Array.from(
    { length: 40 },
    (_, at) => `2025-01-${10 + (at >> 2)},${1 + (at % 4)},${at < 4 ? 0 : at % 7}`,
  );
  const result = await fit(saved(['date,item,qty', ...lines]));
  expect(result.rows.map((row) => [row.buffer, row.slots])).toEqual(['1', '2', '3', '4'].map((name) => [name, 10]));
  expect(warningsOf(result)).toEqual([]);
});

describe('a warning', () => {
  test.each([
    [
      'item',
      (l) => ({ Date: l.iso, Alpha: l.customer, Beta: l.name, Qty: l.units }),
      /item of \d+ lines .* "Beta" is nearly as likely/,
    ],
    [
      'quantity',
      (l) => ({ Date: l.iso, Item: l.name, Quantity: 1 + (l.order % 3), Qty: l.units }),
      /"Qty" is nearly as likely/,
    ],
  ])('of a close second %s gives the flag for it', async (role, cellsOf, words) => {
    const file = log(cellsOf);
    const [warning, ...others] = warningsOf(await fit(file));
    expect([warning, others]).toEqual([expect.stringMatching(words), []]);
    const second = await fit(file, { ...offered(warning, role), strict: true });
    expect(unitsOf(second)).toEqual(totals(LINES));
  });

  test.each([
    ['a status', (l) => ({ State: l.order % 5 ? 'done' : l.order % 2 ? 'Cancelled, late' : 'void' })],
    [
      "a status on an order's first line",
      (l) => ({ Order: l.order, Paid: l.line > 1 ? '' : l.order % 5 ? 'paid' : 'refunded' }),
    ],
    ['a flag', (l) => ({ 'Is voided': l.order % 5 ? 'no' : 'yes' })],
    ['a date of cancellation', (l) => ({ 'Cancelled at': l.order % 5 ? '' : l.later })],
  ])('of %s counts what is at stake, and gives the --where that leaves it out', async (_, more) => {
    const file = log((l) => ({ Date: l.iso, Item: l.name, Qty: l.units, ...more(l) }));
    const undone = LINES.filter((l) => l.order % 5 === 0);
    const [warning] = warningsOf(await fit(file));
    expect(warning).toContain(`${undone.length} lines with ${undone.reduce((sum, l) => sum + l.units, 0)} units`);
    const kept = await fit(file, { ...offered(warning, 'where'), strict: true });
    expect(unitsOf(kept)).toEqual(totals(LINES.filter((l) => l.order % 5 !== 0)));
  });

  test('comes with more than 5% of the lines skipped, and not with fewer', async () => {
    const without = (every) => log((l) => ({ Date: l.iso, Item: l.order % every ? l.name : '', Qty: l.units }));
    expect(warningsOf(await fit(without(50)))).toEqual([]);
    expect(warningsOf(await fit(without(8)))).toEqual([
      expect.stringMatching(/lines with nothing in "Item".*1\d% of all/),
    ]);
    expect(await refusal(fit(without(8), { strict: true }))).toMatch('Stopped by --strict');
  });

  test('names the sign that counted, and --sign picks either', async () => {
    const file = log((l) => ({ Date: l.iso, Item: l.name, Qty: l.order % 4 ? -l.units : l.units }));
    const result = await fit(file);
    expect(unitsOf(result)).toEqual(totals(LINES.filter((l) => l.order % 4)));
    expect(warningsOf(result)).toEqual([expect.stringContaining('--sign positive')]);
    expect(unitsOf(await fit(file, { sign: 'positive', strict: true }))).toEqual(
      totals(LINES.filter((l) => l.order % 4 === 0)),
    );
  });

  test('stands for a fault in a column that only its cells spoke for', async () => {
    const result = await fit(
      log((l) => ({ Date: l.iso, Item: l.name, Qty: l.units, Total: l.order === 5100 ? 'free' : l.total })),
    );
    expect(unitsOf(result)).toEqual(totals(LINES));
    expect(warningsOf(result)).toEqual([expect.stringMatching(/"Total" seems to give the price.*"free"/)]);
  });

  test('of swapped dates is not given for a log in order of items, or in no order', async () => {
    for (const key of [(l) => l.at, (l) => (l.order * 7919) % 151]) {
      const lines = LINES.toSorted((a, b) => key(a) - key(b));
      expect(warningsOf(await fit(log((l) => ({ Date: l.uk, Item: l.name }), lines)))).toEqual([]);
    }
  });
});

describe('--where', () => {
  const file = () => log((l) => ({ Date: l.iso, Item: l.name, Qty: l.units, Customer: l.customer }));

  test('keeps the lines that meet every condition, in any letter case', async () => {
    const result = await fit(file(), { where: ['customer=harbour,East works', 'Item!=Bolt\\, long'] });
    expect(unitsOf(result)).toEqual(totals(LINES.filter((l) => /Harbour|East/.test(l.customer) && l.at !== 2)));
  });

  test('points out a misspelt value or column', async () => {
    expect(warningsOf(await fit(file(), { where: 'Customer!=Harbor' }))).toEqual([
      expect.stringContaining('Did you mean "Harbour"?'),
    ]);
    expect(await refusal(fit(file(), { where: 'Costumer=x' }))).toMatch('Did you mean "Customer"?');
    expect(await refusal(fit(file(), { where: 'Customer=Nowhere' }))).toMatch(/no line has "nowhere".*--where/);
    expect(await refusal(fit(file(), { where: 'Customer' }))).toMatch('which is no condition');
  });
});

test('a group that sums the rows below it is no item, with a warning, as no word says so', async () => {
  const rows = ['Fittings,4,6,1,2', 'Hinge,1,2,1,1', 'Latch,3,4,0,1', 'Bolt,1,0,0,1'];
  const result = await fit(saved(['Part,Jan-24,Feb-24,Mar-24,Apr-24', ...rows]));
  expect(unitsOf(result)).toEqual({ Hinge: 5, Latch: 8, Bolt: 2 });
  expect(warningsOf(result)).toEqual([expect.stringContaining('"Fittings", with 13 units')]);
});

test('explain lists the candidates of each role, the chosen one first', async () => {
  const { candidates } = await fit(saved(exportOf(SHAPES.NetSuite, LINES)), { explain: true });
  expect(candidates.filter(({ chosen }) => chosen).map(({ name }) => name)).toEqual([
    'Date',
    'Item',
    'Quantity',
    'Item Rate',
  ]);
  expect(candidates.find(({ role, name }) => role === 'item' && name === 'Name').evidence.join()).toMatch(
    'another column',
  );
});
