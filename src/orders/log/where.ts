// The conditions of --where: which lines of a log count.
import { InputError } from '../../input/input-error.js';
import { nameIn, type Cell } from '../../input/row.js';
import { warning } from '../../text/warning.js';
import { listed, nearest, quote, shellWord } from '../../text/wording.js';
import type { Columns } from './columns/columns.js';

const MOST_SPELLINGS = 1000;

export class Condition {
  readonly column: number;
  readonly excludes: boolean;
  private readonly wanted: readonly string[];
  /** Whether each spelling met so far is among the values. */
  private readonly verdicts = new Map<Cell, boolean>();
  private readonly met = new Set<string>();

  constructor(
    private readonly text: string,
    columns: Columns,
  ) {
    const [, name, operator, values] = /^(.+?)(!=|==?)(.*)$/s.exec(text) ?? [];
    if (!operator) {
      throw new InputError(
        `--where is ${quote(text)}, which is no condition. Write it as 'Status!=Cancelled,Void' or 'Store=North'.`,
      );
    }
    this.column = columns.resolve('where', name)!;
    this.excludes = operator === '!=';
    this.wanted = values.split(/(?<!\\),/).map((value) => folded(value.replaceAll('\\,', ',')));
  }

  holds(cell: Cell): boolean {
    let isListed = this.verdicts.get(cell);
    if (isListed === undefined) {
      const value = folded(cell);
      isListed = this.wanted.includes(value);
      if (isListed) this.met.add(value);
      if (this.verdicts.size < MOST_SPELLINGS) this.verdicts.set(structuredClone(cell), isListed);
    }
    return isListed !== this.excludes;
  }

  /** Of values that no line had. One to leave out may well be absent, so only a likely misspelling of it is a warning. */
  notices(): string[] {
    const spellings = [...this.verdicts].flatMap(([cell, isListed]) => (isListed ? [] : String(cell)));
    const missing = this.wanted.filter((value) => !this.met.has(value));
    if (missing.length === 0) return [];
    const meant = missing.map((value) => nearest(value, spellings)).find((spelling) => spelling !== undefined);
    const start = `in --where ${shellWord(this.text)}, no line has ${listed(missing.map(quote), { most: 5, last: 'or' })}.`;
    if (meant !== undefined) return [warning(`${start} Did you mean ${quote(meant)}?`)];
    if (this.excludes && this.met.size > 0) return [];
    const message = `${start} The column has ${listed(spellings.map(quote), { most: 8 }) || 'nothing else'}.`;
    return [this.excludes ? message.replace('in', 'In') : warning(message)];
  }
}

export function conditionsOf(where: unknown, columns: Columns): Condition[] {
  const texts = where === undefined ? [] : [where].flat();
  if (texts.some((text) => typeof text !== 'string'))
    throw new InputError("--where must be text, such as 'Status!=Cancelled', or a list of such.");
  return (texts as string[]).map((text) => new Condition(text, columns));
}

/** The flag that a user can paste. */
export function whereFlag(columns: Columns, column: number, operator: '=' | '!=', values: readonly string[]): string {
  const list = values.map((value) => value.replaceAll(',', '\\,')).join(',');
  return `--where ${shellWord(`${columns.choice(column).replace(/!$/, '')}${operator}${list}`)}`;
}

function folded(cell: Cell): string {
  return nameIn(cell).toLowerCase();
}
