// A worksheet's cells, as the sheet shows them. The format is ECMA-376's SpreadsheetML.
import { pause } from '../pause.js';
import type { Cell, Row } from '../row.js';
import { TABLE_LIMITS } from '../table-limits.js';
import { grouped } from '../../text/wording.js';
import { damaged, unescaped, type Archive, type XmlListener } from './archive.js';

/** What a number format does to a cell's meaning: it is a date, or a code padded with zeros to so many digits. */
type Style = 'date' | number | undefined;

/** What all sheets of a workbook share. */
interface Book {
  readonly texts: readonly string[];
  readonly styles: readonly Style[];
  readonly from1904: boolean;
}

const MOST_COLUMNS = 16_384;
// The built-in formats of dates and times, those of East Asian locales included.
const DATE_FORMAT_IDS = /^(1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8])$/;

export async function sharedTexts(archive: Archive, part: string | undefined): Promise<string[]> {
  const texts: string[] = [];
  const value = new Value();
  await archive.read(part, {
    open: (tag) => value.open(tag),
    text: (text) => value.text(text),
    close: (tag) => (tag === 'si' ? texts.push(value.take()) : value.close(tag)),
  });
  return texts;
}

export async function stylesOf(archive: Archive, part: string | undefined): Promise<Style[]> {
  const codes = new Map<string | undefined, Style>();
  const styles: Style[] = [];
  let section = '';
  await archive.read(part, {
    open(tag, attributes) {
      if (/^(numFmts|cellXfs|cellStyleXfs|dxfs)$/.test(tag)) section = tag;
      const { numFmtId = '', formatCode = '' } = attributes();
      if (section === 'numFmts' && tag === 'numFmt') codes.set(numFmtId, styleOf(unescaped(formatCode)));
      if (section !== 'cellXfs' || tag !== 'xf') return;
      styles.push(codes.has(numFmtId) || !DATE_FORMAT_IDS.test(numFmtId) ? codes.get(numFmtId) : 'date');
    },
  });
  return styles;
}

export async function* sheetRows(archive: Archive, part: string, book: Book): AsyncGenerator<Row[]> {
  const rows: Row[] = [];
  const value = new Value();
  let cells: Cell[] = [];
  let cell: Readonly<Record<string, string | undefined>> = {};
  let [line, column, spanned] = [0, 0, 0];

  const listener: XmlListener = {
    open(tag, attributes) {
      if (tag === 'row') [cells, line, column] = [[], Number(attributes().r) || line + 1, 0];
      else if (tag !== 'c') value.open(tag);
      else {
        cell = attributes();
        column = cell.r ? columnOf(cell.r) : column + 1;
        if (!(column >= 1 && column <= MOST_COLUMNS)) throw damaged(archive.file);
      }
    },
    text: (text) => value.text(text),
    close(tag) {
      if (tag === 'c') {
        const content = cellOf(value.take(), cell.t, book.styles[Number(cell.s)], book);
        if (content === undefined) throw damaged(archive.file);
        if (content === '') return;
        while (cells.length < column) cells.push('');
        cells[column - 1] = content;
      } else if (tag === 'row' && cells.length > 0) {
        rows.push({ line, cells });
        spanned += cells.length;
        if (spanned <= TABLE_LIMITS.workbookCells) return;
        throw archive.tooLarge(`spans more than the limit of ${grouped(TABLE_LIMITS.workbookCells)} cells`);
      } else value.close(tag);
    },
  };
  const pieces = archive.stream(part, listener);
  while (!(await pieces.next()).done) {
    if (rows.length > 0) yield rows.splice(0);
    await pause();
  }
}

/** Gathers the text of a cell or a shared string: its value and its runs, but not its formula or its phonetic guide. */
class Value {
  private gathered = '';
  private isWanted = false;
  private isPhonetic = false;

  open(tag: string): void {
    if (tag === 'rPh') this.isPhonetic = true;
    this.isWanted = tag === 'v' || (tag === 't' && !this.isPhonetic);
  }

  close(tag: string): void {
    if (tag === 'rPh') this.isPhonetic = false;
    this.isWanted = false;
  }

  text(text: string): void {
    if (this.isWanted) this.gathered += text;
  }

  take(): string {
    const text = this.gathered.replace(/_x([\dA-F]{4})_/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
    this.gathered = '';
    return text.trim();
  }
}

function styleOf(code: string): Style {
  if (/^0{2,30}$/.test(code)) return code.length;
  // Letters in quotes, in brackets or after an escape are only shown. Excel allows a format 255 characters.
  const bare = code.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
  return /[dmyh]/i.test(bare) && !/[#?]|(?<![.,0])0/.test(bare) ? 'date' : undefined;
}

function columnOf(address: string): number {
  let column = 0;
  for (let at = 0; address[at] >= 'A'; at++) column = 26 * column + address.charCodeAt(at) - 64;
  return column;
}

/** Undefined where it points to a shared string that is not there. */
function cellOf(text: string, type = 'n', style: Style, { texts, from1904 }: Book): Cell | undefined {
  if (text === '') return '';
  if (type === 's') return texts[Number(text)];
  if (type === 'b') return String(text === '1');
  const number = Number(text);
  if (type !== 'n' || !Number.isFinite(number)) return text;
  if (style === 'date' && number >= 0 && number < 3e6) {
    // A cell's date has no zone. Its time may be a hair short of the second, and below 1 there is only a time.
    const seconds = Math.round((number - (from1904 ? 24_107 : 25_569)) * 86_400);
    const moment = new Date(1000 * seconds).toISOString();
    return number < 1 ? moment.slice(11, 19) : moment.replace(/(T00:00:00)?\.000Z$/, '');
  }
  if (typeof style === 'number' && Number.isSafeInteger(number) && number >= 0)
    return String(number).padStart(style, '0');
  // A spreadsheet shows 15 digits; the rest is the noise of its arithmetic.
  return Number.isInteger(number) ? number : Number(number.toPrecision(15));
}
