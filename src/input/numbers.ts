import type { Cell } from './row.js';

export type Decimal = 'point' | 'comma';

const LONGEST_NUMBER = 60;
const PLAIN = { point: /^\d{1,15}(\.\d+)?$/, comma: /^\d{1,15}(,\d+)?$/ };
// Thousands come in threes, or in India's twos before the last three.
const WRITTEN = {
  point: /^(\d*|[1-9]\d{0,2}(?:[, '’]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i,
  comma: /^(\d*|[1-9]\d{0,2}(?:[. '’]\d{3})+)(?:,(\d*))?(?:e([+-]?\d{1,3}))?$/i,
};
const CURRENCY =
  '[A-Z]{0,2}\\p{Sc}|EUR|euros?|USD|GBP|CHF|CAD|AUD|NZD|JPY|CNY|INR|MXN|BRL|SEK|NOK|DKK|PLN|CZK|HUF|ZAR|kr\\.?|Fr\\.|Rs\\.?|zł|Kč|Ft|TRY|TL|RON|lei|RUB|руб\\.?|SGD|HKD|AED|KRW|RM|Rp\\.?|円|元|원';
const PIECES = '(?:pcs?|pieces?|pièces?|pce|ea|each|units?|unités?|unidades|uds?|stk|stück|st|x)\\.?';
const SIGN_BEFORE = new RegExp(`^([-+(]?) ?(?:${CURRENCY}) ?`, 'iu');
const CURRENCY_ALONE = new RegExp(`(?<!\\p{L})(${CURRENCY})(?!\\p{L})`, 'u');
const SIGN_AFTER = new RegExp(` ?(?:${CURRENCY}|${PIECES})([-)]?)$`, 'iu');

/** A number as people write it, such as `1.234,50 €`, `(12)` or `20%`. NaN if it is none under this decimal mark. */
export function readNumber(cell: Cell, decimal: Decimal): number {
  if (typeof cell === 'number') return Number.isFinite(cell) ? cell : NaN;
  if (cell.length > LONGEST_NUMBER) return NaN;
  if (PLAIN[decimal].test(cell)) return Number(decimal === 'comma' ? cell.replace(',', '.') : cell);

  const bare = cell
    .normalize('NFKC')
    .replace(/[−–]/g, '-')
    .replace(SIGN_BEFORE, '$1')
    .replace(SIGN_AFTER, '$1')
    .replace(/(?<=\d)[.,]--?$/, '');
  const negative = /^(?:- ?(.*)|(.*)-|\((.*)\))$/.exec(bare);
  const unsigned = negative ? (negative[1] ?? negative[2] ?? negative[3]) : bare.replace(/^\+/, '');
  const match = WRITTEN[decimal].exec(unsigned.replace(/ ?%$/, ''));
  if (!match) return NaN;
  const [, whole, fraction = '', exponent = '0'] = match;
  // Moving the point, where dividing would not, makes 7% the very same number as 0.07.
  const value = Number(
    `${whole.replace(/\D/g, '')}.${fraction}e${Number(exponent) - (unsigned.endsWith('%') ? 2 : 0)}`,
  );
  if (!Number.isFinite(value)) return NaN;
  return negative ? 0 - value : value;
}

/** Whether a cell is a number under either decimal mark. */
export function isNumber(cell: Cell): boolean {
  return !Number.isNaN(readNumber(cell, 'point')) || !Number.isNaN(readNumber(cell, 'comma'));
}

/** The currency's symbol or code that stands beside a number, as `€` does in `12,50 €`. */
export function currencyIn(cell: Cell): string | undefined {
  return typeof cell === 'string' && cell.length <= LONGEST_NUMBER ? CURRENCY_ALONE.exec(cell)?.[1] : undefined;
}
