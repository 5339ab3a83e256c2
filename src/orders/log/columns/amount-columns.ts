// Weighs each column as the quantity, and as the price.
import { currencyIn } from '../../../input/numbers.js';
import type { Cell } from '../../../input/row.js';
import { agreement, countsLines, isSerial, perUnit, type Product } from './association.js';
import { ranked, Scored } from './candidate.js';
import { HINTS } from './hints.js';
import { NAMES, PERHAPS_QUANTITY } from './names.js';
import type { Profile } from './profile.js';

/** What is known of a log by the time that its amounts are weighed. */
export interface Known {
  readonly products: readonly Product[];
  readonly item: Profile;
  readonly dates: readonly Cell[];
  /** The number of each line's order. */
  readonly order?: Profile;
}

const LARGEST_USUAL_QUANTITY = 1000;

export function quantityCandidates(profiles: readonly Profile[], known: Known): Scored[] {
  return ranked(profiles.map((profile) => asQuantity(profile, known)));
}

function asQuantity(profile: Profile, { products, item, dates, order }: Known): Scored {
  const candidate = new Scored(profile);
  if (candidate.named(NAMES.quantity, [10, 9, 7, 6])) {
    if (!profile.isNumeric) return candidate.add(-4.5, profile.filled > 0 ? 'holds no numbers' : 'empty');
    if (profile.filled < 0.2 || profile.positives.length === 0) candidate.add(-4.5, 'mostly empty or 0');
  } else if (!profile.isNumeric || profile.positives.length === 0 || profile.rankIn(NAMES.price) >= 0) {
    return candidate;
  } else if (profile.isNamed(PERHAPS_QUANTITY)) {
    const isWhole = profile.values.every((cell) => /^-?\d+$/.test(String(cell)));
    candidate.hasUsualName = isWhole;
    if (isWhole) candidate.add(2, 'a name for units or money, over whole numbers');
  } else if (profile.isNamed(HINTS.quantity)) candidate.add(3, 'named like a quantity');

  const isNamed = candidate.score > 0;
  const withItem = agreement(item.cells, profile.amounts);
  const product = products.find(({ factors }) => factors.includes(profile));
  if (product && isQuantityOf(product, profile, item)) candidate.add(3, 'times a price, it gives the total');
  else if (product && !isNamed) return candidate;
  else if (
    products.some(
      ({ total, factors }) => total === profile && factors.some((f) => agreement(item.cells, f.amounts) > 0.5),
    ) &&
    candidate.score < 6
  )
    return candidate.add(-3, 'it is a total');
  if (
    withItem > 0.9 &&
    profile.values.length >= 12 &&
    (candidate.score > 2 || !profile.isNamed(/^(count|sold|nb|nombre)$/))
  )
    return candidate.score > 0 ? candidate.add(-1.5, 'fixed for each item') : candidate;
  if (candidate.score > 0) return candidate;

  const isCount =
    profile.isWhole && profile.median <= LARGEST_USUAL_QUANTITY && profile.distinct > 1 && profile.filled > 0.5;
  if (!isCount || [HINTS.noQuantity, HINTS.price, HINTS.total].some((name) => profile.isNamed(name))) return candidate;
  if (countsLines(profile, order !== undefined) || isSerial(profile)) return candidate;
  if ([dates, order?.cells].some((keys) => keys && agreement(keys, profile.amounts) > 0.9)) return candidate;
  candidate.add(withItem > 0.6 ? 0.5 : 1, 'small whole numbers that vary within an item');
  if (looksLikeOrderSizes(profile)) return candidate.add(0.5, 'small ones are the commoner');
  candidate.isGuess = true;
  return candidate;
}

/** Of two factors, the quantity is the one so named; else the one that varies more within an item; else the whole or smaller. */
function isQuantityOf({ factors }: Product, profile: Profile, item: Profile): boolean {
  const likeness = (factor: Profile): number =>
    4 * Number(factor.rankIn(NAMES.quantity) >= 0 || factor.isNamed(HINTS.quantity)) -
    4 * Number(factor.rankIn(NAMES.price) >= 0 || factor.isNamed(HINTS.price) || factor.isNamed(HINTS.noQuantity)) -
    2 * (agreement(item.cells, factor.amounts) || 0) +
    Number(factor.isWhole) -
    Math.log1p(factor.median) / 100;
  const other = factors[1 - factors.indexOf(profile)];
  return profile.distinct > 1 && !profile.isNamed(HINTS.noQuantity) && likeness(profile) > likeness(other);
}

/** The numbers of tills or tables are spread evenly, and ratings lean high. */
function looksLikeOrderSizes({ positives, distinct }: Profile): boolean {
  const sorted = positives.sort((a, b) => a - b);
  const mean = sorted.reduce((sum, value) => sum + value, 0) / sorted.length;
  return distinct >= 3 && mean - sorted[0] < 0.42 * (sorted.at(-1)! - sorted[0]);
}

/** `isForeign` says that no header was understood, so that the lack of a known name tells nothing. */
export function priceCandidates(
  profiles: readonly Profile[],
  known: Known,
  quantity: Profile | undefined,
  isForeign: boolean,
): Scored[] {
  return ranked(profiles.map((profile) => asPrice(profile, known, quantity, isForeign)));
}

function asPrice(profile: Profile, known: Known, quantity: Profile | undefined, isForeign: boolean): Scored {
  const candidate = new Scored(profile);
  const { item } = known;
  const isNamed = candidate.named(NAMES.price, [10, 9, 3.5, 3]);
  if (!profile.isNumeric) return isNamed ? candidate.add(profile.filled > 0 ? -3 : -9, 'holds no numbers') : candidate;
  const isOther = profile.isNamed(HINTS.noPrice) && candidate.score < 9;
  if (isOther) return isNamed ? candidate.add(-3, 'named as something else') : candidate;
  if (profile.positives.length === 0) return isNamed ? candidate.add(-2, 'always 0') : candidate;
  if (!isNamed && profile.isNamed(HINTS.price)) candidate.add(2, 'named like a price');

  const products = known.products.filter(({ factors }) => quantity && factors.includes(quantity));
  const withItem = agreement(item.cells, profile.amounts);
  const eachWithItem = quantity ? agreement(item.cells, perUnit(profile, quantity)) : NaN;
  const isProduct = products.some(({ total }) => total === profile);
  const risesWithQuantity = eachWithItem > 0.6 && eachWithItem > (withItem || 0) + 0.15;
  if (isProduct || risesWithQuantity || (candidate.score === 0 && profile.isNamed(HINTS.total)))
    return asTotal(new Scored(profile), known, { isProduct, risesWithQuantity, isForeign }, quantity);

  const isMoney = profile.share((cell) => currencyIn(cell) !== undefined) > 0.5;
  if (
    products.some(({ factors }) => factors.includes(profile)) &&
    !(candidate.score === 0 && profile.isNamed(/weight|gewicht|poids|peso|volume|pack|size|hours|minutes/))
  )
    candidate.add(2.5, 'times the quantity, it gives the total');
  else if (candidate.score === 0 && withItem > 0.7 && (isMoney || (isForeign && !profile.isNamed(HINTS.noQuantity)))) {
    candidate.isGuess = !isMoney && profile.isWhole;
    return candidate.add(profile.isWhole && !isMoney ? 1 : 2, 'an amount that goes with the item');
  }
  if (candidate.score === 0) return candidate;
  if (withItem > 0.5) candidate.add(2, 'goes with the item');
  else if (profile.distinct === 1 && item.distinct > 2) candidate.add(-2, 'the same for every item');
  return candidate;
}

function asTotal(
  candidate: Scored,
  { item, order }: Known,
  { isProduct, risesWithQuantity, isForeign }: Record<'isProduct' | 'risesWithQuantity' | 'isForeign', boolean>,
  quantity?: Profile,
): Scored {
  const { profile } = candidate;
  const isNamed = profile.isNamed(HINTS.total) || profile.isNamed(HINTS.price) || profile.rankIn(NAMES.price) >= 0;
  if (!quantity) {
    // With one unit a line, only an amount that goes with the item is the price of one.
    return agreement(item.cells, profile.amounts) > 0.7
      ? candidate.add(2, 'an amount that goes with the item')
      : candidate;
  }
  if (!isNamed && (profile.isNamed(HINTS.noQuantity) || (profile.isWhole && !isForeign))) return candidate;
  candidate.isTotal = true;
  if (isNamed) candidate.add(profile.rankIn(NAMES.price) >= 0 ? 2.4 : 1.2, "named like the line's total");
  if (risesWithQuantity || isProduct) return candidate.add(1.5, 'over the quantity, it goes with the item');
  const isOfOrder = profile.isNamed(HINTS.orderTotal) || (order && agreement(order.cells, profile.amounts) > 0.9);
  return isOfOrder || profile.filled < 0.8 ? candidate.add(-2, "it is the whole order's") : candidate;
}
