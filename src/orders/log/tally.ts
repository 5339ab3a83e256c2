import type { Moment } from '../../input/dates.js';
import { InputError } from '../../input/input-error.js';
import { cellAt, nameIn, type Cell, type Row } from '../../input/row.js';
import { placeOf } from '../../input/table.js';
import { grouped, quote } from '../../text/wording.js';
import { LIMITS } from '../../model/limits.js';
import { isLong, type LogSchema } from './columns/schema.js';
import type { Watch } from './doubts/watch.js';
import { LOG_LIMITS } from './limits.js';
import type { Listener, Oddity, Order } from './listener.js';
import { Median } from './median.js';
import type { ShipmentTally } from './shipments.js';
import type { Calendar, Timeline } from './timeline.js';

export interface ItemTally {
  readonly name: string;
  description: string;
  /** In a wide log, its row or column. */
  readonly position: number;
  /** By the timeline's keys. */
  readonly units: Map<number, number>;
  prices?: Median;
  shipments?: ShipmentTally;
}

/** Adds up a log's lines by item and slot, and keeps none of them. */
export class Tally implements Listener {
  readonly items = new Map<string, ItemTally>();
  /** For each kind, how many there were, and the first. */
  readonly odd = new Map<Oddity, { count: number; line: number; cell?: Cell }>();
  /** The lines that count. In a wide log, the cells. */
  lines = 0;
  /** By key, the periods that are listed without demand, and whether a 0 is written in any. */
  private readonly quiet = new Map<number, { moment: Moment; isWritten: boolean }>();
  private firstKey = Infinity;
  private lastKey = -Infinity;
  private readonly bySpelling = new Map<Cell, ItemTally>();
  private activeSlots = 0;

  constructor(
    private readonly schema: LogSchema,
    private readonly timeline: Timeline,
    private readonly watches: readonly Watch[],
  ) {}

  /** Whether a long log has a line for each item in each period, with or without demand. */
  get isPanel(): boolean {
    const zeros = this.odd.get('zero')?.count ?? 0;
    const days = new Set([...this.timeline.days, ...[...this.quiet.values()].map(({ moment }) => moment.day)]);
    return zeros > 0 && this.lines + zeros >= 0.9 * this.items.size * days.size && this.lines <= 1.1 * this.activeSlots;
  }

  order(order: Order): void {
    const { item: spelling, moment, units, price, shipped, row } = order;
    const item = this.bySpelling.get(spelling) ?? this.register(order);
    if (!item) return this.skip('item', row);
    this.lines++;
    for (const watch of this.watches) watch.see(order);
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

  listed(moment: Moment, isWritten: boolean): void {
    const key = this.timeline.keyOf(moment);
    const known = this.quiet.get(key);
    if (known) known.isWritten ||= isWritten;
    else this.quiet.set(key, { moment, isWritten });
  }

  skip(why: Oddity, { line }: Row, cell?: Cell): void {
    const earlier = this.odd.get(why);
    if (earlier) earlier.count++;
    else this.odd.set(why, { count: 1, line, cell });
  }

  /** A listed period counts. But where a log writes its zeros, a period that is all empty has not yet been filled in. */
  calendar(): Calendar {
    const quiet = !isLong(this.schema) || this.isPanel ? [...this.quiet] : [];
    const writesZeros = quiet.some(([, { isWritten }]) => isWritten);
    const keys = quiet.flatMap(([key, { isWritten }]) => (isWritten || !writesZeros ? key : []));
    const first = keys.reduce((a, b) => Math.min(a, b), this.firstKey);
    const last = keys.reduce((a, b) => Math.max(a, b), this.lastKey);
    return this.timeline.finish(
      first,
      last,
      quiet.map(([, { moment }]) => moment.day),
    );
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

  private register({ item: slice, row, position }: Order): ItemTally | undefined {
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
    const item = this.items.get(name) ?? { name, description: '', position, units: new Map<number, number>() };
    this.items.set(name, item);
    this.bySpelling.set(spelling, item);
    return item;
  }

  private refuse(message: string, row: Row): never {
    throw new InputError(message, placeOf(this.schema.columns.table, row));
  }
}
