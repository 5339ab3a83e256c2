import type { Moment } from '../../input/dates.js';
import { InputError } from '../../input/input-error.js';
import { cellAt, nameIn, type Cell, type Row } from '../../input/row.js';
import { placeOf } from '../../input/table.js';
import { grouped, quote } from '../../text/wording.js';
import { LIMITS } from '../../model/limits.js';
import type { LogSchema } from './columns/find-schema.js';
import { LOG_LIMITS } from './limits.js';
import type { Listener, Order, Skipped } from './lines.js';
import { Median } from './median.js';
import type { ShipmentTally } from './shipments.js';
import type { Timeline } from './timeline.js';

export interface ItemTally {
  readonly name: string;
  description: string;
  /** By the timeline's keys. */
  readonly units: Map<number, number>;
  prices?: Median;
  shipments?: ShipmentTally;
}

/** Adds up a log's lines by item and slot, and keeps none of them. */
export class Tally implements Listener {
  readonly items = new Map<string, ItemTally>();
  /** For each reason, how many were skipped and the line of the first. */
  readonly skipped = new Map<Skipped | 'price' | 'early' | 'untimed', { count: number; line: number }>();
  firstKey = Infinity;
  lastKey = -Infinity;
  private readonly bySpelling = new Map<Cell, ItemTally>();
  private activeSlots = 0;

  constructor(
    private readonly schema: LogSchema,
    private readonly timeline: Timeline,
  ) {}

  order({ item: spelling, moment, units, price, shipped, row }: Order): void {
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
    if (shipped !== undefined) this.ship(item, key, shipped, units, row);
    if (item.description === '' && this.schema.description !== undefined) item.description = this.descriptionIn(row);
    if (price > LIMITS.cost) this.refuse(`the price is ${price}, past the limit of 1e15. Check --price.`, row);
    if (price >= 0) (item.prices ??= new Median()).add(price);
    else if (price < 0) this.skip('price', row);
  }

  skip(why: Skipped | 'price' | 'early' | 'untimed', { line }: Row): void {
    const earlier = this.skipped.get(why);
    if (earlier) earlier.count++;
    else this.skipped.set(why, { count: 1, line });
  }

  itemOf(spelling: Cell): ItemTally | undefined {
    return this.bySpelling.get(spelling);
  }

  private ship(item: ItemTally, ordered: number, moment: Moment | null, units: number, row: Row): void {
    const written = moment ? this.timeline.keyOf(moment) : Infinity;
    if (moment && moment.hour === undefined && this.timeline.chosen === 'hour') this.skip('untimed', row);
    else if (written < ordered) this.skip('early', row);
    const key = Math.max(ordered, written);
    const byShipment = (item.shipments ??= new Map() as ShipmentTally).get(ordered) ?? new Map<number, number>();
    item.shipments.set(ordered, byShipment.set(key, (byShipment.get(key) ?? 0) + units));
  }

  private descriptionIn(row: Row): string {
    const cell = cellAt(row, this.schema.description);
    return cell === '' ? '' : structuredClone(nameIn(cell).slice(0, 80));
  }

  private register(slice: Cell, row: Row): ItemTally | undefined {
    // A copy, because a slice would keep the file's whole chunk in memory.
    const spelling = structuredClone(slice);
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
    const item = this.items.get(name) ?? { name, description: '', units: new Map<number, number>() };
    this.items.set(name, item);
    this.bySpelling.set(spelling, item);
    return item;
  }

  private refuse(message: string, row: Row): never {
    throw new InputError(message, placeOf(this.schema.columns.table, row));
  }
}
