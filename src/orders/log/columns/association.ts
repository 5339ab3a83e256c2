// How the columns of a log go together.
import type { Cell } from '../../../input/row.js';
import type { Profile } from './profile.js';

const LEAST_PAIRS = 4;
const MOST_AMOUNTS = 30;
const PRODUCT_ROWS = 200;

/** Two columns whose product is a third, line by line. */
export interface Product {
  readonly factors: readonly [Profile, Profile];
  readonly total: Profile;
}

/**
 * How far lines with the same key have the same value: 1 for always, and 0 for no more than by chance (Cohen's kappa,
 * between each line and the last with its key, so that a price may drift). NaN where the sample cannot tell.
 */
export function agreement(keys: readonly Cell[], values: readonly Cell[]): number {
  const [lastOf, counts] = [new Map<Cell, Cell>(), new Map<Cell, number>()];
  let [lines, pairs, agreed] = [0, 0, 0];
  keys.forEach((key, row) => {
    const value = values[row];
    if (key === '' || value === '' || Number.isNaN(value)) return;
    if (lastOf.has(key)) [pairs, agreed] = [pairs + 1, agreed + Number(lastOf.get(key) === value)];
    lastOf.set(key, value);
    counts.set(value, (counts.get(value) ?? 0) + 1);
    lines++;
  });
  const chance = [...counts.values()].reduce((sum, count) => sum + (count / lines) ** 2, 0);
  return pairs < LEAST_PAIRS || chance > 0.9 ? NaN : (agreed / pairs - chance) / (1 - chance);
}

/** Each line's total over its quantity, to three digits, as totals are rounded. */
export function perUnit(total: Profile, quantity: Profile): number[] {
  const [totals, units] = [total.amounts, quantity.amounts];
  return totals.map((sum, row) => (sum > 0 && units[row] > 0 ? Number((sum / units[row]).toPrecision(3)) : NaN));
}

export function productsAmong(profiles: readonly Profile[]): Product[] {
  const amounts = profiles.filter(({ isNumeric, filled }) => isNumeric && filled > 0.5).slice(0, MOST_AMOUNTS);
  const step = Math.ceil((amounts[0]?.cells.length ?? 0) / PRODUCT_ROWS);
  const probes = amounts.map((profile) => profile.amounts.filter((_, row) => row % step === 0));
  const products: Product[] = [];
  for (const [first, left] of probes.entries()) {
    for (let second = first + 1; second < probes.length; second++) {
      for (const [third, totals] of probes.entries()) {
        if (third === first || third === second || !multiplyTo(left, probes[second], totals)) continue;
        products.push({ factors: [amounts[first], amounts[second]], total: amounts[third] });
      }
    }
  }
  return products;
}

/** A factor of 1 shows nothing. Some lines may have a discount. */
function multiplyTo(left: readonly number[], right: readonly number[], totals: readonly number[]): boolean {
  let [tried, held] = [0, 0];
  totals.forEach((total, row) => {
    const product = left[row] * right[row];
    if (!(product > 0 && total > 0) || left[row] === 1 || right[row] === 1) return;
    tried++;
    held += Number(Math.abs(product - total) <= 0.005 * total + 0.006);
  });
  return held >= 3 && held >= 0.6 * tried;
}

/** Whether a column counts the lines of each order: 1, 2, 3, 1, 2 or 10, 20, 10. */
export function countsLines({ isWhole, amounts, distinct }: Profile, hasOrderNumbers: boolean): boolean {
  if (!isWhole || distinct < 2 || amounts.length < 6) return false;
  const [first, second] = [...new Set(amounts.filter((amount) => amount >= 0))].sort((a, b) => a - b);
  const step = second - first;
  if (first !== step && first !== 0) return false;
  const ends = amounts.filter((_, row) => amounts[row + 1] === first);
  const inTurn = amounts.filter((amount, row) => amount === first || amount === amounts[row - 1] + step);
  // Items 1 to N, listed for every date, count up too, but always to the same end.
  const isLines = hasOrderNumbers || step > 1 || new Set(ends).size > 1;
  return isLines && ends.length > 1 && inTurn.length >= 0.9 * amounts.length;
}

/** Whether a column only rises or only falls down the file, as a serial number does. */
export function isSerial({ positives, distinct }: Profile): boolean {
  const steps = positives.slice(1).map((amount, before) => Math.sign(amount - positives[before]));
  const moves = steps.filter((step) => step !== 0);
  return distinct > 4 && Math.abs(moves.reduce((sum, step) => sum + step, 0)) >= 0.9 * moves.length;
}
