import type { Columns } from './columns.js';
import type { DateParts } from './date-column.js';
import type { Roles } from './roles.js';

/** Each role's column. In a wide log, the header above each quantity gives its item or its date. */
export interface LogSchema {
  readonly columns: Columns;
  readonly item?: number;
  readonly date?: number;
  /** Where the date is split. `date` is then its finest part. */
  readonly dateParts?: DateParts;
  /** One in a long log, or none; one for each period or item in a wide log. */
  readonly quantities: readonly number[];
  readonly price?: number;
  /** The column of prices holds each line's total. */
  readonly isTotal?: boolean;
  readonly description?: number;
  /** The date of shipment, where it was asked for. */
  readonly shipped?: number;
  readonly time?: number;
  readonly order?: number;
  /** The periods have numbers, and no dates: `Week 1`, `Week 2`. */
  readonly numbered?: boolean;
  /** A date such as `202403` is a week. */
  readonly isInWeeks?: boolean;
  /** The evidence, unless the periods run across the top. */
  readonly roles?: Roles;
  /** Columns of a wide log that are neither items nor periods. */
  readonly leftOut?: readonly number[];
}

export function isLong({ date, item }: LogSchema): boolean {
  return date !== undefined && item !== undefined;
}
