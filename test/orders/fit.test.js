import { describe, expect, test } from 'vitest';
import { loadModel } from '../../src/model/load.js';
import { fit } from '../../src/orders/fit.js';
import { refusal, saved } from '../input/files.js';

const HEADER = 'date,item,quantity,price';
const fitted = (lines, options) => fit(saved(lines), options);
const dates = (...written) => [HEADER, ...written.map((date) => `${date},a,1,1`)];
const slotsOf = async (lines, options) => {
  const { rows, slot } = await fitted(lines, options);
  return `${rows[0].active_slots} of ${rows[0].slots} ${slot}`;
};

describe('the model', () => {
  const LOG = [
    HEADER,
    '2024-01-01,a,2,10',
    '2024-01-01,a,1,30',
    '2024-01-02,a,3,',
    '2024-01-04,a,7,20',
    '2024-01-05,b,1,',
  ];

  test('has the share of slots with demand, the slot totals, and the median price times the rate', async () => {
    const { model, notices } = await fitted(LOG, { holdingRate: 0.05 });
    expect(model.buffers.toJS()).toMatchObject([
      {
        name: 'a',
        holdingCost: 1,
        capacity: Infinity,
        arrivals: { probability: 0.6 },
        batch: { sizes: [3, 7], weights: [2, 1] },
      },
      { name: 'b', holdingCost: 1, arrivals: { probability: 0.2 }, batch: { sizes: [1], weights: [1] } },
    ]);
    expect(notices).toContain('No line has a price for "b", so holdingCost is 1 there.');
  });

  test('takes servers, a capacity and a loss cost', async () => {
    const { model } = await fitted(LOG, { servers: [2, 0], capacity: 5, lossCost: 8 });
    expect(model.toJS()).toMatchObject({ servers: [2, 0], buffers: [{ capacity: 5, lossCost: 8 }, { capacity: 5 }] });
    expect(await refusal(fitted(LOG, { lossCost: 8 }))).toMatch('Add --capacity');
    expect(await refusal(fitted(LOG, { capacity: 2.5 }))).toMatch('--capacity is 2.5');
    expect(await refusal(fitted(LOG, { holdingRate: -1 }))).toMatch('--holding-rate is -1');
  });

  test('as a file loads to the same model, whatever the names', async () => {
    const names = [
      '007',
      '1e3',
      'null',
      'a: b # c',
      '"q" \\',
      'two\nlines',
      '\u001b[31m\u0085\uffff',
      '😀',
      '__proto__',
    ];
    const lines = names.map((name) => `2024-01-01,"${name.replaceAll('"', '""')}",1,0.00001,"x\nservers: 0"`);
    const sizes = Array.from({ length: 30 }, (_, i) => `2024-01-${i + 1},007,${i + 1},1,`);
    const result = await fitted([`${HEADER},description`, ...lines, ...sizes], { capacity: 9, servers: [1, 0] });
    const loaded = await loadModel(saved(result.toYaml(), 'model.yaml'));
    expect(loaded.toJS()).toEqual(result.model.toJS());
    expect(result.rows.map(({ buffer }) => buffer).sort()).toEqual(names.sort());
  });

  test('lists items in code-point order', async () => {
    const { rows } = await fitted([
      HEADER,
      ...['😀', 'b', 'Ａ', 'B', 'ba', '10', '9'].map((name) => `2024-01-01,${name},1,1`),
    ]);
    expect(rows.map(({ buffer }) => buffer)).toEqual(['10', '9', 'B', 'b', 'ba', 'Ａ', '😀']);
  });

  test('counts one unit a line where there is no quantity, and money is not taken for one', async () => {
    const { rows, notices } = await fitted(['date,item,amount', '2024-01-01,a,9.5', '2024-01-01,a,3']);
    expect(rows[0].units).toBe(2);
    expect(notices[0]).toBe('Read table.csv with date from "date", item from "item", one unit a line and no price.');
  });

  test('rounds slot totals that are not whole, and says so', async () => {
    const { rows, notices } = await fitted([HEADER, '2024-01-01,a,0.8,1', '2024-01-01,a,0.9,1', '2024-01-02,a,0.2,1']);
    expect(rows[0].units).toBe(3);
    expect(notices.join()).toMatch('"a" were rounded');
  });

  test('has the exact median of more prices than are held at once', async () => {
    const prices = Array.from({ length: 3001 }, (_, i) => 1 + ((i * 1999) % 3001) / 100);
    const { rows } = await fitted([HEADER, ...prices.map((price) => `2024-01-01,a,1,${price}`)], { holdingRate: 1 });
    expect(rows[0]).toMatchObject({ units: 3001, holding_cost: 16 });
  });

  test('counts what it skips', async () => {
    const { notices } = await fitted([...LOG, '2024-01-05,,1,1', '2024-01-05,a,-1,1', '2024-01-05,a,,1', 'Total,,9,']);
    expect(notices[1]).toBe(
      'Skipped 1 line with no item (on line 7), 2 lines with no positive quantity (first on line 8) and 1 total row (on line 10).',
    );
  });
});

describe('slots', () => {
  // A Sunday night, the Monday after it, and a day in the next month but one.
  const TIMES = dates('2023-12-31 23:59', '2024-01-01 00:00', '2024-01-01 01:30', '2024-02-01 00:10');

  test.each([
    ['hour', '4 of 746 hour'],
    [undefined, '3 of 33 day'],
    ['week', '3 of 6 week'],
    ['month', '3 of 3 month'],
    ['quarter', '2 of 2 quarter'],
    ['year', '2 of 2 year'],
  ])('of %s run from the first line to the last', async (slot, expected) => {
    expect(await slotsOf(TIMES, { slot })).toBe(expected);
  });

  test('of an hour use a column of times', async () => {
    expect(await slotsOf(['Date;Heure;Code', '2024-01-01;08:15:00;a', '2024-01-01;11:00:00;a'], { slot: 'hour' })).toBe(
      '2 of 4 hour',
    );
  });

  test.each([
    [dates('2023-11', '2024-02'), '2 of 4 month'],
    [dates('2024-01-31', '2024-02-29', '2024-04-30'), '3 of 4 month'],
    [dates('2024-01-07', '2024-01-14', '2024-01-21', '2024-02-04'), '4 of 5 week'],
    [dates('2024-01-07', '2024-01-14'), '2 of 8 day'],
    [dates('2020-W52', '2021-W01'), '2 of 3 week'],
    [['Part,Nov-99,Dec-99,Jan-00,Feb-00', 'a,0,1,,2'], '2 of 4 month'],
    [['Part,Nov-99,Dec-99,Jan-00,Feb-00', 'a,0,1,2,'], '2 of 3 month'],
    [['Part,202411,202412,202413', 'a,1,0,1'], '2 of 3 week'],
    [['year,month,item', '2024,1,a', '2024,3,a'], '2 of 3 month'],
    [['Part,Jan 2024,Feb 2024,Mar 2024,Q1 2024,Apr 2024', 'a,1,1,0,2,1'], '3 of 4 month'],
    [['Part,01/11/2023,01/12/2023,01/01/2024', 'a,1,0,1'], '2 of 3 month'],
    [['Part,202311,202312,202401', 'a,1,0,1'], '2 of 3 month'],
    [['Part,2021,2022,2023', 'a,1,0,1'], '2 of 3 year'],
    [['day,item', '7,a', '3,a', '3,a'], '2 of 5 period'],
    [['Part,Nov,Dec,Jan', 'a,1,0,1'], '2 of 3 period'],
    [['Month,21754,22423', '2024-01-01,1,1', '2024-02-01,1,1'], '2 of 2 month'],
  ])("follow the file's periods: %j", async (lines, expected) => {
    expect(await slotsOf(lines)).toBe(expected);
  });
});

describe('the order of day and month', () => {
  const EITHER = dates('01/02/2024', '03/02/2024');

  test('is not guessed', async () => {
    expect(await refusal(fitted(EITHER))).toMatch(
      /:2: "01\/02\/2024" may mean 1 February 2024 or 2 January 2024.*--date-order dmy/,
    );
    expect(await slotsOf(EITHER, { dateOrder: 'dmy' })).toBe('2 of 3 day');
    expect(await slotsOf(EITHER, { dateOrder: 'mdy' })).toBe('2 of 61 day');
  });

  test('is settled by one line, however far down', async () => {
    const lines = [HEADER, ...Array(20_000).fill('01/02/2024,a,1,1'), '01/13/2024,a,1,1'];
    expect(await slotsOf(lines)).toBe('2 of 12 day');
  });

  test('is settled by another column of dates', async () => {
    expect(await slotsOf(['date,item,ship date', '01/02/2024,a,14/02/2024', '03/02/2024,a,'])).toBe('2 of 3 day');
  });

  test('is day first with dots, with a notice', async () => {
    const { rows, notices } = await fitted(dates('01.02.2024', '03.02.2024'));
    expect(rows[0].slots).toBe(3);
    expect(notices.join()).toMatch('was read as 1 February 2024');
  });
});

test('a date far from the rest is pointed out', async () => {
  const { notices } = await fitted(dates('2024-01-01', '2024-01-02', '2014-01-03', '2024-01-04'));
  expect(notices.join()).toMatch(':4: the date 2014-01-03 lies across a gap');
});

test.each([
  [dates('2024-01-01', '2024-02-30'), {}, ':3: the date is "2024-02-30", which is not a date'],
  [dates('13/01/24', '31/02/24', '14/01/24'), {}, ':3: the date is "31/02/24", which is not a date'],
  [
    dates('13/01/2024', '01/14/2024'),
    {},
    ':3: the date is "01/14/2024", which needs the month first, but "13/01/2024" on line 2',
  ],
  [dates('2024-01-01', ''), {}, ':3: this line has a quantity, but no date'],
  [dates('2024-01-01', '2024-02'), {}, ':3: this line gives a month'],
  [dates('Jan 15', 'Jan 16', 'Feb 02'), {}, 'no year'],
  [dates('2024-01-01', '9999-12-31', '2024-01-02'), { slot: 'month' }, ':3: with the date 9999-12-31'],
  [dates('2024-01-01', '0001-01-01', '2024-01-02'), {}, /:3: with the date 0001-01-01.*limit of 100 years/],
  [dates('2024-01-01'), { slot: 'hour' }, 'no time of day'],
  [dates('2024-01'), { slot: 'day' }, 'Give --slot month'],
  [dates('2024-01-01'), { slot: 'decade' }, '--slot is "decade"'],
  [dates('2024-01-01'), { item: 'itme' }, 'Did you mean "item"?'],
  [dates('2024-01-01'), { price: 5 }, '--price "5" is not among the 4 columns'],
  [dates('2024-01-01'), { item: 3, quantity: 3 }, 'cannot be both the item and the quantity'],
  [[HEADER, '2024-01-01,a,1,1', '2024-01-01,a,two,1'], {}, ':3: the quantity is "two"'],
  [[HEADER, '2024-01-01,a,4006381333931,1'], {}, /:2: the quantity 4006381333931 .* limit/],
  [[HEADER, '2024-01-01,a, b,1,1'], {}, ':2: this line has 5 cells'],
  [[HEADER, '2024-01-01,a,0,1'], {}, 'has no line with an item and a positive quantity'],
  [['date;item;qty', '2024-01-01;a;1,000'], {}, /:2: "1,000" may mean 1000 or 1.*--decimal/],
  [['year,month,day,item', '2024,2,30,a'], {}, ':2: the date is "2024-2-30"'],
  [['date,item,qty,Qty', '2024-01-01,a,1,2'], {}, '--quantity 3 or --quantity 4'],
  [['date,thing,qty', '2024-01-01,12,1'], {}, 'found no item column among "date", "thing" and "qty". Give --item'],
  [['2024-01-01,a,1', '2024-01-02,b,1'], {}, 'there is no header'],
  [['2024-13-01,a,1', '2024-01-02,b,1'], { date: 1, item: 2 }, ':1: the date is "2024-13-01"'],
  [['Part,Jan-24,Feb-24,Mra-24,Apr-24', 'a,1,1,1,1'], {}, '"Mra-24" stands among the periods'],
  [['Part,Jan-24,Feb-24,Feb-24', 'a,1,1,1'], {}, '"Feb-24" has two columns'],
  [['Part,Jan-24,Feb-24', 'a,1,1', 'b,1,x'], {}, ':3: the quantity under "Feb-24" is "x"'],
])('refuses %j with %j', async (lines, options, message) => {
  expect(await refusal(fitted(lines, options))).toMatch(message);
});
