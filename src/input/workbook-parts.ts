import { buffer } from 'node:stream/consumers';
import { zipSync } from 'fflate';
import yauzl from 'yauzl';
import { InputError } from './input-error.js';
import { TABLE_LIMITS } from './table-limits.js';
import { grouped } from './wording.js';

const EMPTY_TAG = /<(?:\w+:)?(?:row|c)\sr="\w+"[^<>]*\/>/g;

/**
 * Checks a workbook's size, and rewrites what read-excel-file would lose: it takes an error cell for an empty one, an
 * ISO date for local time and `date1904="true"` for false, and drops the zeros of a code formatted as `00000`.
 */
export async function prepareWorkbook(zip: Buffer, file: string): Promise<{ archive: Buffer; hidden: boolean[] }> {
  const parts = await unpack(zip, file);
  // As latin1, the bytes of any text come back unchanged.
  const read = (name: string): string => parts[name]?.toString('latin1') ?? '';
  const write = (name: string, xml: string): unknown => (parts[name] = Buffer.from(xml, 'latin1'));

  const book = read('xl/workbook.xml');
  if (book === '') {
    throw new InputError('is a zip archive, but not an .xlsx workbook. Unpack it, or save it as .xlsx or CSV.', {
      file,
    });
  }
  write('xl/workbook.xml', book.replace('date1904="true"', 'date1904="1"'));
  const sheets = tags(book, 'sheet');
  const targets = tags(read('xl/_rels/workbook.xml.rels'), 'Relationship').map((tag) => attribute(tag, 'Target'));
  if (repeats(sheets.map((tag) => attribute(tag, '\\w+:id'))) || repeats(targets)) {
    throw new Error('Several sheets share one part, which would be read for each.');
  }

  const digitsByStyle = paddedStyles(read('xl/styles.xml'));
  let cells = 0;
  for (const name of Object.keys(parts).filter((part) => /<(\w+:)?sheetData\b/.test(read(part)))) {
    // Formatting alone can reach a sheet's last row.
    const xml = read(name).replace(EMPTY_TAG, '');
    cells += extent(xml);
    if (cells > TABLE_LIMITS.workbookCells) {
      throw tooLarge(`spans more than the limit of ${grouped(TABLE_LIMITS.workbookCells)} cells`, file);
    }
    write(name, withZeros(xml, digitsByStyle).replace(/(<(?:\w+:)?c\s[^<>]*\bt=")[ed]"/g, '$1str"'));
  }
  const hidden = sheets.map((tag) => /hidden/i.test(attribute(tag, 'state')));
  return { archive: Buffer.from(zipSync(parts, { level: 0 }).buffer), hidden };
}

/** yauzl stops as soon as a part outgrows the size that it declares, so the declared sizes can be trusted. */
async function unpack(zip: Buffer, file: string): Promise<Record<string, Buffer>> {
  const archive = await yauzl.fromBufferPromise(zip);
  const parts: Record<string, Buffer> = {};
  let unpacked = 0;
  for await (const entry of archive.eachEntry()) {
    const name = entry.fileName;
    if (!/^xl\/.*\.(xml|rels)$/.test(name) || /^xl\/(pivotCache|calcChain)/.test(name)) continue;
    unpacked += entry.uncompressedSize;
    if (unpacked > TABLE_LIMITS.unpackedBytes) {
      throw tooLarge(`unpacks to more than the limit of ${TABLE_LIMITS.unpackedBytes / 1e6} MB`, file);
    }
    parts[name] = await buffer(await archive.openReadStreamPromise(entry));
  }
  return parts;
}

function tooLarge(what: string, file: string): InputError {
  return new InputError(`${what}. Save the sheet as CSV.`, { file });
}

function repeats(values: readonly string[]): boolean {
  return new Set(values).size < values.length;
}

/** The cells from A1 to the last row and column, all of which the reader will allocate. A row costs as much as four. */
function extent(xml: string): number {
  let [rows, columns] = [xml.match(/<(?:\w+:)?row\b/g)?.length ?? 0, 4];
  for (const [, letters, row] of xml.matchAll(/\sr\s*=\s*["']([A-Z]{0,9})([^"']{0,20})/g)) {
    if (!/^\d+$/.test(row)) throw new Error('A cell has no proper address.');
    let column = 0;
    for (const letter of letters) column = column * 26 + letter.charCodeAt(0) - 64;
    [rows, columns] = [Math.max(rows, Number(row)), Math.max(columns, column)];
  }
  return rows * columns;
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
