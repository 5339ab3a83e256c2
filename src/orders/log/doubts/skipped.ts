// Tells what was left out of a log: in a note, or in a warning where it may change the figures.
import { warning } from '../../../text/warning.js';
import { counted, grouped, listed, quote, shellWord } from '../../../text/wording.js';
import { isLong, type LogSchema } from '../columns/schema.js';
import type { Oddity } from '../listener.js';
import type { Tally } from '../tally.js';

/** The share of the lines that may be skipped with no warning. */
const FEW = 0.05;

/** `isSignGiven` says that the user chose the sign. */
export function skippedNotices(tally: Tally, schema: LogSchema, sign: 1 | -1, isSignGiven: boolean): string[] {
  const { columns, roles } = schema;
  const line = isLong(schema) ? 'line' : 'row';
  const count = (...kinds: Oddity[]): number => kinds.reduce((sum, why) => sum + (tally.odd.get(why)?.count ?? 0), 0);
  const some = (kinds: Oddity[], noun = line, what = '', plural?: string): string => {
    const first = kinds.reduce((least, why) => Math.min(least, tally.odd.get(why)?.line ?? Infinity), Infinity);
    const number = count(...kinds);
    if (number === 0) return '';
    return `${counted(number, noun, plural)}${what && ` ${what}`} (${number > 1 ? 'first ' : ''}on line ${grouped(first)})`;
  };
  const [counting, other] = sign > 0 ? ['positive', 'negative'] : ['negative', 'positive'];
  const parts = [
    some(['item'], line, 'with no item'),
    some(
      ['quantity', 'zero', 'remark', ...(isLong(schema) ? (['sign'] as const) : [])],
      line,
      `with no ${counting} quantity`,
    ),
    isLong(schema) ? '' : some(['sign'], `${other} quantity`, '', `${other} quantities`),
    some(['total'], 'total row'),
    some(['price'], 'negative price'),
    count('where') > 0 ? `${counted(count('where'), line)} by --where` : '',
  ].filter(Boolean);
  const notes = parts.length > 0 ? [`Skipped ${listed(parts)}.`] : [];

  const all = tally.lines + count('item', 'quantity', 'zero', 'sign', 'date', 'error');
  const share = (...kinds: Oddity[]): string => `${Math.round((100 * count(...kinds)) / all)}% of all`;
  const instead = (role: 'item' | 'quantity'): string => {
    const second = isLong(schema) ? roles?.runnerUp(role) : undefined;
    return second
      ? `To read ${columns.title(second.column)} instead, give --${role} ${shellWord(columns.choice(second.column))}.`
      : `Fill them in, or check --${role}.`;
  };
  const cell = (why: Oddity): string => quote(String(tally.odd.get(why)?.cell));
  const warnings: [boolean, () => string][] = [
    [
      count('item') > FEW * (isLong(schema) ? all : tally.items.size),
      () =>
        `skipped ${some(['item'], line, `with nothing in ${columns.title(schema.item!)}`)}${isLong(schema) ? `, ${share('item')}` : ''}. ${instead('item')}`,
    ],
    [
      count('quantity') > FEW * all,
      () => `skipped ${some(['quantity'], line, 'with no quantity')}, ${share('quantity')}. ${instead('quantity')}`,
    ],
    [
      count('zero') > FEW * all && isLong(schema) && !tally.isPanel,
      () =>
        `skipped ${some(['zero'], line, 'with a quantity of 0')}, ${share('zero')}. ${roles?.runnerUp('quantity') ? instead('quantity') : 'Check --quantity.'}`,
    ],
    [
      Math.max(count('item'), count('quantity'), count('sign'), count('zero')) <= FEW * all &&
        count('item', 'quantity', 'sign') > FEW * all &&
        !isSignGiven,
      () =>
        `skipped ${some(['item', 'quantity', 'sign'])}, ${share('item', 'quantity', 'sign')}. Check --item and --quantity.`,
    ],
    [
      !isSignGiven && count('sign') > (sign > 0 ? FEW * all : 0),
      () =>
        `${sign > 0 ? '' : 'most quantities are negative, so those were taken for the demand; '}` +
        `left out ${some(['sign'], `${other} quantity`, '', `${other} quantities`)}, ${share('sign')}. ` +
        `Give --sign ${counting} to confirm that, or --sign ${other} to count those instead.`,
    ],
    [count('date') > 0, () => `skipped ${some(['date'], line, 'with no date')}. Fill in the date, or check --date.`],
    [
      count('dateAbove') > 0,
      () =>
        `${some(['dateAbove'], line, 'with no date')} took the date of the line above. If that is wrong, fill in the dates, or check --date.`,
    ],
    [
      count('error') > 0,
      () => `skipped ${some(['error'], line, `with an error such as ${cell('error')} for an item`)}. Mend the formula.`,
    ],
    [
      count('errorAmount') > 0,
      () =>
        `left out ${some(['errorAmount'], 'amount', `showing an error such as ${cell('errorAmount')}`)}. Mend the formula.`,
    ],
    [
      count('early') > 0,
      () => `${some(['early'], line, 'shipped before the order')} counted as shipped at once. Check --shipped.`,
    ],
    [
      count('untimed') > 0,
      () =>
        `${some(['untimed'], line, 'shipped at no time of day')} counted as shipped at midnight, or at once. Check --shipped.`,
    ],
  ];
  if (sign < 0 && !isSignGiven && count('sign') === 0)
    notes.push('All quantities are negative, so they were taken for the demand.');
  return [...notes, ...warnings.filter(([holds]) => holds).map(([, text]) => warning(text()))];
}
