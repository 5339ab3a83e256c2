import type { Moment } from '../../input/dates.js';
import type { Cell, Row } from '../../input/row.js';

/** A positive quantity of an item. */
export interface Order {
  readonly item: Cell;
  readonly moment: Moment;
  readonly units: number;
  /** NaN where there is none. */
  readonly price: number;
  /** With a column of shipments. Null is never. */
  readonly shipped?: Moment | null;
  readonly row: Row;
  /** The first line of the same order. */
  readonly opening: Row;
  /** In a wide log, the item's row or column. */
  readonly position: number;
}

/** Why a line or a cell was left out, or read with a doubt. */
export type Oddity =
  | 'item'
  | 'quantity'
  | 'zero'
  | 'sign'
  | 'date'
  | 'total'
  | 'remark'
  | 'where'
  | 'error'
  | 'errorAmount'
  | 'dateAbove'
  | 'price'
  | 'early'
  | 'untimed';

export interface Listener {
  order(order: Order): void;
  /** A period that the log lists without demand: as a 0 if `isWritten`, or else as an empty cell. */
  listed(moment: Moment, isWritten: boolean): void;
  skip(why: Oddity, row: Row, cell?: Cell): void;
}
