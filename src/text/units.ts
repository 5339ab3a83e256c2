// Money and time in the words of a model's labels, where it has them.
import { figure, withMargin } from './figures.js';
import { counted, printable } from './wording.js';

const SYMBOLS: Record<string, string> = { EUR: '€', USD: '$', GBP: '£', JPY: '¥', INR: '₹' };
/** Only calendar periods: how many hours or shifts a year has is the user's to know. */
const SLOTS_A_YEAR: Record<string, number> = { day: 365.25, week: 365.25 / 7, month: 12, quarter: 4 };

export interface Units {
  /** `day`, or else `slot`. */
  readonly slot: string;
  /** `days`, `slots of 15 minutes` */
  readonly plural: string;
  /** `a day`, `an hour`, `per 15 minutes` */
  readonly perSlot: string;
  readonly slotsAYear?: number;
  /** `3 days` */
  slots(count: number): string;
  /** A figure that is already written, with the currency. */
  labelled(digits: string): string;
  /** `€12.5 ± 0.3`, `12.5 CHF`, or the bare figure. */
  readonly money: (value: number, margin?: number | null) => string;
  /** To this many significant digits: `€4,300`, and `€5.50` as money is written. */
  readonly roughMoney: (value: number, digits?: number) => string;
}

export function unitsOf(labels: { readonly slot?: string; readonly currency?: string }): Units {
  const given = printable(labels.slot?.trim() ?? 'slot');
  const slot = /^(hour|day|week|month|quarter|shift)s?$/i.exec(given)?.[1].toLowerCase() ?? given;
  const isNoun = /^[a-z]*[^s]$/.test(slot) && !/^\d/.test(slot);
  const currency = printable(labels.currency?.trim() ?? '');
  const symbol = /^\p{Sc}$/u.test(currency) ? currency : Object.hasOwn(SYMBOLS, currency) && SYMBOLS[currency];
  const labelled = (digits: string): string =>
    symbol ? digits.replace(/^-?/, (sign) => sign + symbol) : `${digits} ${currency}`.trim();
  return {
    slot,
    plural: isNoun ? `${slot}s` : `slots of ${slot}`,
    perSlot: isNoun ? `${/^(hour|[aeio])/.test(slot) ? 'an' : 'a'} ${slot}` : `per ${slot}`,
    slotsAYear: Object.hasOwn(SLOTS_A_YEAR, slot) ? SLOTS_A_YEAR[slot] : undefined,
    slots: (count) => (isNoun ? counted(count, slot) : `${counted(count, 'slot')} of ${slot}`),
    labelled,
    money: (value, margin = null) => labelled(withMargin(value, margin)),
    roughMoney(value, digits = 2) {
      const rough = figure(Number(value.toPrecision(digits)), digits);
      return labelled(currency ? rough.replace(/\.\d$/, '$&0') : rough);
    },
  };
}
