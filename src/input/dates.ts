import { DateTime, Info } from 'luxon';
import { readNumber } from './numbers.js';
import type { Cell } from './row.js';

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

/** The stretch of time that a date names: `Jan-98` is a month. */
export type Period = 'day' | 'week' | 'month' | 'quarter' | 'year';

/** A date as it is written. Offsets and zones are not applied. */
export interface Moment {
  /** The period's first day, counted from 1 January 1970. */
  readonly day: number;
  readonly period: Period;
  readonly hour?: number;
  /** For `Jan 15`, which is read as January 2015. */
  readonly mayLackYear?: boolean;
}

/** A date's parts. In `shape`, Y is a year in full, n a short number, M a month's name, W and Q a week and a quarter. */
interface Parts {
  readonly shape: string;
  readonly values: readonly number[];
}

const DAY_MS = 86_400_000;
const LONGEST_DATE = 100;
// Spreadsheets count days from 30 December 1899. Outside 1954 to 2119, a number is more likely something else.
const SERIAL = { of1970: 25_569, least: 20_000, most: 80_000 };

const CLOCK = String.raw`(?<![\d:+])(\d\d?)(?:[:h]([0-5]\d)(?::[0-6]\d(?:[.,:]\d+)?)?|(?<=\d\s+\d\d?)\.([0-5]\d)(?:\.[0-6]\d(?:\.\d+)?)?(?![.\d])|(?= ?[ap]m$))`;
const ZONE = String.raw`(?:\s*(?:UTC|GMT)?\s*[+-]\d\d?(?::?\d\d)?(?!\d))?(?:\s*(?:Z|UTC|GMT|Uhr|h|[A-Z]{2,3}T)\b)?(?:\s*[([][^)\]]*[)\]])?`;
const TIME = new RegExp(String.raw`${CLOCK}(?:\s*([ap])\.?\s?m\b\.?)?${ZONE}`, 'i');
const COMPACT = /^((?:19|20)\d{6})[T ]?([01]\d|2[0-3])[0-5]\d(?:[0-6]\d)?(?:Z|[+-]\d{4})?$/;
// Seconds since 1970, or thousandths of them and finer, from 2001 to 2033. .NET writes them as /Date(…)/.
const UNIX = /^(?:\/Date\()?(1\d{9})(?:\d{3}){0,3}(?:\.\d+)?(?:(?:[+-]\d{4})?\)\/)?$/;
const ISO = /^\d{4}-\d\d-\d\d[T ](?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d)?Z?$/;
const YEAR_WEEK = /^(?:((?:19|20)\d\d)[-/._ ]?(\d\d?)|(\d\d?)[-/._ ]((?:19|20)\d\d))$/;

const LANGUAGES = ['en', 'fr', 'de', 'es', 'it', 'nl', 'pt'];
const MORE_LANGUAGES = ['sv', 'da', 'nb', 'fi', 'pl', 'cs', 'hu', 'ro', 'tr', 'id', 'ru', 'uk', 'el'];
const FILLER = /^(t|st|nd|rd|th|er|o|de|del|of|le|am|at|a|las|um|m|г|kl|klo|r|[年月日년월일])$/;
// A weekday may stand in brackets, and in Portuguese it is two words.
const WEEKDAY_MARKS = /[([](\p{L}+)\.?[)\]]|-feira/gu;
const WEEK = /^(w|wk|week|kw|cw|s|sem|semaine|semana|woche)$/;
const QUARTER = /^(q|qtr|quarter|quartal|trimestre)$/;

/** Undefined if the cell is no date. `order` matters only to dates such as `01/02/2024`. */
export function readDate(cell: Cell, order: DateOrder = 'dmy'): Moment | undefined {
  const { date, hour } = splitTime(cell);
  return withHour(readDay(date, order), hour);
}

/** Like `readDate`, but works out each day once, however many lines of a log have it. */
export function dateReader(order: DateOrder = 'dmy'): (cell: Cell) => Moment | undefined {
  const known = new Map<string, Moment | undefined>();
  return (cell) => {
    const { date, hour } = splitTime(cell);
    let moment = known.get(date);
    if (moment === undefined) {
      if (known.size > 100_000) known.clear();
      // A copy, because a slice would keep the file's whole chunk in memory.
      known.set(structuredClone(date), (moment = readDay(date, order)));
    }
    return withHour(moment, hour);
  };
}

export function isDate(cell: Cell): boolean {
  return (['dmy', 'mdy', 'ymd'] as const).some((order) => readDate(cell, order));
}

/** A cell's time of day, to the hour, and the text that is left without it. */
export function splitTime(cell: Cell): { date: string; hour?: number } {
  const text = String(cell);
  if (text.length > LONGEST_DATE) return { date: '' };
  // The commonest form, at a third of the cost.
  if (ISO.test(text)) return { date: text.slice(0, 10), hour: Number(text.slice(11, 13)) };
  const time = TIME.exec(text);
  if (time) {
    const date = text.slice(0, time.index) + text.slice(time.index + time[0].length);
    const [hour, half] = [Number(time[1]), time[4]?.toLowerCase()];
    if (hour > 24) return { date: '' };
    return { date, hour: half && hour <= 12 ? (hour % 12) + (half === 'p' ? 12 : 0) : Math.min(hour, 23) };
  }
  const [, day, fraction] = /^(\d{5})[.,](\d+)$/.exec(text) ?? [];
  // Saved with five decimals, a time may fall half a second short of its hour.
  if (day) return { date: day, hour: Math.min(23, Math.floor(Number(`.${fraction}`) * 24 + 1 / 4000)) };
  const compact = COMPACT.exec(text);
  if (compact) return { date: compact[1], hour: Number(compact[2]) };
  const seconds = UNIX.exec(text)?.[1];
  return seconds ? splitTime(new Date(1000 * Number(seconds)).toISOString().slice(0, 19)) : { date: text };
}

/** The parts of `202403`, `2024-03` or `03/2024`, which may be a month or a week. */
export function yearAndNumber(cell: Cell): { year: number; number: number } | undefined {
  const match = YEAR_WEEK.exec(String(cell));
  return match ? { year: Number(match[1] ?? match[4]), number: Number(match[2] ?? match[3]) } : undefined;
}

/** An ISO week. Other calendars have a week 0, or a week 53 in any year: those are the weeks before and after. */
export function weekOf(year: number, week: number): Moment | undefined {
  if (!(year >= 1900 && year < 2100 && Number.isInteger(year + week) && week >= 0 && week <= 53)) return undefined;
  const fourth = Date.UTC(year, 0, 4) / DAY_MS;
  return { day: fourth - ((new Date(fourth * DAY_MS).getUTCDay() + 6) % 7) + 7 * (week - 1), period: 'week' };
}

/** Such as `nnY` for `01/02/2024`; empty for text that has no part of a date. */
export function shapeOf(date: string): string {
  return partsOf(date).shape;
}

/** @internal Left out of the published types, whose users do not have those of luxon. */
export function toDateTime(day: number): DateTime {
  return DateTime.fromMillis(day * DAY_MS, { zone: 'utc', locale: 'en' });
}

function withHour(moment: Moment | undefined, hour: number | undefined): Moment | undefined {
  if (!moment || hour === undefined) return moment;
  return moment.period === 'day' ? { day: moment.day, period: 'day', hour } : undefined;
}

function readDay(date: string, order: DateOrder): Moment | undefined {
  for (const serial of [readNumber(date, 'point'), readNumber(date, 'comma')]) {
    if (serial >= SERIAL.least && serial < SERIAL.most)
      return { day: Math.floor(serial) - SERIAL.of1970, period: 'day' };
  }
  const { shape, values } = partsOf(date);
  const roles = rolesOf(shape, order);
  if (!roles) return undefined;
  const part = (role: string): number | undefined => values[roles.indexOf(role)];
  const written = part('y')!;
  // As in POSIX, a year of two digits lies between 1969 and 2068.
  const year = shape.includes('Y') ? written : written + (written < 69 ? 2000 : 1900);
  if (roles === 'y' && (year < 1950 || year >= 2100)) return undefined;

  const [day, week, quarter] = [part('d'), part('w'), part('q')];
  const month = quarter === undefined ? part('m') : 3 * quarter - 2;
  const start = DateTime.fromObject(week === undefined ? { year, month, day } : { weekYear: year, weekNumber: week }, {
    zone: 'utc',
    locale: 'en',
  });
  if (!start.isValid) return undefined;
  const periods = { d: 'day', w: 'week', m: 'month', q: 'quarter', y: 'year' } as const;
  const [, period] = Object.entries(periods).find(([role]) => roles.includes(role))!;
  return { day: start.toMillis() / DAY_MS, period, ...(shape === 'Mn' && { mayLackYear: true }) };
}

// prettier-ignore
const ROLES = new Map(Object.entries({
  Ynn: 'ymd', YMn: 'ymd', nMY: 'dmy', MnY: 'mdy', Mnn: 'mdy',
  MY: 'my', Mn: 'my', nY: 'my', YM: 'ym', Yn: 'ym', Y: 'y',
  YWn: 'y-w', WnY: '-wy', YQn: 'y-q', QnY: '-qy', Qnn: '-qy',
}));

/** What each part stands for. */
function rolesOf(shape: string, order: DateOrder): string | undefined {
  if (shape === 'nnn') return order;
  if (shape === 'nnY') return order === 'ymd' ? undefined : order;
  if (shape === 'nMn') return order === 'ymd' ? 'ymd' : 'dmy';
  return ROLES.get(shape);
}

function partsOf(date: string): Parts {
  const text = plain(date)
    .replace(WEEKDAY_MARKS, ' $1')
    .replace(/^((?:19|20)\d\d)(\d\d)(\d\d)?$/, '$1 $2 $3');
  if (/[^\p{L}\d\s,./'’°_–-]/u.test(text)) return { shape: '', values: [] };
  const tokens = text.match(/\d+|\p{L}+/gu) ?? [];
  const words = tokens.filter((token) => !FILLER.test(token));
  const parts = words.map(partOf);
  const unknown = /n\?Y|Y\?n|^n\?n$/.exec(parts.map(([kind]) => kind).join(''));
  const month = unknown && otherMonthNamed(words[unknown.index + 1]);
  if (month) parts[unknown.index + 1] = ['M', month];
  // What stands before or after a whole date is the day of the week, or words such as "week of".
  if (parts.length === 4 && !/[Yn#]/.test(parts[3][0])) parts.pop();
  if (parts.length === 4 && !/[Yn]/.test(parts[0][0])) parts.shift();
  return { shape: parts.map(([kind]) => kind).join(''), values: parts.map(([, value]) => value) };
}

function partOf(token: string): [kind: string, value: number] {
  if (/^\d/.test(token)) return [token.length === 4 ? 'Y' : token.length <= 2 ? 'n' : '#', Number(token)];
  if (WEEK.test(token)) return ['W', 0];
  if (QUARTER.test(token)) return ['Q', 0];
  const month = monthNamed(token);
  return month ? ['M', month] : ['?', 0];
}

let monthsByName: Map<string, number> | undefined;

/** From 1, for a month's name or its first three letters or more. */
export function monthNamed(word: string): number | undefined {
  if (word.length < 3) return undefined;
  if (!monthsByName) {
    monthsByName = new Map(Object.entries({ mrz: 3, mrt: 3, maerz: 3, maj: 5 }));
    for (const locale of LANGUAGES) {
      for (const [before, name] of Info.months('long', { locale }).map(plain).entries()) {
        for (let length = 3; length <= name.length; length++) monthsByName.set(name.slice(0, length), before + 1);
      }
    }
    // Juin or juillet.
    monthsByName.delete('jui');
  }
  return monthsByName.get(plain(word));
}

let monthsByOtherName: Map<string, number> | undefined;

/** In the further languages. They are loaded only for a word between a day and a year, as that takes some 50 ms. */
function otherMonthNamed(word: string): number | undefined {
  monthsByOtherName ??= new Map(
    MORE_LANGUAGES.flatMap((locale) =>
      (['long', 'short'] as const)
        .flatMap((length) => [Info.months(length, { locale }), Info.monthsFormat(length, { locale })])
        .flatMap((names) => names.map((name, before) => [plain(name).replace('.', ''), before + 1] as const)),
    ),
  );
  return monthsByOtherName.get(word);
}

function plain(text: string): string {
  return text.normalize('NFKD').replace(/\p{M}/gu, '').normalize().toLowerCase();
}
