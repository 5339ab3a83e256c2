import { unzipSync, zipSync } from 'fflate';
import { InputError } from './input-error.js';
import { grouped } from './wording.js';

const MOST_UNPACKED_BYTES = 250e6;
const MOST_CELLS = 30e6;
const SHEET = /^xl\/worksheets\/[^/]+\.xml$/;

/**
 * Checks a workbook's size, and rewrites what read-excel-file would lose: it takes an error cell for an empty one, an
 * ISO date for local time and `date1904="true"` for false, and drops the zeros of a code formatted as `00000`.
 */
export function prepareWorkbook(zip: Buffer, file: string): { archive: Buffer; hidden: boolean[] } {
  const tooLarge = (what: string): InputError => new InputError(`${what}. Save the sheet as CSV.`, { file });
  let unpacked = 0;
  const parts: Record<string, Uint8Array> = unzipSync(zip, {
    filter: ({ name, originalSize }) => {
      if (!/^xl\/.*\.(xml|rels)$/.test(name) || /^xl\/(pivotCache|calcChain)/.test(name)) return false;
      if ((unpacked += originalSize) <= MOST_UNPACKED_BYTES) return true;
      throw tooLarge(`unpacks to more than the limit of ${MOST_UNPACKED_BYTES / 1e6} MB`);
    },
  });
  // As latin1, the bytes of any text come back unchanged.
  const read = (name: string): string => Buffer.from(parts[name] ?? []).toString('latin1');
  const write = (name: string, xml: string): unknown => (parts[name] = Buffer.from(xml, 'latin1'));

  const book = read('xl/workbook.xml');
  if (book === '') {
    throw new InputError('is a zip archive, but not an .xlsx workbook. Unpack it, or save it as .xlsx or CSV.', {
      file,
    });
  }
  write('xl/workbook.xml', book.replace('date1904="true"', 'date1904="1"'));

  const digitsByStyle = paddedStyles(read('xl/styles.xml'));
  let cells = 0;
  for (const name of Object.keys(parts).filter((part) => SHEET.test(part))) {
    const xml = read(name);
    if ((cells += extent(xml)) > MOST_CELLS) {
      throw tooLarge(`spans more than the limit of ${grouped(MOST_CELLS)} cells`);
    }
    write(name, withZeros(xml, digitsByStyle).replace(/(<(?:\w+:)?c\s[^<>]*\bt=")[ed]"/g, '$1str"'));
  }
  const hidden = tags(book, 'sheet').map((tag) => /hidden/i.test(attribute(tag, 'state')));
  return { archive: Buffer.from(zipSync(parts, { level: 0 })), hidden };
}

/** The cells from A1 to the last row and column with a value, all of which the reader will allocate. */
function extent(xml: string): number {
  let [rows, columns] = [0, 0];
  for (const [, letters, row] of xml.matchAll(/\sr="([A-Z]*)(\d+)"[^<>]*(?<!\/)>/g)) {
    rows = Math.max(rows, Number(row));
    if (letters === '') continue;
    let column = 0;
    for (const letter of letters) column = column * 26 + letter.charCodeAt(0) - 64;
    columns = Math.max(columns, column);
  }
  return rows * Math.max(columns, 1);
}

/** For each cell style, the number of digits to which it pads with zeros. */
function paddedStyles(styles: string): number[] {
  const digits = new Map<string, number>();
  for (const tag of tags(styles, 'numFmt')) {
    const code = attribute(tag, 'formatCode');
    if (/^0{2,30}$/.test(code)) digits.set(attribute(tag, 'numFmtId'), code.length);
  }
  const cellStyles = styles.split(/<\/?(?:\w+:)?cellXfs\b/)[1] ?? '';
  return tags(cellStyles, 'xf').map((tag) => digits.get(attribute(tag, 'numFmtId')) ?? 0);
}

function withZeros(xml: string, digitsByStyle: readonly number[]): string {
  if (!digitsByStyle.some(Boolean)) return xml;
  return xml.replace(/(<c\s[^<>]*)><v>(\d+)</g, (cell, tag: string, value: string) => {
    const digits = digitsByStyle[Number(attribute(tag, 's'))];
    if (!digits || !['', 'n'].includes(attribute(tag, 't'))) return cell;
    return `${tag.replace(' t="n"', '')} t="str"><v>${value.padStart(digits, '0')}<`;
  });
}

function tags(xml: string, name: string): string[] {
  return xml.match(new RegExp(`<(?:\\w+:)?${name}\\s[^<>]*>`, 'g')) ?? [];
}

function attribute(tag: string, name: string): string {
  return new RegExp(`\\s${name}="([^"]*)"`).exec(tag)?.[1] ?? '';
}
