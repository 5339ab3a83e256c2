import { nameIn } from '../../input/row.js';
import type { Model } from '../../model/records.js';
import type { Columns } from '../../orders/log/columns/columns.js';

/** The column that names the model's buffers: the one that the user chose, or else the one with the most of their names. */
export function nameColumnOf(columns: Columns, model: Model, usual: number | undefined): number | undefined {
  if (columns.isGiven('item')) return columns.given('item');
  const names = new Set(model.buffers.map(({ name }) => nameIn(name)));
  const namesIn = (column: number): number =>
    new Set(columns.top(column).flatMap((cell) => (names.has(nameIn(cell)) ? [cell] : []))).size;
  const counts = columns.keys.map((_, column) => namesIn(column));
  const most = counts.reduce((one, other) => Math.max(one, other), 0);
  // Where buffers are named by numbers, a column of counts holds some of their names by chance.
  return most === 0 || (usual !== undefined && counts[usual] > 0) ? usual : counts.indexOf(most);
}
