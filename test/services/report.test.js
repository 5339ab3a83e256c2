// report.html in real Chromium.
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { writeReport } from '../../src/index.js';
import { CASES, SHOWN_NAMES } from '../report/cases.js';
import { backorder, csvRows, example, scratch } from '../support/command.js';
import { layoutFaults } from './layout-faults.js';

let browser;
beforeAll(async () => {
  const executablePath = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(existsSync);
  if (!executablePath) throw new Error('These tests need chromium on PATH. On Debian: apt-get install chromium');
  browser = await chromium.launch({ executablePath });
});
afterAll(() => browser?.close());

/** Opens a folder's page, and notes in `events` whatever it asks for, logs or pops up. */
async function open(folder) {
  const page = await browser.newPage({ offline: true, viewport: { width: 1280, height: 900 } });
  onTestFinished(() => page.close());
  const url = pathToFileURL(join(folder, 'report.html')).href;
  const events = [];
  page.on('request', (request) => request.url() !== url && events.push(`request: ${request.url()}`));
  page.on('console', (message) => events.push(`console: ${message.text()}`));
  page.on('pageerror', (error) => events.push(`error: ${error.message}`));
  page.on('dialog', (dialog) => events.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
  await page.goto(url);
  const texts = (selector) => page.locator(selector).allTextContents();
  return { page, events, texts, csv: (name) => csvRows(readFileSync(join(folder, `${name}.csv`), 'utf8')) };
}

async function openCase(name) {
  const folder = scratch();
  await writeReport(await CASES[name](), folder);
  return open(folder);
}

function openCommand(...args) {
  const folder = scratch();
  expect(backorder([...args, '--out', folder]).status).toBe(0);
  return open(folder);
}

/** Each number in the text must be the CSV's, rounded to the digits that are shown. */
function expectShown(text, ...values) {
  const numbers = text.replaceAll(',', '').match(/-?[\d.]+%?/g);
  expect(numbers, text).toHaveLength(values.length);
  for (const [at, number] of numbers.entries()) {
    const value = values[at] * (number.endsWith('%') ? 100 : 1);
    const decimals = /\.(\d+)/.exec(number)?.[1].length ?? 0;
    // A percentage has two significant digits.
    const unit = number.endsWith('%') ? 10 ** (Math.floor(Math.log10(value)) - 1) : 10 ** -decimals;
    expect(Math.abs(parseFloat(number) - value), `${text} for ${value}`).toBeLessThanOrEqual(0.5001 * unit);
  }
}

const CSV_COLUMNS = {
  'Cost per slot': ['cost_per_slot', 'cost_ci95'],
  'Total with servers': ['cost_with_servers_per_slot', 'cost_ci95'],
  'Above the bound': ['gap_to_bound'],
  'Visits per slot': ['visits_per_slot'],
  'Demand turned away': ['lost_share'],
  'Mean wait, slots': ['mean_wait'],
  'Longest wait, slots': ['max_wait'],
};

/** Holds every cell of a section's table to the CSV row that `rowOf` finds by the row's name and note. */
async function expectTable({ texts }, section, rowCount, rowOf) {
  const titles = await texts(`${section} thead th + th`);
  const [names, notes] = [await texts(`${section} tbody bdi`), await texts(`${section} tbody small`)];
  const cells = await texts(`${section} td`);
  expect([names.length, titles.length]).toEqual([rowCount, 5]);
  for (const [at, cell] of cells.entries()) {
    const row = rowOf(names[Math.floor(at / 5)], notes[Math.floor(at / 5)]);
    const values = CSV_COLUMNS[titles[at % 5]].map((column) => Number(row[column]));
    if (values[0] < 0) expect(cell).toMatch(/^(–|≈ 0%)$/);
    else expectShown(cell, ...values);
  }
}

test.each(Object.keys(CASES))('%s: no request, no error, and nothing clipped or overlapping', async (name) => {
  const { page, events } = await openCase(name);
  for (const width of [390, 1280]) {
    await page.setViewportSize({ width, height: 900 });
    expect(await page.evaluate(layoutFaults), `at ${width} pixels`).toEqual([]);
    expect(await page.locator('[role=img] svg:visible').count()).toBe(await page.locator('[role=img]').count());
  }
  expect(events).toEqual([]);
});

test('the check of the layout finds small, clipped and overlapping text', async () => {
  const { page } = await openCase('one rule');
  await page.addStyleTag({ content: '#costs text { font-size: 90px } td { font-size: 8px }' });
  const faults = (await page.evaluate(layoutFaults)).join('\n');
  for (const fault of ['pixels high', 'is clipped', 'overlaps']) expect(faults).toContain(fault);
});

test('the figures of a comparison equal the CSV files’', async () => {
  const opened = await openCommand('compare', example('spare-parts.yaml'), '--horizon', 3000);
  const { page, texts, csv } = opened;
  const ranked = csv('summary').sort((a, b) => a.cost_per_slot - b.cost_per_slot);
  const buffers = csv('buffers').filter(({ rule }) => rule === ranked[0].rule);
  await expectTable(opened, '#costs', 4, (name) => ranked.find(({ rule }) => rule === name));
  await expectTable(opened, '#breakdown', 12, (name) => buffers.find(({ buffer }) => buffer === name));
  expectShown((await texts('#costs .legend li'))[0], ranked[0].lower_bound);

  const costs = await texts('#costs .wide text:has-text("±")');
  const excesses = await texts('#differences .wide text:has-text("±")');
  const ends = (await page.getAttribute('#timeline [role=img]', 'aria-label')).match(/[\d,.]+ ± [\d,.]*\d/g).reverse();
  for (const [at, row] of ranked.entries()) {
    expectShown(costs[at], row.cost_per_slot, row.cost_ci95);
    if (at > 0) expectShown(excesses[at - 1], row.excess_per_slot, row.excess_ci95);
    const end = csv('timeline').findLast(({ rule }) => rule === row.rule);
    expectShown(ends[at], end.cumulative_cost, end.cumulative_cost_ci95);
  }

  // The bars and the bound's line stand where the axis says.
  const numbers = (selector, read) => page.locator(`#costs .wide ${selector}`).evaluateAll(read);
  const ticks = await numbers('[aria-label="x-axis tick"] path', (all) => all.map((tick) => tick.getCTM().e));
  const lastTick = Number((await texts('#costs .wide [aria-label="x-axis tick label"] text')).at(-1));
  const drawn = await numbers(':is(rect, [stroke-dasharray] line)', (all) =>
    all.map((mark) => mark.getBBox()).map(({ x, width }) => x + width),
  );
  for (const [at, value] of [...ranked.map((row) => row.cost_per_slot), ranked[0].lower_bound].entries())
    expect(Math.abs(drawn[at] - ticks[0] - ((ticks.at(-1) - ticks[0]) * value) / lastTick)).toBeLessThan(1);
});

test('the figures of a sweep equal summary.csv’s', async () => {
  const flags = ['--vary', 'servers=1..5', '--server-cost', 12, '--horizon', 1000];
  const opened = await openCommand('sweep', example('spare-parts.yaml'), ...flags);
  const summary = opened.csv('summary');
  await expectTable(opened, '#points', 5, (name, note) =>
    summary.find(({ servers, rule }) => name === `servers = ${servers}` && note.startsWith(rule)),
  );
  const [least] = summary.sort((a, b) => a.cost_with_servers_per_slot - b.cost_with_servers_per_slot);
  expect(await opened.texts('#points th:has(mark) bdi')).toEqual([`servers = ${least.servers}`]);
});

test('hostile names of the model, its buffers and its rules stay text', async () => {
  const { page, texts, events } = await openCase('hostile names');
  expect(await page.title()).toBe(`${SHOWN_NAMES[0]}: Comparison of 7 dispatch rules`);
  expect(await texts('h1')).toEqual([SHOWN_NAMES[0]]);
  expect(await texts('#inputs tbody bdi')).toEqual(SHOWN_NAMES);
  expect((await texts('#costs tbody bdi')).sort()).toEqual(SHOWN_NAMES.slice(0, 7).sort());
  expect(await texts('#breakdown .wide text')).toEqual(expect.arrayContaining(SHOWN_NAMES.slice(2)));
  expect(await page.getAttribute('#costs [role=img]', 'aria-label')).toContain(SHOWN_NAMES[1]);
  expect(await page.locator('script, img, [onerror]').count()).toBe(0);
  expect(events).toEqual([]);
});

test('on paper the charts are the wide ones, and the whole takes a few pages', async () => {
  const { page } = await openCase('spare parts');
  await page.setViewportSize({ width: 673, height: 900 });
  await page.emulateMedia({ media: 'print' });
  expect(await page.locator('.narrow:visible').count()).toBe(0);
  const pages = (await page.pdf({ format: 'A4' })).toString('latin1').match(/\/Type \/Page\b/g);
  expect(pages.length).toBeLessThanOrEqual(7);
});

test.each([
  [[]],
  [['--due-within', 3, '--target', '90%', '--visibility', 'always']],
  [['--server-cost', 2, '--servers', 'mon-fri:3', '--price', 'none']],
  [['--clear-limit', 4]],
])('the page of plan %j asks for nothing, fits a phone and prints', async (flags) => {
  const { page, events, texts, csv } = await openCommand('plan', example('orders.csv'), ...flags);
  const { servers } = csv('summary').find(({ recommended }) => recommended === 'true');
  expect((await texts('section, header')).join(' ').slice(0, 900)).toContain(`${servers} people`);
  for (const width of [390, 1280]) {
    await page.setViewportSize({ width, height: 900 });
    expect(await page.evaluate(layoutFaults), `at ${width} pixels`).toEqual([]);
  }
  expect((await page.pdf()).length).toBeGreaterThan(10_000);
  expect(events).toEqual([]);
});
