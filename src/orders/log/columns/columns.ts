import { columnKey, columnNames } from '../../../input/header.js';
import { InputError } from '../../../input/input-error.js';
import { cellAt, filledCells, hasNoValue, saysTotal, type Cell, type Row } from '../../../input/row.js';
import { placeOf, type Table } from '../../../input/table.js';
import { counted, nearest, printable, quote } from '../../../text/wording.js';
import { readingsOf } from './header-row.js';
import { NAMES, ROLES, type Role } from './names.js';
import { Profile } from './profile.js';

type Flag = Role | 'shipped' | 'where';

/** A log's columns, each by its name or by its number from 1. The default is to find them by their names and their cells. */
export interface ColumnOptions {
  readonly date?: string | number;
  readonly item?: string | number;
  /** `none` makes every line one unit. */
  readonly quantity?: string | number;
  /** The price of one unit. `none` leaves prices out. */
  readonly price?: string | number;
}

const TOP_ROWS = 2000;
/** Past this many, only columns with a usual name are weighed. */
const MOST_WEIGHED = 200;

/** The columns under one row of a table, which is taken for its header. */
export class Columns {
  readonly keys: readonly string[];
  /** The first rows below the header. */
  readonly body: readonly Row[];
  /** False where `header` is only the first line of the data. */
  readonly named: boolean;
  private readonly rows: readonly Row[];
  private readonly readings: readonly string[][];
  private readonly known = new Map<number, Profile>();

  /** `sample` has rows from all through the table. */
  constructor(
    readonly table: Table,
    readonly header: Row,
    private readonly chosen: ColumnOptions,
    { named = true, sample = table.head }: { named?: boolean; sample?: readonly Row[] } = {},
  ) {
    const isBody = ({ line }: Row): boolean => line >= header.line + Number(named);
    this.named = named;
    this.keys = header.cells.map((cell) => (named ? columnKey(cell) : ''));
    this.readings = named ? readingsOf(table, header) : header.cells.map(() => []);
    this.body = table.head.filter(isBody).slice(0, TOP_ROWS);
    // Titles of groups, totals and copies of the header are no evidence.
    const isLine = (row: Row): boolean =>
      filledCells(row).length > 1 &&
      !row.cells.some(saysTotal) &&
      (!named || row.cells.some((cell, column) => cell !== header.cells[column]));
    this.rows = sample.filter((row) => isBody(row) && isLine(row));
  }

  get profiles(): Profile[] {
    const hasUsualName = (column: number): boolean =>
      ROLES.some((role) => NAMES[role].some((name) => name.test(this.keys[column])));
    return [...this.keys.keys()]
      .filter((column) => column < MOST_WEIGHED || hasUsualName(column))
      .slice(0, 2 * MOST_WEIGHED)
      .map((column) => this.profile(column));
  }

  profile(column: number): Profile {
    const mark = this.table.delimiter === ';' ? 'comma' : 'point';
    if (!this.known.has(column)) this.known.set(column, new Profile(column, this.readings[column], this.rows, mark));
    return this.known.get(column)!;
  }

  /** The first values in a column. */
  top(column: number): Cell[] {
    return this.body.map((row) => cellAt(row, column)).filter((cell) => !hasNoValue(cell));
  }

  /** Whether at least half of a column's first values pass, so that a bad line does not hide what the column is. */
  mostly(column: number, passes: (cell: Cell) => boolean): boolean {
    const sample = this.top(column).slice(0, 40);
    return sample.length > 0 && 2 * sample.filter(passes).length >= sample.length;
  }

  /** In a log with periods across the top: the column that the user chose, or the best-named one that is filled. */
  find(role: 'item' | 'price'): number | undefined {
    if (this.isGiven(role)) return this.given(role);
    const named = NAMES[role]
      .flatMap((name) => this.matching(name))
      .filter((column) => !this.isGivenForOther(role, column));
    const counts = named.map((column) => this.top(column).length);
    const fullest = counts.reduce((a, b) => Math.max(a, b), 0);
    const found = named.find((_, at) => counts[at] > (role === 'item' ? 0.9 * fullest : 0)) ?? named[0];
    if (found !== undefined) this.checkTwins(role, found, this.keys.lastIndexOf(this.keys[found]));
    return found;
  }

  isGiven(role: Role): boolean {
    return this.chosen[role] !== undefined;
  }

  given(role: Role): number | undefined {
    return this.isGiven(role) ? this.resolve(role, this.chosen[role]!) : undefined;
  }

  isGivenForOther(role: Role, column: number): boolean {
    return ROLES.some((other) => other !== role && this.given(other) === column);
  }

  matching(name: RegExp): number[] {
    return [...this.keys.keys()].filter((column) => this.readings[column].some((key) => name.test(key)));
  }

  /** Its header, or empty if it has none. */
  name(column: number): string {
    return this.named ? String(cellAt(this.header, column)) : '';
  }

  /** A column as a message names it. */
  title(column: number): string {
    return this.name(column) === '' ? `column ${column + 1}` : quote(this.name(column));
  }

  /** A column as a flag names it: by its number, unless its name is plain and its own. */
  choice(column: number): string {
    const name = this.name(column);
    const isOwn = this.header.cells.filter((cell) => String(cell) === name).length === 1;
    return isOwn && /^[^-\d=][^=]{0,60}$/.test(name) && printable(name) === name ? name : String(column + 1);
  }

  refuse(message: string): never {
    throw new InputError(message, placeOf(this.table, this.header));
  }

  resolve(role: Flag, choice: string | number): number | undefined {
    const text = String(choice).trim();
    const { cells } = this.header;
    if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= cells.length) return Number(text) - 1;
    const exact = [...cells.keys()].filter((column) => this.named && String(cells[column]) === text);
    const key = columnKey(text);
    const alike = exact.length > 0 ? exact : [...this.keys.keys()].filter((column) => key && this.keys[column] === key);
    if (alike.length > 1) this.checkTwins(role, alike[0], alike[1]);
    if (alike.length === 1) return alike[0];
    if (key === 'none' && (role === 'quantity' || role === 'price')) return undefined;
    const meant = nearest(text, cells.map(String));
    return this.refuse(
      `--${role} ${quote(text)} is not among the ${counted(cells.length, 'column')}: ${columnNames(this.header)}. ` +
        (meant && !/^\d+$/.test(text) ? `Did you mean ${quote(meant)}?` : 'Give a name, or a number from 1.'),
    );
  }

  /** Refuses to choose between two columns of one name. */
  checkTwins(flag: Flag, column: number, twin: number): void {
    if (twin === column || this.keys[column] === '' || this.keys[column] !== this.keys[twin]) return;
    const [first, second] = [column, twin].map((one) => (flag === 'where' ? `${one + 1}=…` : one + 1));
    this.refuse(
      `${this.title(column)} and ${this.title(twin)} could both be the ${flag === 'where' ? 'column' : flag}. ` +
        `Choose with --${flag} ${first} or --${flag} ${second}.`,
    );
  }
}
