// Finds items that are only the sums of other items.
import { mentionsTotal } from '../../input/row.js';

interface Series {
  readonly name: string;
  readonly position: number;
  readonly units: ReadonlyMap<number, number>;
}

const MODULUS = 2 ** 31 - 1;

/**
 * In a wide log, an item that equals a run of its neighbours in every period. In any log, one that is called a total and
 * equals all the others.
 */
export function subtotalsAmong<Item extends Series>(items: readonly Item[], isWide: boolean): Item[] {
  if (!isWide) {
    const [totals, others] = [true, false].map((is) => items.filter(({ name }) => mentionsTotal(name) === is));
    return totals.length <= 3 ? totals.filter((total) => others.length > 0 && isSumOf(total, others)) : [];
  }
  const inOrder = items.toSorted((a, b) => a.position - b.position);
  const below = sumsOfEarlier(inOrder);
  const above = sumsOfEarlier(inOrder.filter((item) => !below.has(item)).reverse());
  return [...below, ...above];
}

/** Fingerprints add up as the units do, so running totals of them find a run at once. */
function sumsOfEarlier<Item extends Series>(items: readonly Item[]): Set<Item> {
  const [sums, kept] = [new Set<Item>(), [] as Item[]];
  const startOf = new Map([[0, 0]]);
  let running = 0;
  for (const item of items) {
    const print = fingerprint(item);
    const start = startOf.get((running - print + MODULUS) % MODULUS);
    const isLikely = start !== undefined && (mentionsTotal(item.name) || (kept.length - start > 1 && isVaried(item)));
    if (isLikely && isSumOf(item, kept.slice(start))) sums.add(item);
    else startOf.set((running = (running + print) % MODULUS), kept.push(item));
  }
  return sums;
}

/** With no word to say so, a match counts only if chance could hardly make it. */
function isVaried({ units }: Series): boolean {
  return units.size >= 4 && new Set(units.values()).size >= 3;
}

function fingerprint({ units }: Series): number {
  let print = 0;
  for (const [key, amount] of units) {
    const weight = 1 + (Math.imul(key ^ (key << 7), 0x9e3779b1) >>> 12);
    print = (print + (Math.round(1000 * amount) % MODULUS) * weight) % MODULUS;
  }
  return print;
}

function isSumOf({ units }: Series, parts: readonly Series[]): boolean {
  const sums = new Map<number, number>();
  for (const part of parts) for (const [key, amount] of part.units) sums.set(key, (sums.get(key) ?? 0) + amount);
  return sums.size === units.size && [...units].every(([key, amount]) => Math.abs(amount - sums.get(key)!) < 1e-6);
}
