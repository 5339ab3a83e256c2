// One small history, saved in each form that a log may have.
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { fit } from '../../src/orders/fit.js';
import { saved, STYLE, workbook } from '../input/files.js';

// Day of March 2024, code, description, quantity, price.
const LINES = [
  [1, '007', 'Crème', 2, 2.5],
  [1, '007', 'Crème', 1, 3.5],
  [4, 'B-2', 'Bolt', 1200, 0.25],
  [13, '007', 'Crème', 5, 9],
  [20, 'B-2', 'Bolt', 4, 0.75],
];
const ROWS = [
  { buffer: '007', units: 8, active_slots: 2, slots: 20, probability: 0.1, mean_batch: 4, holding_cost: 0.035 },
  { buffer: 'B-2', units: 1204, active_slots: 2, slots: 20, probability: 0.1, mean_batch: 602, holding_cost: 0.005 },
];
const UNPRICED = ROWS.map((row) => ({ ...row, holding_cost: 1 }));

const two = (day) => String(day).padStart(2, '0');
const iso = (day) => `2024-03-${two(day)}`;
const comma = (number, digits) => number.toLocaleString('de', { minimumFractionDigits: digits });
const log = (header, line) => [header, ...LINES.map((values) => line(...values))];
const dated = (write) => log('date,item,quantity,price', (d, code, _, q, p) => `${write(d)},${code},${q},${p}`);
const CLEAN = dated(iso);

test.each([
  ['a clean log', CLEAN],
  ['lines in any order', [CLEAN[0], ...CLEAN.slice(1).reverse()]],
  ['times and offsets', dated((d) => `${iso(d)}T${d % 2 ? '23:30-08:00' : '00:30+09:00'}`)],
  ['the day first', dated((d) => `${two(d)}/03/2024`)],
  ['the month first', dated((d) => `3/${d}/2024 1:05 PM`)],
  ['two-digit years, day first', dated((d) => `${two(d)}/03/24`)],
  ['two-digit years, month first', dated((d) => `03/${two(d)}/24`)],
  ['two-digit years, year first', dated((d) => `24-03-${two(d)}`)],
  ['named months', dated((d) => `"Mar ${d}, 2024"`)],
  ['serial dates', dated((d) => 45351.5 + d)],
  ['titles, empty rows and a total', ['Orders,March', 'Date:,2024-04-02', '', ...CLEAN, ',,,', ',Total,1212,']],
  ['a row of units', [CLEAN[0], ',code,pcs,EUR', ...CLEAN.slice(1)]],
  ['two files joined', [...CLEAN.slice(0, 3), CLEAN[0], ...CLEAN.slice(3)]],
  ['returns, and lines with no item', [...CLEAN, '2024-05-01,007,-1,99', '2024-05-02,,1,99', '2024-01-01,C,0,1']],
  [
    'padding and capitals',
    log(' ORDER_DATE , Item Code , QTY , Unit-Price ', (d, c, _, q, p) => ` ${iso(d)} , ${c} , ${q} , ${p} `),
  ],
  [
    'currency and thousands',
    log('Date,SKU,Qty,Price', (d, c, _, q, p) => `${iso(d)},${c},"${q.toLocaleString('en')}",$${p}`),
  ],
  [
    'French, in windows-1252',
    iconv.encode(
      log(
        'Date de livraison;Date de commande;Désignation;Réf. article;Qté;Prix unitaire;Prix total',
        (d, c, name, q, p) => ['01/06/2024', `${two(d)}/03/2024`, name, c, `${q},000`, `${comma(p, 2)} €`, 9].join(';'),
      ).join('\r\n'),
      'windows-1252',
    ),
  ],
  [
    'German',
    log('Lieferdatum;Bestelldatum;Bezeichnung;Art.-Nr.;Menge;Gesamtpreis;Einzelpreis', (d, c, name, q, p) =>
      ['1.6.2024', `${d}.3.2024`, name, c, comma(q, 0), 9, comma(p, 2)].join(';'),
    ),
  ],
  [
    'Spanish',
    log('Fecha de envío\tFecha del pedido\tDescripción\tCódigo\tCantidad\tPrecio unitario', (d, c, name, q, p) =>
      ['1 jun 2024', `${d} de marzo de 2024`, name, c, q, comma(p, 2)].join('\t'),
    ),
  ],
  [
    'Shopify',
    log(
      'Name,Paid at,Fulfilled at,Total,Created at,Lineitem quantity,Lineitem name,Lineitem compare at price,Lineitem price,Lineitem sku,Billing Name',
      (d, c, name, q, p) =>
        `#10${d},2024-04-01 10:00:00 -0400,,9,${p === 3.5 ? '' : `${iso(d)} 22:00:00 -0500`},${q},${name},99,${p},${c},N`,
    ),
  ],
  [
    'Shopify with no codes',
    log(
      'Name,Created at,Lineitem quantity,Lineitem name,Lineitem price,Lineitem sku',
      (d, c, _, q, p) => `#1,${iso(d)},${q},${c},${p},`,
    ),
  ],
  [
    'WooCommerce',
    log(
      'Order Number,Order Status,Order Date,Postcode (Billing),Order Total Amount,SKU,Item #,Item Name,Quantity (- Refund),Item Cost',
      (d, c, name, q, p) => `${d},Completed,${iso(d)} 10:15,0123,9,${c},1,${name},${q},${p}`,
    ),
  ],
])('%s', async (_, content) => {
  expect((await fit(saved(content))).rows).toEqual(ROWS);
});

test('a workbook, beside a sheet of notes', async () => {
  const lines = LINES.map(([d, code, name, q, p]) => [{ style: STYLE.dateTime, value: 45351.9 + d }, name, code, q, p]);
  const file = workbook({
    Notes: [['Export']],
    Orders: [['March'], [], ['Date', 'Product name', 'SKU', 'Qty', 'Price'], ...lines],
  });
  expect((await fit(file)).rows).toEqual(ROWS);
});

test('columns by name or by number, and with no header', async () => {
  const odd = saved(['when?,what,how many,each', ...CLEAN.slice(1)]);
  expect((await fit(odd, { item: 'WHAT', quantity: 'how many', price: 'each' })).rows).toEqual(ROWS);
  const numbers = { date: 1, item: '2', quantity: 3, price: 4 };
  expect((await fit(odd, numbers)).rows).toEqual(ROWS);
  expect((await fit(saved(CLEAN.slice(1)), numbers)).rows).toEqual(ROWS);
  expect((await fit(saved(dated((d) => 45351 + d).slice(1)), numbers)).rows).toEqual(ROWS);
  expect((await fit(saved(CLEAN), { price: 'none' })).rows).toEqual(UNPRICED);
});

const DAYS = Array.from({ length: 20 }, (_, before) => before + 1);
const total = (code, day) => LINES.filter(([d, c]) => d === day && c === code).reduce((sum, line) => sum + line[3], 0);
const across = (label) => [
  ['Part', 'Description', ...DAYS.map(label), 'Total'].join(),
  ...['B-2', '007', 'idle'].map((code) => [code, 'text', ...DAYS.map((day) => total(code, day) || ''), 99].join()),
  ['Total', '', ...DAYS, 99].join(),
];
const down = (corner, label) => [
  `${corner},B-2,007,Total`,
  ...DAYS.map((day) => [label(day), total('B-2', day), total('007', day), 99].join()),
  'Total,1204,8,99',
];

test.each([
  ['dates across the top', across(iso)],
  ['dates across the top, below a title', ['From,2024-03-01,to,2024-03-20', ...across((day) => `${day}/3/2024`)]],
  ['serial dates across the top', across((day) => 45351 + day)],
  ['numbered periods across the top', across((day) => `Week ${day}`)],
  ['items across the top', down('Date', iso)],
  ['items across the top, with an empty corner', down('', (day) => `3/${day}/24`)],
  ['items across the top, with numbered periods', down('Week', String)],
])('%s', async (_, lines) => {
  expect((await fit(saved(lines))).rows).toEqual(UNPRICED);
});
