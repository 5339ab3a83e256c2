// What a workbook's number formats do to the meaning of a cell.
import { format, getFormatDateInfo, isPercentFormat, isValidFormat, tokenize } from 'numfmt';
import { currencyIn } from '../numbers.js';
import type { CellFormat } from '../row.js';
import { unescaped, type Archive } from './archive.js';

export interface Style {
  readonly isDate?: boolean;
  /** A whole number as the code that it is shown as, such as `001-203`. */
  readonly code?: (number: number) => string;
  readonly format?: CellFormat;
}

// The built-in formats of dates and times, those of East Asian locales included.
const DATE_FORMAT_IDS = /^(1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8])$/;
const BUILT_IN = new Map(Object.entries({ 9: '0%', 10: '0.00%', 17: 'mmm-yy' }));
// Excel allows a format 255 characters.
const LONGEST_FORMAT = 255;
const DIGITS: Record<string, string> = { ZERO: '0', HASH: '#' };
const LITERALS = ['STRING', 'ESCAPED', 'CHAR', 'MINUS', 'SPACE', 'PAREN', 'SLASH'];

/** By the number that a cell gives as its style. */
export async function stylesOf(archive: Archive, part: string | undefined): Promise<Style[]> {
  const byId = new Map([...BUILT_IN].map(([id, code]) => [id, styleOf(code)]));
  const styles: Style[] = [];
  let section = '';
  await archive.read(part, {
    open(tag, attributes) {
      if (/^(numFmts|cellXfs|cellStyleXfs|dxfs)$/.test(tag)) section = tag;
      const { numFmtId = '', formatCode = '' } = attributes();
      if (section === 'numFmts' && tag === 'numFmt')
        byId.set(numFmtId, styleOf(unescaped(formatCode).slice(0, LONGEST_FORMAT)));
      if (section === 'cellXfs' && tag === 'xf')
        styles.push(byId.get(numFmtId) ?? { isDate: DATE_FORMAT_IDS.test(numFmtId) });
    },
  });
  return styles;
}

function styleOf(code: string): Style {
  if (/^0{2,30}$/.test(code)) return { code: (number) => String(number).padStart(code.length, '0') };
  // Some programs save a date's format in their own language, as TT.MM.JJJJ, which numfmt refuses.
  const bare = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
  const isDate = /[dmyh]/i.test(bare) && !/[#?]|(?<![.,0])0/.test(bare);
  if (!isValidFormat(code)) return { isDate };
  if (isDate) {
    const { year, month, day, hours } = getFormatDateInfo(code);
    return year && month && !day && !hours ? { isDate, format: { isMonth: true } } : { isDate };
  }
  if (isPercentFormat(code)) return { format: { isPercent: true } };
  const currency = currencyIn(format(code, 1, { throws: false }));
  if (currency) return { format: { currency } };
  return isCode(code) ? { code: (number) => format(code, number, { throws: false }) } : {};
}

/** `000-000` and `"P-"0` dress a number as a code. `0 "kg"` and `# ##0` leave it an amount. */
function isCode(code: string): boolean {
  const shape = tokenize(code)
    .map(({ type, value }) => DIGITS[type] ?? (LITERALS.includes(type) ? String(value).replace(/[^ _-]/g, 'x') : '!'))
    .join('');
  if (shape.includes('!') || !/[0#]/.test(shape)) return false;
  return /[0#] ?[x_-]+ ?[0#]|x[_-][0#]|x ?00|^0[0 ]{4,}$|000[_-]x/.test(shape);
}
