// A worksheet's cells, as the sheet shows them. The format is ECMA-376's SpreadsheetML.
import { pause } from '../pause.js';
import type { Cell, CellFormat, Row } from '../row.js';
import { TABLE_LIMITS } from '../table-limits.js';
import { warning } from '../../text/warning.js';
import { counted, grouped, printable } from '../../text/wording.js';
import { damaged, type Archive, type XmlListener } from './archive.js';
import { columnOf, mergeFiller, type Merges } from './merges.js';
import type { Style } from './styles.js';

/** What all sheets of a workbook share. */
interface Book {
  readonly texts: readonly string[];
  readonly styles: readonly Style[];
  readonly from1904: boolean;
}

const MOST_COLUMNS = 16_384;
const MERGED: CellFormat = { isMerged: true };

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

/** After the last row, warns of what the sheet holds but does not show, or shows but does not hold. */
export async function* sheetRows(
  archive: Archive,
  { part, merges }: { part: string; merges: Merges },
  book: Book,
  notice: (message: string) => void,
): AsyncGenerator<Row[]> {
  const rows: Row[] = [];
  const value = new Value();
  const fillMerged = mergeFiller(merges);
  const [hidden, unsaved] = [0, 0].map(() => ({ count: 0, line: 0 }));
  let cells: Cell[] = [];
  let formats: Record<number, CellFormat> | undefined;
  let cell: Readonly<Record<string, string | undefined>> = {};
  let [line, column, spanned, isHidden, isFormula] = [0, 0, 0, false, false];

  const endCell = (): void => {
    const style = book.styles[Number(cell.s)] as Style | undefined;
    const content = cellOf(value.take(), cell.t, style, book);
    if (content === undefined) throw damaged(archive.file);
    // A formula whose value is empty text says so by its type.
    if (content === '' && isFormula && cell.t !== 'str' && unsaved.count++ === 0) unsaved.line = line;
    if (content === '') return;
    while (cells.length < column) cells.push('');
    cells[column - 1] = content;
    if (style?.format) (formats ??= {})[column - 1] = style.format;
  };
  const endRow = (): void => {
    for (const merged of fillMerged(line, cells)) (formats ??= {})[merged] = MERGED;
    rows.push(formats ? { line, cells, formats } : { line, cells });
    if (isHidden && hidden.count++ === 0) hidden.line = line;
    spanned += cells.length;
    if (spanned <= TABLE_LIMITS.workbookCells) return;
    throw archive.tooLarge(`spans more than the limit of ${grouped(TABLE_LIMITS.workbookCells)} cells`);
  };
  const listener: XmlListener = {
    open(tag, attributes) {
      if (tag === 'row') {
        const { r, hidden: state } = attributes();
        [cells, formats, line, column] = [[], undefined, Number(r) || line + 1, 0];
        isHidden = state === '1' || state === 'true';
      } else if (tag === 'c') {
        [cell, isFormula] = [attributes(), false];
        column = cell.r ? columnOf(cell.r) : column + 1;
        if (!(column >= 1 && column <= MOST_COLUMNS)) throw damaged(archive.file);
      } else {
        isFormula ||= tag === 'f';
        value.open(tag);
      }
    },
    text: (text) => value.text(text),
    close(tag) {
      if (tag === 'c') endCell();
      else if (tag === 'row' && cells.length > 0) endRow();
      else value.close(tag);
    },
  };
  const pieces = archive.stream(part, listener);
  while (!(await pieces.next()).done) {
    if (rows.length > 0) yield rows.splice(0);
    await pause();
  }

  const warn = (found: { count: number; line: number }, noun: string, rest: string): void => {
    const first = `${found.count > 1 ? 'the first is ' : ''}on line ${grouped(found.line)}`;
    if (found.count > 0)
      notice(warning(`${printable(archive.file)} has ${counted(found.count, noun)} (${first})${rest}`));
  };
  warn(
    hidden,
    'hidden row',
    '. Hidden rows count like the others. To leave them out, delete them, or in a log give --where.',
  );
  warn(
    unsaved,
    'formula',
    ' with no saved value, read as empty. Open the workbook in a spreadsheet, and save it again.',
  );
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

/** Undefined where it points to a shared string that is not there. */
function cellOf(text: string, type = 'n', style: Style | undefined, { texts, from1904 }: Book): Cell | undefined {
  if (text === '') return '';
  if (type === 's') return texts[Number(text)];
  if (type === 'b') return String(text === '1');
  const number = Number(text);
  if (type !== 'n' || !Number.isFinite(number)) return text;
  if (style?.isDate && number >= 0 && number < 3e6) {
    // A cell's date has no zone. Its time may be a hair short of the second, and below 1 there is only a time.
    const seconds = Math.round((number - (from1904 ? 24_107 : 25_569)) * 86_400);
    const moment = new Date(1000 * seconds).toISOString();
    return number < 1 ? moment.slice(11, 19) : moment.replace(/(T00:00:00)?\.000Z$/, '');
  }
  if (style?.code && Number.isSafeInteger(number) && number >= 0) return style.code(number).trim();
  // A spreadsheet shows 15 digits; the rest is the noise of its arithmetic.
  return Number.isInteger(number) ? number : Number(number.toPrecision(15));
}
