// Lines that count, though a column says that they were cancelled or refunded.
import { columnKey } from '../../../input/header.js';
import { cellAt, type Cell } from '../../../input/row.js';
import { counted, listed, quote } from '../../../text/wording.js';
import { HINTS } from '../columns/hints.js';
import { containing } from '../columns/names.js';
import type { Profile } from '../columns/profile.js';
import type { LogSchema } from '../columns/schema.js';
import { whereFlag, type Condition } from '../where.js';
import type { Watch } from './watch.js';

const UNDONE = containing(
  'cancel|refund|^(is|was)?void|returned|^return$|reject|declin|^failed|^deleted|^draft|chargeback|creditnote|creditmemo|storn|annul|' +
    'anulad|anulow|rembours|reembols|erstatt|rimbors|devuelt|devolvid|^retour|makuler|avbrut|peruttu|iptal|zrusen|' +
    'キャンセル|取消|返品|退款|취소|отмен|возврат',
  '^(not|non|no|un)(cancel|refund|return)|refundable|cancel+able|cancel+ing',
);
const NO = /^(|0([.,]0+)?|n|no|non|nein|false|falsch|faux|f|null|none|-)$/i;
const MOST_VALUES = 50;

export function statusWatches(schema: LogSchema, conditions: readonly Condition[]): Watch[] {
  const { columns, date, item, description, price, quantities } = schema;
  const decided = conditions.filter(({ excludes }) => !excludes).map(({ column }) => column);
  const used = new Set([date, item, description, price, ...quantities, ...decided]);
  const isUndone = (cell: Cell): boolean => String(cell).length < 40 && UNDONE.test(columnKey(cell));
  return columns.profiles.flatMap((profile) => {
    if (used.has(profile.column)) return [];
    if (isFlag(profile)) return watch(schema, profile, (cell) => !NO.test(String(cell)));
    const isStatus =
      profile.isNamed(HINTS.status) || (profile.distinct <= 20 && [...new Set(profile.values)].some(isUndone));
    return isStatus && !profile.isNumeric ? watch(schema, profile, isUndone) : [];
  });
}

/** Such as `Voided` over yes and no, or `Cancelled at` over dates. */
function isFlag(profile: Profile): boolean {
  if (!profile.isNamed(UNDONE) || profile.isNamed(/reason|amount|total|qty|quantit|status|policy/)) return false;
  return (
    profile.holdsDates ||
    profile.share((cell) => NO.test(String(cell)) || /^(1|y|yes|x|true|t|ja|oui)$/i.test(String(cell))) === 1
  );
}

function watch({ columns }: LogSchema, profile: Profile, isUndone: (cell: Cell) => boolean): Watch {
  const { column } = profile;
  const verdicts = new Map<Cell, boolean>();
  let [lines, total] = [0, 0];
  return {
    see({ row, opening, units }) {
      const cell = cellAt(cellAt(row, column) === '' ? opening : row, column);
      let verdict = verdicts.get(cell);
      if (verdict === undefined) {
        verdict = isUndone(cell);
        if (verdicts.size < MOST_VALUES) verdicts.set(structuredClone(cell), verdict);
      }
      if (verdict) [lines, total] = [lines + 1, total + units];
    },
    warnings() {
      if (lines === 0) return [];
      const values = [...verdicts].flatMap(([cell, verdict]) => (verdict ? String(cell) : []));
      const isDated = profile.holdsDates || values.length === 0;
      const what = isDated ? 'a value' : listed(values.map(quote), { most: 4, last: 'or' });
      const flag = isDated ? whereFlag(columns, column, '=', ['']) : whereFlag(columns, column, '!=', values);
      return [
        `${counted(lines, 'line')} with ${counted(Math.round(total), 'unit')} counted as demand, with ${what} in ` +
          `${columns.title(column)}. To leave such lines out, give ${flag}.`,
      ];
    },
  };
}
