import { judgeDates, notADate } from '../../input/date-order.js';
import { readDate, toDateTime } from '../../input/dates.js';
import { notANumber } from '../../input/decimal-mark.js';
import { readFields, type FieldSheet, type SheetForm } from '../../input/fields.js';
import { InputError, type Fault } from '../../input/input-error.js';
import { readNumber } from '../../input/numbers.js';
import { cellAt, nameIn, type Row } from '../../input/row.js';
import type { ReadOptions } from '../../input/table.js';
import type { Model } from '../../model/records.js';
import { Columns, type ColumnOptions } from '../../orders/log/columns/columns.js';
import { quote } from '../../text/wording.js';
import { nameColumnOf } from './name-column.js';
import type { BufferState, Needs } from './state.js';

type Field = Exclude<keyof BufferState, 'buffer'>;
type Count = 'slotsSinceVisit' | 'content' | 'leftBehind' | 'oldestWait';

const SLOTS = '(slots?|hours?|days?|weeks?|months?|periods?)';
const VISIT = '(the|its)?(last)?(visit(ed)?|cleared|clearing)';
const CALL = '(visit(ed)?|cleared|clearing|(re)?fill(ed)?|restock(ed)?|serviced?|served|emptied|checked|collected)';

const SPELLINGS: Record<Field, RegExp> = {
  slotsSinceVisit: new RegExp(
    `^(${SLOTS}?since(last|${VISIT})?|${VISIT}${SLOTS}ago|${SLOTS}(ago)?|age(in)?${SLOTS}?)$`,
  ),
  wasFull: new RegExp(`^((was|found|wasfound|then|last)?full(then|(at|on|when)?${VISIT})?)$`),
  content: /^(contents?|backlog|(units)?waiting|units|queue|quantity|qty)$/,
  lastVisit: new RegExp(`^((date|day|time)(of)?(the)?)?((last|latest|previous)?${CALL}(date|on|at)?|last)$|^date$`),
  leftBehind: /^((units)?left(behind|over)?|remaining)$/,
  oldestWait: new RegExp(`^(oldest|longest)(unit|order)?(wait(ed|ing)?|age)?(in)?${SLOTS}?$`),
  setUp: /^(is)?setup(by|for|now)?$/,
};
/** Sheets from before these fields may have columns of such names for ends of their own. */
const OPTIONAL: readonly Field[] = ['lastVisit', 'leftBehind', 'oldestWait', 'setUp'];
const REMEDY =
  'A state sheet has the columns buffer, slots since last visit (or last visit, a date) and found full, or buffer and content. For another column of names, give --item.';

const YES = /^(y|yes|true|t|1(\.0+)?|x|✓|full|oui|vrai|ja|wahr|s[ií]|verdadero)$/i;
const NO = /^(|-|n|no|false|f|0(\.0+)?|not full|non|faux|nein|falsch|falso)$/i;

/** Reads a CSV, TSV or xlsx sheet with a buffer's state in each row. Ranges are the caller's to check. */
export async function readStateSheet(
  file: string,
  model: Model,
  needs: Needs,
  options: ReadOptions & Pick<ColumnOptions, 'item'>,
): Promise<{ states: BufferState[]; lines: number[] }> {
  const sheet = await readFields(file, formOf(model, needs, options), options);
  const { rows, nameColumn, columns, numbers } = sheet;
  const usesDates = needs.lastVisit && columns.has('lastVisit') && !columns.has('slotsSinceVisit');
  const dateIn = usesDates ? await datesOf(sheet, options) : undefined;
  const faults: Fault[] = [];
  const states = rows.map((row): BufferState => {
    const buffer = nameIn(cellAt(row, nameColumn));
    const fault = (message: string): undefined =>
      void faults.push({ file, line: row.line, message: `buffer ${quote(buffer)}: ${message}` });
    const count = (field: Count): number | undefined => {
      const cell = cellAt(row, columns.get(field));
      if (cell === '') return undefined;
      const value = readNumber(cell, numbers.decimal);
      return Number.isNaN(value) ? fault(notANumber(field, cell, numbers)) : value;
    };
    const [full, setUp] = (['wasFull', 'setUp'] as const).map((field) => nameIn(cellAt(row, columns.get(field))));
    if (!YES.test(full) && !NO.test(full)) fault(`wasFull is ${quote(full)}, but must be yes or no.`);
    const isTeam = model.teams.some(({ name }) => name === setUp) || !(YES.test(setUp) || NO.test(setUp));
    return {
      buffer,
      slotsSinceVisit: count('slotsSinceVisit'),
      lastVisit: dateIn?.(row, fault),
      wasFull: columns.has('wasFull') ? YES.test(full) : undefined,
      content: count('content'),
      leftBehind: columns.has('leftBehind') ? (count('leftBehind') ?? 0) : undefined,
      oldestWait: count('oldestWait'),
      setUp: columns.has('setUp') ? (isTeam ? setUp : YES.test(setUp)) : undefined,
    };
  });
  if (faults.length > 0) throw new InputError(faults);
  return { states, lines: rows.map(({ line }) => line) };
}

function formOf(model: Model, needs: Needs, { item }: Pick<ColumnOptions, 'item'>): SheetForm<Field> {
  const isRead = (field: Field): boolean => !OPTIONAL.includes(field) || needs[field as keyof Needs];
  const spellings = Object.entries(SPELLINGS).filter(([field]) => isRead(field as Field));
  return {
    spellings: Object.fromEntries(spellings) as typeof SPELLINGS,
    texts: ['wasFull', 'lastVisit', 'setUp'],
    optional: OPTIONAL,
    findNames: (table, header, usual) => nameColumnOf(new Columns(table, header, { item }), model, usual),
    remedy: REMEDY,
  };
}

/** A reader of each row's date, which it gives in the one form that cannot be misread. */
async function datesOf(
  { table, columns, rows }: FieldSheet<Field>,
  options: ReadOptions,
): Promise<(row: Row, fault: (message: string) => undefined) => string | undefined> {
  const column = columns.get('lastVisit')!;
  const style = await judgeDates(table, [rows], { columns: [column] }, options);
  return (row, fault) => {
    const cell = cellAt(row, column);
    const moment = readDate(cell, style.order);
    if (!moment) return cell === '' ? undefined : fault(notADate(cell, style, 'visit'));
    const date = toDateTime(moment.day).toISODate()!;
    return moment.hour === undefined ? date : `${date} ${String(moment.hour).padStart(2, '0')}:00`;
  };
}
