import { describe, expect, test } from 'vitest';
import { loadModel } from '../../src/model/load.js';
import { readBufferSheet } from '../../src/model/sheet/buffer-sheet.js';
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

describe('the columns of a real floor', () => {
  test('each field has one', async () => {
    const { buffers, notices } = await read(
      saved([
        'SKU;Description;Clear limit;Due within (days);Late cost per unit and day;Patience;Change-over;Changeover cost;Setup cost;Send to',
        'a;Bolts, M8;5;2;0,5;7;1;20;3;007',
        '007;12;no limit;;;;;;;final check: 90%, a: 0,05',
        'final check;;;;;;;;;007:0.5 a:0.25',
        'A:1;-;;;;;;;;A:1',
      ]),
    );
    const service = { clearLimit: 5, dueWithin: 2, lateCost: 0.5, patience: 7 };
    expect(buffers).toEqual([
      {
        name: 'a',
        description: 'Bolts, M8',
        ...service,
        changeover: 1,
        changeoverCost: 20,
        visitCost: 3,
        sendTo: '007',
      },
      { name: '007', description: '12', clearLimit: 'unlimited', sendTo: { 'final check': 0.9, a: 0.05 } },
      { name: 'final check', sendTo: { '007': 0.5, a: 0.25 } },
      { name: 'A:1', sendTo: 'A:1' },
    ]);
    expect(notices).toBe('');
  });

  test.each([
    ['rate', '2 2 5.5', [2, 2, 5.5]],
    ['rate', '[2, 0]', [2, 0]],
    ['rate', '0,5 1,5', [0.5, 1.5]],
    ['rate', '1 000', 1000],
    ['rate', 'mon-fri:2,sat:0.5', { 'mon-fri': 2, sat: 0.5 }],
    ['probability', '{ Mon-Fri: 20 %, sat: 0,5 }', { 'Mon-Fri': 0.2, sat: 0.5 }],
    ['probability (%)', '20 5', [0.2, 0.05]],
  ])('%s may be %s', async (header, cell, value) => {
    const { buffers } = await read(saved([`name\t${header}`, `a\t${cell}`]));
    expect(Object.values(buffers[0].arrivals)).toEqual([value]);
  });

  test.each([
    ['mon:1 mon:2', 'must give each day or range once'],
    ['1,5', 'needs a decimal comma'],
    ['2 a day', 'which is not a number'],
  ])('a rate of %s is refused', async (cell, message) => {
    expect(await refusal(read(saved(['name;holdingCost;rate', `a;0.5;${cell}`])))).toMatch(message);
  });

  test('Description names the buffers where nothing else does', async () => {
    expect((await read(saved(['Description,capacity', 'Bolts,5']))).buffers).toEqual([{ name: 'Bolts', capacity: 5 }]);
  });

  test("a workbook's list of descriptions is no second sheet of buffers", async () => {
    const sheets = {
      Names: [
        ['SKU', 'Description'],
        ['a', 'Bolts'],
      ],
      Items: [
        ['SKU', 'Capacity'],
        ['a', 5],
      ],
    };
    expect((await read(workbook(sheets))).buffers).toEqual([{ name: 'a', capacity: 5 }]);
  });

  const loaded = async (header, cells, options) => {
    const notices = [];
    const rows = [`name;holdingCost;capacity;rate${header}`, `a;1;5;1${cells[0]}`, `b;1;5;1${cells[1]}`];
    const model = await loadModel(saved(rows), { servers: 1, onNotice: (notice) => notices.push(notice), ...options });
    return { model, notices: notices.join('\n') };
  };

  test.each([
    ['Patience', ['3', 'low'], /^Warning: .*:3: left out the whole column "Patience".* patience is "low"/],
    ['Clear limit', ['0', '2'], /^Warning: .*:2: .* clearLimit is 0, but must be a whole number/],
    ['Changeover', ['1', '0.5'], /changeover is 0.5/],
    ['Late cost', ['1', '2'], /nothing is late without a dueWithin/],
    ['Late cost', ['1,250', '2'], /^Warning: left out lateCost.*"1,250" may mean/],
    ['Send to', ['b', 'Berlin'], /^Warning: .*:3: .* names "Berlin", but no buffer/],
    ['Description', ['x'.repeat(1001), 'y'], /must be text of 1 to 1,000 characters/],
    ['Description;Description', ['w;x', 'y;z'], /another gives description too/],
    ['Patients', ['1', '2'], /left out the column "Patients", as it is no field. If you meant patience/],
    ['Setup time', ['30', '45'], /left out the column "Setup time", which no field matches/],
  ])('%s of %j is left out with a warning, and the sheet loads as it did', async (header, cells, warning) => {
    const { model, notices } = await loaded(
      `;${header}`,
      cells.map((cell) => `;${cell}`),
    );
    expect(notices).toMatch(warning);
    expect(model.toJS()).toEqual((await loaded('', ['', ''])).model.toJS());
  });

  test('a column may get its meaning from --set, whose own faults are not laid on it', async () => {
    const withSet = (set) => loaded(';Late cost', [';1', ';2'], { set });
    const { model, notices } = await withSet({ 'defaults.dueWithin': 2 });
    expect([model.buffers.last().lateCost, notices]).toEqual([2, '']);
    expect(await refusal(withSet({ 'defaults.dueWithin': 2, 'buffers[*].lateCost': -1 }))).toMatch('lateCost is -1');
  });

  test('a loop with no way out is refused', async () => {
    expect(await refusal(loaded(';Send to', [';b', ';a']))).toMatch(/:2: sendTo makes a loop/);
  });
});
