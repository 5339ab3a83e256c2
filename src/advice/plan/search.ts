// Which number of servers to try next. Each try is a replay, so a large catalogue cannot have them all.

/** What was found at each number of servers that has been tried. Never empty. */
export type Tried = ReadonlyMap<number, number>;

export interface Range {
  readonly fewest: number;
  readonly most: number;
  /** A search ends once it has the answer to this share of itself. At 0 it goes to the last server. */
  readonly grain: number;
}

/** One history is noisy, so an exact search looks this far past its answer. */
const LOOK_PAST = 2;
/** An exact search tries a range this short whole. */
const SHORT_RANGE = 16;
const STRIDE = 1.5;

/** On the way to the fewest servers whose share reaches the target. Undefined once that is known. */
export function nextForTarget(shares: Tried, target: number, range: Range): number | undefined {
  const tried = ascending(shares);
  const enough = tried.find((servers) => shares.get(servers)! >= target);
  if (enough === undefined) return untried(shares, range, [Math.min(range.most, 2 * tried.at(-1)!)]);
  const short = tried.findLast((servers) => servers < enough);
  if (short === undefined) return untried(shares, range, [Math.max(range.fewest, Math.floor(enough / STRIDE))]);
  if (isClose(short, enough, range)) return untried(shares, range, lastLooks(range, enough, -1));
  // Interpolated, but kept from the ends, where a curved share would make it creep.
  const along = (target - shares.get(short)!) / (shares.get(enough)! - shares.get(short)!);
  return between(short, enough, Math.min(0.8, Math.max(0.2, along)));
}

/** On the way to the least total. Undefined once that is known. */
export function nextForTotal(totals: Tried, range: Range): number | undefined {
  const tried = ascending(totals);
  const best = leastOf(totals);
  const [below, above] = [tried[tried.indexOf(best) - 1], tried[tried.indexOf(best) + 1]] as (number | undefined)[];
  if (above === undefined && best < range.most) return Math.min(range.most, Math.ceil(best * STRIDE));
  if (below === undefined && best > range.fewest) return Math.max(range.fewest, Math.floor(best / STRIDE));
  const [farther] = [below ?? best, above ?? best].sort((a, b) => Math.abs(b - best) - Math.abs(a - best));
  if (!isClose(best, farther, range)) return between(best, farther, 0.38);
  return untried(totals, range, [...lastLooks(range, best, -1), ...lastLooks(range, best, 1)]);
}

/** The number of servers with the least value. Ties go to the fewest. */
export function leastOf(values: Tried): number {
  return ascending(values).reduce((best, servers) => (values.get(servers)! < values.get(best)! ? servers : best));
}

/** Enough numbers around one to show a trend: its neighbours, and from half of it to double. */
export function around(servers: number, { fewest, most }: Range): number[] {
  const wide = [0.5, 0.75, 1, 1.5, 2].map((times) => Math.round(times * servers));
  return [...new Set([servers - 1, servers + 1, ...wide].map((count) => Math.max(fewest, Math.min(most, count))))];
}

function ascending(values: Tried): number[] {
  return [...values.keys()].sort((a, b) => a - b);
}

function isClose(one: number, other: number, { grain }: Range): boolean {
  return Math.abs(one - other) <= Math.max(1, grain * Math.max(one, other));
}

/** A whole number strictly between two that are not neighbours. */
function between(from: number, to: number, along: number): number {
  const steps = Math.min(Math.abs(to - from) - 1, Math.max(1, Math.round(along * Math.abs(to - from))));
  return from + Math.sign(to - from) * steps;
}

function lastLooks({ most, grain }: Range, answer: number, direction: 1 | -1): number[] {
  const length = grain > 0 ? 0 : most <= SHORT_RANGE ? most : LOOK_PAST;
  return Array.from({ length }, (_, at) => answer + direction * (at + 1));
}

function untried(values: Tried, { fewest, most }: Range, wanted: readonly number[]): number | undefined {
  return wanted.find((servers) => servers >= fewest && servers <= most && !values.has(servers));
}
