import { isDate } from '../../../input/dates.js';
import { columnKey, columnNames } from '../../../input/header.js';
import { InputError } from '../../../input/input-error.js';
import { cellAt, hasNoValue, type Cell, type Row } from '../../../input/row.js';
import { placeOf, type Table } from '../../../input/table.js';
import { counted, nearest, quote } from '../../../text/wording.js';
import { NAMES, PERHAPS_QUANTITY, type Role } from './names.js';

/** A log's columns, each by its name or by its number from 1. The default is to find them by their usual names. */
export interface ColumnOptions {
  readonly date?: string | number;
  readonly item?: string | number;
  /** `none` makes every line one unit. */
  readonly quantity?: string | number;
  /** The price of one unit. `none` leaves prices out. */
  readonly price?: string | number;
}

export const ROLES = ['date', 'item', 'quantity', 'price'] as const;
const SAMPLE_ROWS = 2000;

/** The columns under one row of a table, which is taken for its header. */
export class Columns {
  readonly keys: readonly string[];
  readonly body: readonly Row[];

  constructor(
    readonly table: Table,
    readonly header: Row,
    private readonly chosen: ColumnOptions,
    /** False where `header` is only the first line of the data. */
    readonly named = true,
  ) {
    this.keys = header.cells.map((cell) => (named ? columnKey(cell) : ''));
    this.body = table.head.filter(({ line }) => line >= header.line + Number(named)).slice(0, SAMPLE_ROWS);
  }

  /** The first values in a column. */
  sample(column: number): Cell[] {
    return this.body.map((row) => cellAt(row, column)).filter((cell) => !hasNoValue(cell));
  }

  /** Whether at least half of a column's first values pass, so that a bad line does not hide what the column is. */
  mostly(column: number, passes: (cell: Cell) => boolean): boolean {
    const sample = this.sample(column).slice(0, 40);
    return sample.length > 0 && 2 * sample.filter(passes).length >= sample.length;
  }

  /** The column that the user chose for a role, or else the one with the best name. */
  find(role: Role): number | undefined {
    const choice = this.chosen[role];
    if (choice !== undefined) return this.resolve(role, choice);
    const candidates = NAMES[role].flatMap((name) => this.matching(name));
    const found = this.best(role, candidates);
    const hasTwin = found !== undefined && this.keys[found] && this.keys.lastIndexOf(this.keys[found]) !== found;
    if (hasTwin) this.refuseTwins(role, found);
    return found;
  }

  matching(name: RegExp): number[] {
    return [...this.keys.keys()].filter((column) => name.test(this.keys[column]));
  }

  /** A column as a message names it. */
  title(column: number): string {
    const name = this.named ? String(cellAt(this.header, column)) : '';
    return name === '' ? `column ${column + 1}` : quote(name);
  }

  refuse(message: string): never {
    throw new InputError(message, placeOf(this.table, this.header));
  }

  private best(role: Role, candidates: readonly number[]): number | undefined {
    // A shop that uses no codes still exports their column.
    const filled = candidates.filter((column) => this.sample(column).length > 0);
    const free = [...this.keys.keys()].filter((column) => !this.isChosen(column));
    const [named] = [...filled, ...candidates].filter((column) => free.includes(column));
    if (role === 'date') {
      const isWritten = (cell: Cell): boolean => !/^[\d.,]{1,7}$/.test(String(cell)) && isDate(cell);
      const dated = filled.find((column) => this.mostly(column, isDate));
      return dated ?? named ?? free.slice(0, 200).find((column) => this.mostly(column, isWritten));
    }
    if (role !== 'quantity' || named !== undefined) return named;
    const isWhole = (cell: Cell): boolean => /^-?\d+$/.test(String(cell));
    return this.matching(PERHAPS_QUANTITY).find(
      (column) => free.includes(column) && column !== this.find('item') && this.sample(column).every(isWhole),
    );
  }

  private isChosen(column: number): boolean {
    return ROLES.some((role) => this.chosen[role] !== undefined && this.resolve(role, this.chosen[role]) === column);
  }

  resolve(role: Role | 'shipped', choice: string | number): number | undefined {
    const text = String(choice).trim();
    const { cells } = this.header;
    if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= cells.length) return Number(text) - 1;
    const exact = [...cells.keys()].filter((column) => this.named && String(cells[column]) === text);
    const key = columnKey(text);
    const alike = exact.length > 0 ? exact : [...this.keys.keys()].filter((column) => key && this.keys[column] === key);
    if (alike.length > 1) this.refuseTwins(role, alike[0]);
    if (alike.length === 1) return alike[0];
    if (key === 'none' && (role === 'quantity' || role === 'price')) return undefined;
    const meant = nearest(text, cells.map(String));
    return this.refuse(
      `--${role} ${quote(text)} is not among the ${counted(cells.length, 'column')}: ${columnNames(this.header)}. ` +
        (meant && !/^\d+$/.test(text) ? `Did you mean ${quote(meant)}?` : 'Give a name, or a number from 1.'),
    );
  }

  private refuseTwins(role: Role | 'shipped', column: number): never {
    const twin = this.keys.lastIndexOf(this.keys[column]);
    return this.refuse(
      `${this.title(column)} and ${this.title(twin)} could both be the ${role}. ` +
        `Choose with --${role} ${column + 1} or --${role} ${twin + 1}.`,
    );
  }
}
