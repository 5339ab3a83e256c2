import { notANumber } from '../../input/decimal-mark.js';
import { readFields, type SheetForm } from '../../input/fields.js';
import { InputError, type Fault } from '../../input/input-error.js';
import { readNumber } from '../../input/numbers.js';
import { cellAt, nameIn } from '../../input/row.js';
import type { ReadOptions } from '../../input/table.js';
import { quote } from '../../text/wording.js';

/** What is known of one buffer at the start of a slot: a row of a state sheet. */
export interface BufferState {
  readonly buffer: string;
  /** 1 if it was visited in the slot before this one. With visible contents, it only breaks ties and keeps promises. */
  readonly slotsSinceVisit?: number;
  /** Whether that visit found it full. Default false. */
  readonly wasFull?: boolean;
  /** The units waiting, for a model with visible contents. */
  readonly content?: number;
}

const SLOTS = '(slots?|hours?|days?|weeks?|months?|periods?)';
const VISIT = '(the|its)?(last)?(visit(ed)?|cleared|clearing)';

const STATE_SHEET: SheetForm<Exclude<keyof BufferState, 'buffer'>> = {
  spellings: {
    slotsSinceVisit: new RegExp(
      `^(${SLOTS}?since(last|${VISIT})?|${VISIT}${SLOTS}ago|${SLOTS}(ago)?|age(in)?${SLOTS}?)$`,
    ),
    wasFull: new RegExp(`^((was|found|wasfound|then|last)?full(then|(at|on|when)?${VISIT})?)$`),
    content: /^(contents?|backlog|(units)?waiting|units|queue|quantity|qty)$/,
  },
  texts: ['wasFull'],
  remedy: 'A state sheet has the columns buffer, slots since last visit and found full, or buffer and content.',
};

const YES = /^(y|yes|true|t|1(\.0+)?|x|✓|full|oui|vrai|ja|wahr|s[ií]|verdadero)$/i;
const NO = /^(|-|n|no|false|f|0(\.0+)?|not full|non|faux|nein|falsch|falso)$/i;

/** Reads a CSV, TSV or xlsx sheet with a buffer's state in each row. Ranges are the caller's to check. */
export async function readStateSheet(
  file: string,
  options: ReadOptions,
): Promise<{ states: BufferState[]; lines: number[] }> {
  const { rows, nameColumn, columns, numbers } = await readFields(file, STATE_SHEET, options);
  const faults: Fault[] = [];
  const states = rows.map((row): BufferState => {
    const buffer = nameIn(cellAt(row, nameColumn));
    const fault = (message: string): void => {
      faults.push({ file, line: row.line, message: `buffer ${quote(buffer)}: ${message}` });
    };
    const count = (field: 'slotsSinceVisit' | 'content'): number | undefined => {
      const cell = cellAt(row, columns.get(field));
      if (cell === '') return undefined;
      const value = readNumber(cell, numbers.decimal);
      if (Number.isNaN(value)) fault(notANumber(field, cell, numbers));
      return value;
    };
    const full = String(cellAt(row, columns.get('wasFull')));
    if (!YES.test(full) && !NO.test(full)) fault(`wasFull is ${quote(full)}, but must be yes or no.`);
    const wasFull = columns.has('wasFull') ? YES.test(full) : undefined;
    return { buffer, slotsSinceVisit: count('slotsSinceVisit'), wasFull, content: count('content') };
  });
  if (faults.length > 0) throw new InputError(faults);
  return { states, lines: rows.map(({ line }) => line) };
}
