import { expect, test } from 'vitest';
import { loadModel } from '../../src/model/load.js';
import { readBufferSheet } from '../../src/model/sheet.js';
import { refusal, saved, STYLE, workbook } from './files.js';

async function read(file, options = {}) {
  const notices = [];
  const { buffers } = await readBufferSheet(file, { ...options, notice: (message) => notices.push(message) });
  return { buffers, notices: notices.join('\n') };
}

const BUFFERS = [
  { name: '007', holdingCost: 1250.5, capacity: 2000, arrivals: { probability: 0.2 } },
  { name: '1.10', holdingCost: 0.5, capacity: 'unlimited', arrivals: { probability: 0.07 } },
];
const HEADER = 'name,holdingCost,capacity,probability';
const ROWS = ['007,1250.5,2000,0.2', '1.10,0.5,unlimited,0.07'];

test.each([
  ['a clean sheet', [HEADER, ...ROWS]],
  ['other spellings', [' SKU ,Holding cost (€/day),MAX_CAPACITY,arrivals.probability', ...ROWS]],
  ['decimal commas', ['name;holding_cost;capacity;probability', '007;1.250,50 €;2.000;20 %', '1.10;0,50 €;∞;7 %']],
  ['thousands commas', [HEADER, '007,"$1,250.50","2,000",20%', '1.10,$0.50,Unlimited,7%']],
  ['a header in percent', ['name,holdingCost,capacity,Probability (%)', '007,1250.5,2000,20', '1.10,0.5,inf,7']],
  ['titles, units and a total', ['Spare parts,,,', '', HEADER, ',EUR,pcs,', ROWS[0], ',,,', ROWS[1], 'Total,1251,,']],
  ['a column of its own', [`${HEADER},supplier`, ...ROWS.map((row) => `${row},Acme`)]],
])('%s gives the same buffers', async (_, lines) => {
  expect((await read(saved(lines))).buffers).toEqual(BUFFERS);
});

test('a workbook gives them too, from the one sheet that holds buffers', async () => {
  const percent = (value) => ({ style: STYLE.percent, value });
  const rows = [
    ['Name', 'Holding cost', 'Capacity', 'Probability %'],
    ['007', 1250.5, 2000, percent(0.2)],
    ['1.10', 0.5, 'unlimited', percent(0.07)],
  ];
  const { buffers, notices } = await read(workbook({ Notes: [['Read me first']], Items: rows }));
  expect(buffers).toEqual(BUFFERS);
  expect(notices).toMatch('Read the sheet "Items"');
});

test('every field of a model has a column, and an empty cell leaves it to the defaults', async () => {
  const { buffers } = await read(
    saved([
      'name,loss cost,rate,fill curve,after quiet,after order,batch,mean batch,batch sizes,count,visit cost,initial backlog,revisit within',
      'a,5,1.5,,,,3,,,2,4,6,14',
      'b,,,0 0.5 0.7,,,,,,,,,',
      'c,,,,0.1,0.6,,2.5,,,,,',
      'd,,,,,,,,1:5 2:3,,,,',
    ]),
  );
  expect(buffers).toEqual([
    {
      name: 'a',
      lossCost: 5,
      arrivals: { rate: 1.5 },
      batch: 3,
      count: 2,
      visitCost: 4,
      initialBacklog: 6,
      revisitWithin: 14,
    },
    { name: 'b', arrivals: { fillCurve: [0, 0.5, 0.7] } },
    { name: 'c', arrivals: { markov: { afterQuiet: 0.1, afterOrder: 0.6 } }, batch: { mean: 2.5 } },
    { name: 'd', batch: { sizes: { 1: 5, 2: 3 } } },
  ]);
});

test('1,250 is refused where nothing tells its meaning, and --decimal settles it', async () => {
  const file = saved(['name;holdingCost', 'a;1,250']);
  expect(await refusal(read(file))).toMatch(/:2: "1,250" may mean 1250 or 1.25.*--decimal point.*--decimal comma/);
  expect((await read(file, { decimal: 'comma' })).buffers[0].holdingCost).toBe(1.25);
  expect((await read(file, { decimal: 'point' })).buffers[0].holdingCost).toBe(1250);
});

test.each([
  [['name,holdingCots,capacity', 'a,1,2'], ':1: the column "holdingCots" is not a field. Did you mean holdingCost?'],
  [['name,holding cost,holding_cost', 'a,1,2'], 'columns 2 and 3 both give holdingCost'],
  [['name,capacity', 'a,2', 'b,lots'], ':3: buffer "b": capacity is "lots"'],
  [['name;holdingCost', 'a;1,5', 'b;2.5'], 'needs a decimal point, but "1,5" on line 2 shows a decimal comma'],
  [['name,holdingCost', 'a,1,5'], ':2: this line has 3 cells, but the header has 2'],
  [['name,batch,mean batch', 'a,1,2'], 'batch is given in two columns'],
  [['date,item,quantity', '2024-01-01,a,1'], 'For an order log, use backorder fit'],
  [[HEADER], 'has a header, but no rows'],
])('refuses %j', async (lines, message) => {
  expect(await refusal(read(saved(lines)))).toMatch(message);
});

test('a sheet is a model, given servers, and a fault in it has its line', async () => {
  const model = await loadModel(saved([HEADER, ...ROWS]), { servers: 1 });
  expect(model.buffers.map(({ name }) => name).toArray()).toEqual(['007', '1.10']);
  const wrong = saved(['Title', HEADER, ROWS[0], 'b,1,5,1.2']);
  expect(await refusal(loadModel(wrong, { servers: 1 }))).toMatch(/^table.csv:4: buffer "b".*probability is 1.2/);
});
