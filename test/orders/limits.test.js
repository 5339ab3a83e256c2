// Input past a limit is refused by a process that has too little memory, and too little time, to take it in.
import { execFile } from 'node:child_process';
import { truncateSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { saved, workbook, workbookParts, zipped } from '../input/files.js';

const READERS = { fit: '../../dist/orders/fit.js', loadModel: '../../dist/model/load.js' };

async function refusalUnderCaps(reader, file, megabytes = 64) {
  const script = `
    const { ${reader}: read } = await import(${JSON.stringify(new URL(READERS[reader], import.meta.url))});
    await read(process.argv[1], { servers: 1 }).catch((error) => console.log(error.name, error.message));`;
  const flags = [`--max-old-space-size=${megabytes}`, '--input-type=module', '--eval', script, file];
  const { stdout } = await promisify(execFile)(process.execPath, flags, { timeout: 60_000 });
  expect(stdout).toMatch(/^InputError/);
  return stdout;
}

function sparse(start, bytes) {
  const file = saved(start);
  truncateSync(file, bytes);
  return file;
}

/** A workbook whose sheet is 600 kB of empty rows, and which says that it is `declared` bytes. */
function declaring(declared) {
  const zip = zipped(workbookParts({ A: '<row/>'.repeat(1e5) }));
  const lastEntry = zip.lastIndexOf('PK\x01\x02');
  zip.writeUInt32LE(declared, lastEntry + 24);
  return saved(zip);
}

function farCells(column) {
  const text = (value) => `<c t="str"><v>${value}</v></c>`;
  const row = `<row>${text('2024-01-01')}${text('a')}<c r="${column}2"><v>1</v></c></row>`;
  return workbook({ A: `<row>${text('date')}${text('item')}</row>${row.repeat(1e5)}` });
}

function sharingOneSheet() {
  const parts = workbookParts({ A: [['a']] });
  const book = parts['xl/workbook.xml'].replace(/<sheet .*?>/, (sheet) => sheet.repeat(10_000));
  return saved(zipped({ ...parts, 'xl/workbook.xml': book }));
}

test.each([
  ['a date in the year 9999', () => saved('date,item\n2024-01-01,a\n9999-12-31,a\n'), /:3: .*limit of 100 years/],
  ['a file of 21 GB', () => sparse('date,item\n', 21e9), 'limit of 20,000 MB'],
  ['a line with no end', () => sparse('date,item\n2024-01-01,a\n'.repeat(9000), 1e9), 'limit of 4,000,000 characters'],
  ['a quote with no end', () => saved(`date,item\n"${'2024-01-01,a\n'.repeat(4e5)}`), ':2: a quote opens a cell'],
  ['a workbook of 200 MB', () => sparse('PK\x03\x04', 200e6), 'limit of 100 MB'],
  ['a workbook that unpacks to 4 GB', () => declaring(4e9), 'limit of 1,000 MB'],
  ['a workbook that hides its size', () => declaring(1000), 'damaged workbook'],
  ['a workbook with a cell of 4 MB', () => workbook({ A: [['a'.repeat(4e6)]] }), 'damaged workbook'],
  ['a workbook with a cell past the last column', () => farCells('ZZZZZZ'), 'damaged workbook'],
  ['a workbook with rows that reach the last column', () => farCells('XFD'), 'limit of 100,000,000 cells', 256],
  ['a workbook that repeats a sheet', sharingOneSheet, 'limit of 200 sheets'],
])('%s', async (_, make, message, megabytes) => {
  expect(await refusalUnderCaps('fit', make(), megabytes)).toMatch(message);
});

test('a sheet of two million buffers', async () => {
  const file = saved(`name,capacity\n${'a,1\n'.repeat(2e6)}`);
  expect(await refusalUnderCaps('loadModel', file, 256)).toMatch('limit of 500,000 rows');
});

test('a log of more items than a model can hold', async () => {
  const file = saved(['date,item', ...Array.from({ length: 6e5 }, (_, item) => `2024-01-01,${item}`)]);
  expect(await refusalUnderCaps('fit', file, 384)).toMatch(':500002: this line passes the limit of 500,000 items');
});
