import { currencyIn } from '../../../input/numbers.js';
import { cellAt } from '../../../input/row.js';
import type { Columns } from './columns.js';
import { CURRENCY } from './names.js';

/** The currencies that a column of money shows: in its cells, else in its header, else in a column of currencies. */
export function currenciesOf(columns: Columns, money: number): string[] {
  const inCells = columns.body.map((row) => row.formats?.[money]?.currency ?? currencyIn(cellAt(row, money)));
  const inHeader = columns.named ? [currencyIn(cellAt(columns.header, money))] : [];
  const codes = columns.matching(CURRENCY).map((column) =>
    columns
      .profile(column)
      .values.map(String)
      .filter((cell) => /^([A-Z]{3}|\p{Sc})$/iu.test(cell))
      .map((code) => code.toUpperCase()),
  );
  const sources = [inCells, inHeader, ...codes].map((found) => [...new Set(found)].filter((one) => one !== undefined));
  return sources.find((found) => found.length > 0) ?? [];
}
