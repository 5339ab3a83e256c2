import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { openTable } from '../../src/input/table.js';
import { refusal, saved, STYLE, workbook, workbookParts, zipped } from './files.js';

async function read(file, options = {}) {
  const notices = [];
  const { table } = await openTable(file, { ...options, notice: (message) => notices.push(message) }, () => ({}));
  const cells = [];
  for await (const batch of table.batches()) for (const row of batch) cells.push(row.cells);
  return { cells, notices };
}

const CELLS = [
  ['name', 'note'],
  ['Crème', '5 € – “fresh”'],
];
const TEXT = CELLS.map((cells) => `${cells.join(',')}\n`).join('');

describe('text', () => {
  test.each([
    ['UTF-8', TEXT],
    ['a byte-order mark', `\ufeff${TEXT}`],
    ['UTF-16LE', iconv.encode(TEXT, 'utf-16le', { addBOM: true })],
    ['UTF-16BE', iconv.encode(TEXT, 'utf-16be', { addBOM: true })],
    ['UTF-16 with no mark', iconv.encode(TEXT, 'utf-16le')],
    ['gzip', gzipSync(TEXT)],
    ['JSON Lines', `${JSON.stringify({ name: CELLS[1][0], note: CELLS[1][1] })}\r\n`],
    ['semicolons', TEXT.replaceAll(',', ';')],
    ['tabs', TEXT.replaceAll(',', '\t')],
    ['bars', TEXT.replaceAll(',', '|')],
    ['a sep= line', `sep=^\r\n${TEXT.replaceAll(',', '^')}`],
    ['old Mac line ends', TEXT.replaceAll('\n', '\r')],
    ['empty rows and padding', `\n${TEXT.replaceAll(',', ' , ')}  \n,\n`],
  ])('reads %s with no notice', async (_, content) => {
    expect(await read(saved(content))).toEqual({ cells: CELLS, notices: [] });
  });

  test('falls back on windows-1252, and says so once', async () => {
    const { cells, notices } = await read(saved(iconv.encode(TEXT, 'windows-1252')));
    expect(cells).toEqual(CELLS);
    expect(notices).toEqual([expect.stringMatching(/read as windows-1252.*--encoding/)]);
  });

  test('finds windows-1252 that starts far into the file', async () => {
    const { cells } = await read(saved(iconv.encode(`${'a,b\n'.repeat(50_000)}é,€\n`, 'windows-1252')));
    expect(cells.at(-1)).toEqual(['é', '€']);
  });

  test('keeps a letter whole across chunks', async () => {
    const { cells, notices } = await read(saved('€€€,b\n'.repeat(40_000)));
    expect(new Set(cells.map(String))).toEqual(new Set(['€€€,b']));
    expect(notices).toEqual([]);
  });

  test('takes another encoding by name', async () => {
    const file = saved(iconv.encode('имя,цена\n', 'windows-1251'));
    expect(await read(file, { encoding: 'windows-1251' })).toEqual({ cells: [['имя', 'цена']], notices: [] });
    expect(await refusal(read(file, { encoding: 'runes' }))).toMatch('--encoding "runes" is not a known encoding');
  });

  test.each([
    ['', 'is empty'],
    [gzipSync(TEXT).subarray(0, 20), 'gzip, but is cut short'],
    [Buffer.from('1f8b0800000000000003ffffffff', 'hex'), 'gzip, but is damaged'],
    ['{"a": 1}\n{"a":\n', ':2: this line is not a whole JSON object'],
    [Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'old .xls workbook'],
    [Buffer.from(Array.from({ length: 999 }, (_, i) => i % 31)), 'is not a text file'],
    ['<html><table>', 'HTML, XML or JSON'],
    [zipped({ 'a.txt': 'a' }), 'not an .xlsx workbook'],
    [zipped(workbookParts({ A: CELLS })).subarray(0, 300), 'damaged workbook'],
    ['a'.repeat(4_200_000), 'longer than the limit of 4,000,000 characters'],
  ])('names what is wrong with a file that is no table (%#)', async (content, cause) => {
    expect(await refusal(read(saved(content)))).toMatch(cause);
  });
});

describe('workbooks', () => {
  test('keep dates, padded codes, shares and errors as the sheet shows them', async () => {
    const row = [
      { style: STYLE.date, value: 45356 },
      { style: STYLE.dateTime, value: 45356.75 },
      { style: STYLE.dateTime, value: 0.5 },
      { style: STYLE.fiveDigits, value: '412.0' },
      { style: STYLE.percent, value: 0.30000000000000004 },
      { type: 'e', value: '#REF!' },
      { type: 'd', value: '2024-03-05T23:00:00' },
      ' padded ',
    ];
    expect((await read(workbook({ A: [row] }))).cells).toEqual([
      ['2024-03-05', '2024-03-05T18:00:00', '12:00:00', '00412', 0.3, '#REF!', '2024-03-05T23:00:00', 'padded'],
    ]);
  });

  test('give shared strings, runs and the values of formulas, and pass over a chart', async () => {
    const parts = workbookParts({
      A: '<x:row><x:c t="s"><x:v>1</x:v></x:c><x:c/><x:c><x:f>1+1</x:f><x:v>2</x:v></x:c></x:row>',
      Chart: [],
    });
    const texts =
      '<sst><si><t>a</t></si><si><r><t>R&amp;D </t></r><r><t>&#128512;_x000A_é</t></r><rPh><t>no</t></rPh></si></sst>';
    const links = parts['xl/_rels/workbook.xml.rels']
      .replace('worksheet" Target="worksheets/sheet1', 'chartsheet" Target="chartsheets/sheet1')
      .replace('</', '<Relationship Id="u" Type="/sharedStrings" Target="/xl/texts.xml"/></');
    const file = saved(zipped({ ...parts, 'xl/texts.xml': texts, 'xl/_rels/workbook.xml.rels': links }));
    expect((await read(file)).cells).toEqual([['R&D 😀\né', '', 2]]);
  });

  test.each([
    ['[$-409]mmm\\-yy;@', '2024-03-05'],
    ['dd/mm/yyyy hh:mm:ss.000', '2024-03-05'],
    ['#,##0 &quot;days&quot;', 45356],
    ['[Red]0.00\\ \\m', 45356],
    ['General', 45356],
  ])('take a number in the format %s for %s', async (code, cell) => {
    const parts = workbookParts({ A: [[{ style: STYLE.fiveDigits, value: 45356 }]] });
    const styles = parts['xl/styles.xml'].replace('00000', () => code);
    expect((await read(saved(zipped({ ...parts, 'xl/styles.xml': styles })))).cells).toEqual([[cell]]);
  });

  test('count from 1904 where they say so', async () => {
    const file = workbook({ A: [[{ style: STYLE.date, value: 45356 - 1462 }]] }, { date1904: true });
    expect((await read(file)).cells).toEqual([['2024-03-05']]);
  });

  test('with two sheets that would do need --sheet, by name or number', async () => {
    const file = workbook({ North: [['n']], South: [['s']] });
    expect(await refusal(read(file))).toMatch('"North" and "South" all hold such data. Choose with --sheet.');
    expect((await read(file, { sheet: 'south' })).cells).toEqual([['s']]);
    expect((await read(file, { sheet: 2 })).cells).toEqual([['s']]);
    expect(await refusal(read(file, { sheet: 'East' }))).toMatch('Give --sheet "North" or "South"');
  });

  test('pass over hidden and empty sheets', async () => {
    const file = workbook({ Old: [['o']], Blank: [], New: [['n']] }, { hidden: ['Old'] });
    expect((await read(file)).cells).toEqual([['n']]);
  });

  test('are not made large by formatting alone', async () => {
    const xml = '<row r="1"><c r="A1"><v>1</v></c><c r="XFD1" s="1"/></row><row r="999999999" s="1"/>';
    expect((await read(workbook({ A: xml }))).cells).toEqual([[1]]);
  });
});
