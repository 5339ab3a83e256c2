// What the cells of one column look like, in a sample of the log.
import { isDate } from '../../../input/dates.js';
import { isNumber, readNumber, type Decimal } from '../../../input/numbers.js';
import { cellAt, hasNoValue, isErrorValue, type Cell, type Row } from '../../../input/row.js';

/** How many cells tell whether a column holds numbers or dates. */
const PROBES = 60;

export class Profile {
  /** One for each row, and empty where it has no value. */
  readonly cells: readonly Cell[];
  readonly values: readonly Cell[];
  readonly distinct: number;
  readonly isNumeric: boolean;
  private parsed?: readonly number[];

  /** `keys` are the ways to read its header, as `columnKey` gives them. */
  constructor(
    readonly column: number,
    readonly keys: readonly string[],
    rows: readonly Row[],
    private readonly usualMark: Decimal,
  ) {
    this.cells = rows.map((row) => cellAt(row, column)).map((c) => (hasNoValue(c) || isErrorValue(c) ? '' : c));
    this.values = this.cells.filter((cell) => cell !== '');
    this.distinct = new Set(this.values).size;
    this.isNumeric = this.share(isNumber) >= 0.8;
  }

  /** The share of the rows that have a value. */
  get filled(): number {
    return this.values.length / Math.max(1, this.cells.length);
  }

  /** Without their signs, and NaN where a cell is no number. */
  get amounts(): readonly number[] {
    if (this.parsed) return this.parsed;
    const other = this.usualMark === 'point' ? 'comma' : 'point';
    const fit = (mark: Decimal): number => this.share((cell) => !Number.isNaN(readNumber(cell, mark)));
    const mark = fit(other) > fit(this.usualMark) ? other : this.usualMark;
    return (this.parsed = this.cells.map((cell) => (cell === '' ? NaN : Math.abs(readNumber(cell, mark)))));
  }

  get positives(): number[] {
    return this.amounts.filter((amount) => amount > 0);
  }

  get isWhole(): boolean {
    return this.isNumeric && this.positives.every(Number.isInteger);
  }

  get median(): number {
    const sorted = this.positives.sort((a, b) => a - b);
    return sorted[sorted.length >> 1] ?? NaN;
  }

  get holdsDates(): boolean {
    return this.share(isDate) >= 0.5;
  }

  isNamed(name: RegExp): boolean {
    return this.keys.some((key) => name.test(key));
  }

  /** The place of its name in a list that has the best first, or -1. */
  rankIn(names: readonly RegExp[]): number {
    return names.findIndex((name) => this.isNamed(name));
  }

  /** Of some values spread evenly over the sample, the share that pass. */
  share(passes: (cell: Cell) => boolean): number {
    const step = Math.ceil(this.values.length / PROBES);
    const probes = this.values.filter((_, at) => at % step === 0);
    return probes.filter(passes).length / Math.max(1, probes.length);
  }
}
