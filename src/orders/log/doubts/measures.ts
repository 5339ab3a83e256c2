// One item in several units of measure, which are added up as if they were one.
import { columnKey } from '../../../input/header.js';
import { cellAt, nameIn, type Cell } from '../../../input/row.js';
import { counted, quote } from '../../../text/wording.js';
import { HINTS } from '../columns/hints.js';
import type { LogSchema } from '../columns/schema.js';
import { whereFlag } from '../where.js';
import type { Watch } from './watch.js';

const PIECE = /^(unit|unite|unidad|ea|each|pc|pce|piece|st|stk|stuck|stuk|ud|un|u)$/;
const MEASURE =
  /^(dozen|doz|dz|box|boxe|bx|case|c|carton|ctn|pack|pk|pallet|pal|bag|roll|set|pair|kg|g|t|lb|oz|l|ml|m|cm|ft|gal)$/;

export function measureWatches({ columns, item, date, price, quantities }: LogSchema): Watch[] {
  const isMeasure = (cell: Cell): boolean => PIECE.test(singular(cell)) || MEASURE.test(singular(cell));
  const profile = columns.profiles.find(
    (other) =>
      ![item, date, price, ...quantities].includes(other.column) &&
      !other.isNumeric &&
      other.distinct <= 30 &&
      !other.isNamed(HINTS.group) &&
      other.share(isMeasure) > (other.isNamed(HINTS.measure) ? 0 : 0.8),
  );
  if (!profile) return [];
  const { column } = profile;
  const firstOf = new Map<Cell, Cell>();
  let example: { item: Cell; first: Cell; second: Cell } | undefined;
  let lines = 0;
  const watch: Watch = {
    see({ row, item }) {
      const [measure, first] = [cellAt(row, column), firstOf.get(item)];
      if (measure === '' || measure === first) return;
      if (first === undefined) return void firstOf.set(structuredClone(item), structuredClone(measure));
      if (kindOf(measure) === kindOf(first)) return;
      example ??= { item, first, second: measure };
      lines++;
    },
    warnings() {
      if (!example) return [];
      const [name, first, second] = [example.item, example.first, example.second].map(nameIn);
      return [
        `${quote(name)} is counted in both ${quote(first)} and ${quote(second)}, and these were added up as they stand. ` +
          `Convert the ${counted(lines, 'line')} in a second unit of measure, or give ${whereFlag(columns, column, '!=', [second])}.`,
      ];
    },
  };
  return [watch];
}

function singular(cell: Cell): string {
  return columnKey(cell).replace(/(?<=..)s$/, '');
}

function kindOf(cell: Cell): string {
  return PIECE.test(singular(cell)) ? 'piece' : singular(cell);
}
