// Weighs each column as the one that names the item.
import { splitTime } from '../../../input/dates.js';
import type { Cell } from '../../../input/row.js';
import { agreement, countsLines, perUnit, type Product } from './association.js';
import { ranked, Scored } from './candidate.js';
import { HINTS } from './hints.js';
import { DESCRIPTION, NAMES, ORDER_NUMBER } from './names.js';
import type { Profile } from './profile.js';

/** By the place of the name in `ITEM_NAMES`. Between columns that are alike in all else, the order decides. */
const NAME_POINTS = [6, 5.7, 5.4, 5.1, 4.8, 4.5, 4.2, 3.9, 3];

interface Prices {
  readonly sources: readonly Profile[];
  readonly values: readonly Cell[];
}

export function itemCandidates(
  profiles: readonly Profile[],
  products: readonly Product[],
  dates: readonly Cell[],
): Scored[] {
  const prices = likelyPrices(profiles, products);
  const hasOrderNumbers = profiles.some((profile) => profile.isNamed(ORDER_NUMBER));
  const descriptions = profiles.filter((profile) => profile.isNamed(DESCRIPTION));
  const candidates = profiles.map(byName).filter(({ score, profile }) => score > 0 || mayHoldNames(profile));
  const withPrice = candidates.map(({ profile }) =>
    prices.reduce(
      (most, { sources, values }) =>
        sources.includes(profile) ? most : Math.max(most, agreement(profile.cells, values) || 0),
      0,
    ),
  );
  const fullest = candidates.reduce((most, { profile }) => Math.max(most, profile.filled), 0);
  const isPriceExplained = withPrice.some((kappa) => kappa > 0.8);

  candidates.forEach((candidate, at) => {
    const { profile } = candidate;
    const { cells, values, distinct } = profile;
    const filled = profile.filled / (fullest || 1);
    if (filled < 0.92)
      candidate.add(-2 - 10 * (1 - filled), `empty on ${Math.round(100 * (1 - filled))}% of the lines`);
    if (values.length < 4) return void (profile.isNumeric || candidate.add(1, 'holds names'));

    if (distinct === 1) candidate.add(-2.5, 'the same on every line');
    else if (distinct > 0.95 * values.length && values.length >= 8) candidate.add(-2, 'hardly ever repeats');
    else if (agreement(cells, dates) > 0.9) candidate.add(-3, 'repeats only within a date, as an order does');
    else if (countsLines(profile, hasOrderNumbers)) candidate.add(-5, "counts an order's lines");
    else if (!profile.isNumeric || candidate.score > 0 || looksLikeCodes(profile))
      candidate.add(1, 'repeats across dates');

    if (withPrice[at] >= 0.5) candidate.add(2, 'the price goes with it');
    else if (isPriceExplained && withPrice[at] < 0.2) candidate.add(-2, 'the price goes with another column');
    const isDescribed = (text: Profile): boolean => text === profile || isOneToOne(text, profile);
    if (descriptions.some(isDescribed)) candidate.add(0.2, 'the description goes with it');
  });
  return ranked(candidates);
}

/** Whether two columns name the same things. */
export function isOneToOne(a: Profile, b: Profile): boolean {
  const matches = (keys: Profile, values: Profile): boolean => !(agreement(keys.cells, values.cells) < 0.9);
  return Math.abs(a.distinct - b.distinct) <= 0.2 * Math.max(a.distinct, b.distinct) && matches(a, b) && matches(b, a);
}

function byName(profile: Profile): Scored {
  const candidate = new Scored(profile);
  if (!candidate.named(NAMES.item, NAME_POINTS) && profile.isNamed(HINTS.item) && !profile.isNamed(HINTS.noItem))
    return candidate.add(2.5, 'named like an item');
  const isPlain = candidate.hasUsualName && profile.rankIn(NAMES.item) < 3;
  if (profile.isNamed(HINTS.noItem) && !isPlain) candidate.add(-4, 'named as something else');
  else if (!candidate.hasUsualName && profile.isNamed(HINTS.group)) candidate.add(-1, 'named like a group of items');
  return candidate;
}

function mayHoldNames(profile: Profile): boolean {
  if (profile.values.length === 0 || [NAMES.quantity, NAMES.price].some((names) => profile.rankIn(names) >= 0))
    return false;
  if (profile.isNumeric)
    return profile.isWhole && ![HINTS.quantity, HINTS.price, HINTS.total].some((name) => profile.isNamed(name));
  return !profile.holdsDates && profile.share((cell) => splitTime(cell).date.trim() === '') < 0.5;
}

/** Numbers of one length, and too long for quantities. */
function looksLikeCodes({ values }: Profile): boolean {
  const { length } = String(values[0]);
  return length >= 4 && values.every((value) => String(value).length === length);
}

/** What may be each line's price, before the item is known: from the surest source that the log has. */
function likelyPrices(profiles: readonly Profile[], products: readonly Product[]): Prices[] {
  const amounts = profiles.filter(({ isNumeric }) => isNumeric);
  const own = (profile: Profile): Prices => ({ sources: [profile], values: profile.amounts });
  const counts = amounts.filter(({ isWhole, median }) => isWhole && median < 100);
  const quantities = amounts.filter(
    (profile) => profile.rankIn(NAMES.quantity) >= 0 || profile.isNamed(HINTS.quantity),
  );
  const ownAndPerUnit = (totals: readonly Profile[]): Prices[] =>
    totals
      .slice(0, 4)
      .flatMap((total) => [
        own(total),
        ...(quantities.length > 0 ? quantities : counts)
          .slice(0, 3)
          .map((quantity) => ({ sources: [total, quantity], values: perUnit(total, quantity) })),
      ]);
  const named = amounts.filter((profile) => profile.rankIn(NAMES.price) >= 0 || profile.isNamed(HINTS.price));
  if (named.length > 0) return ownAndPerUnit(named);
  if (products.length > 0) return products[0].factors.filter((factor) => !quantities.includes(factor)).map(own);
  const totals = amounts.filter((profile) => profile.isNamed(HINTS.total));
  if (totals.length > 0) return ownAndPerUnit(totals);
  return ownAndPerUnit(amounts.filter((profile) => !profile.isWhole && !profile.isNamed(HINTS.noQuantity)));
}
