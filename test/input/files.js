// Small files of the tests' own making, in a folder that is removed afterwards.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { afterAll, expect } from 'vitest';
import { InputError } from '../../src/input/input-error.js';

const folder = mkdtempSync(join(tmpdir(), 'backorder-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** Saves text, bytes or a list of lines, and gives the path. */
export function saved(content, name = 'table.csv') {
  const path = join(mkdtempSync(join(folder, 'file-')), name);
  writeFileSync(path, Array.isArray(content) ? `${content.join('\n')}\n` : content);
  return path;
}

/** The message of the InputError that `work` must end in, without the folder. */
export async function refusal(work) {
  const error = await work.then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(InputError);
  return error.message.replaceAll(/\S*file-\w{6}./g, '');
}

/** Cell styles of `workbook`, for `{ style, value }` cells. */
export const STYLE = { date: 1, dateTime: 2, fiveDigits: 3, percent: 4 };

/** An xlsx file's parts. A sheet is rows of cells (text, a number, or `{ style, type, value }`), or raw XML. */
export function workbookParts(sheets, { hidden = [], date1904 = false } = {}) {
  const names = Object.keys(sheets);
  const relations = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
  const listing = names.map(
    (name, i) =>
      `<sheet name="${name}" sheetId="${i + 1}" state="${hidden.includes(name) ? 'hidden' : 'visible'}" r:id="s${i}"/>`,
  );
  const targets = names.map(
    (_, i) => `<Relationship Id="s${i}" Type="${relations}/worksheet" Target="worksheets/sheet${i}.xml"/>`,
  );
  const formats = [0, 14, 22, 164, 9].map((id) => `<xf numFmtId="${id}"/>`);
  return {
    'xl/workbook.xml': `<workbook ${main} xmlns:r="${relations}"><workbookPr date1904="${date1904}"/><sheets>${listing.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${targets.join('')}<Relationship Id="t" Type="${relations}/styles" Target="styles.xml"/></Relationships>`,
    'xl/styles.xml': `<styleSheet ${main}><numFmts><numFmt numFmtId="164" formatCode="00000"/></numFmts><cellXfs>${formats.join('')}</cellXfs></styleSheet>`,
    ...Object.fromEntries(
      names.map((name, i) => [
        `xl/worksheets/sheet${i}.xml`,
        `<worksheet ${main}><sheetData>${sheetXml(sheets[name])}</sheetData></worksheet>`,
      ]),
    ),
  };
}

export function zipped(parts) {
  return Buffer.from(zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]))));
}

export function workbook(sheets, options) {
  return saved(zipped(workbookParts(sheets, options)), 'book.xlsx');
}

function sheetXml(rows) {
  if (typeof rows === 'string') return rows;
  const cellXml = (cell, address) => {
    if (cell === '') return '';
    if (typeof cell === 'string') return `<c r="${address}" t="inlineStr"><is><t>${cell}</t></is></c>`;
    const { style = 0, type = 'n', value = cell } = cell;
    return `<c r="${address}" s="${style}" t="${type}"><v>${value}</v></c>`;
  };
  const rowXml = (cells, row) => cells.map((cell, column) => cellXml(cell, String.fromCharCode(65 + column) + row));
  return rows.map((cells, above) => `<row r="${above + 1}">${rowXml(cells, above + 1).join('')}</row>`).join('');
}
