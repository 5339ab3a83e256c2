import { InputError } from '../../input/input-error.js';
import { cellAt, nameIn, type Cell, type Row } from '../../input/row.js';
import { placeOf } from '../../input/table.js';
import { grouped, quote } from '../../text/wording.js';
import { LIMITS } from '../../model/limits.js';
import type { Layout } from './columns/find-schema.js';
import { LOG_LIMITS } from './limits.js';
import type { Listener, Order, Skipped } from './lines.js';
import { Median } from './median.js';
import type { Timeline } from './timeline.js';

export interface ItemTally {
  readonly name: string;
  readonly description: string;
  /** By the timeline's keys. */
  readonly units: Map<number, number>;
  prices?: Median;
}

/** Adds up a log's lines by item and slot, and keeps none of them. */
export class Tally implements Listener {
  readonly items = new Map<string, ItemTally>();
  /** For each reason, how many were skipped and the line of the first. */
  readonly skipped = new Map<Skipped | 'price', { count: number; line: number }>();
  firstKey = Infinity;
  lastKey = -Infinity;
  private readonly bySpelling = new Map<Cell, ItemTally>();
  private activeSlots = 0;

  constructor(
    private readonly layout: Layout,
    private readonly timeline: Timeline,
  ) {}

  order({ item: spelling, moment, units, price, row }: Order): void {
    const item = this.bySpelling.get(spelling) ?? this.register(spelling, row);
    if (!item) return this.skip('item', row);
    const key = this.timeline.mark(moment, row.line);
    this.firstKey = Math.min(this.firstKey, key);
    this.lastKey = Math.max(this.lastKey, key);

    const before = item.units.get(key);
    const total = (before ?? 0) + units;
    item.units.set(key, total);
    if (total > LIMITS.batch) {
      const most = `${grouped(LIMITS.batch)} units in one slot`;
      this.refuse(`the quantity ${units} takes ${quote(item.name)} past the limit of ${most}. Check --quantity.`, row);
    }
    if (before === undefined && ++this.activeSlots > LOG_LIMITS.activeSlots) {
      const most = `${grouped(LOG_LIMITS.activeSlots)} pairs of an item and a slot with demand`;
      this.refuse(`this line passes the limit of ${most}. Choose a longer --slot, or split the log.`, row);
    }
    if (price > LIMITS.cost) this.refuse(`the price is ${price}, past the limit of 1e15. Check --price.`, row);
    if (price >= 0) (item.prices ??= new Median()).add(price);
    else if (price < 0) this.skip('price', row);
  }

  skip(why: Skipped | 'price', { line }: Row): void {
    const earlier = this.skipped.get(why);
    if (earlier) earlier.count++;
    else this.skipped.set(why, { count: 1, line });
  }

  itemOf(spelling: Cell): ItemTally | undefined {
    return this.bySpelling.get(spelling);
  }

  private register(slice: Cell, row: Row): ItemTally | undefined {
    // Copies, because a slice would keep the file's whole chunk in memory.
    const [spelling, description] = structuredClone([slice, nameIn(cellAt(row, this.layout.description)).slice(0, 80)]);
    const name = nameIn(spelling);
    if (name === '') return undefined;
    if (name.length > LIMITS.nameLength) {
      const most = `${grouped(LIMITS.nameLength)} characters`;
      this.refuse(`the item ${quote(name)} is longer than the limit of ${most}. Check --item, and the quotes.`, row);
    }
    if (this.bySpelling.size >= LIMITS.buffers) {
      this.refuse(
        `this line passes the limit of ${grouped(LIMITS.buffers)} items. Check --item, or split the log.`,
        row,
      );
    }
    const item = this.items.get(name) ?? { name, description, units: new Map<number, number>() };
    this.items.set(name, item);
    this.bySpelling.set(spelling, item);
    return item;
  }

  private refuse(message: string, row: Row): never {
    throw new InputError(message, placeOf(this.layout.columns.table, row));
  }
}
