// Pinwheel scheduling: a timetable that repeats, and never leaves a buffer unvisited for longer than its interval.
// It is found by negotiated congestion, as wires are routed on a chip (McMurchie and Ebeling, 1995). Each buffer in turn
// takes its cheapest slots, and a slot that is overbooked grows dearer until some give way.

const LONGEST_PERIOD = 2 ** 12;
/** Slots that are weighed in all the routes of one search: a fraction of a second. */
const MOST_WORK = 1e7;
/** The rounds of negotiation that each period gets at first. They double once all have had a try. */
const FIRST_ROUNDS = 30;
const MOST_PERIODS = 40;

/** A visit, and the slots from it to the buffer's next. */
interface Call {
  readonly buffer: number;
  readonly gap: number;
}

export interface Pinwheel {
  /** The visits of each slot from slot 1, for a whole number of patterns of shifts. */
  readonly slots: readonly (readonly Call[])[];
}

/** For the `promised` buffers. Undefined if none was found, which does not prove that there is none. */
export function findPinwheel(
  promised: readonly number[],
  byBuffer: Float64Array,
  shifts: Int32Array,
): Pinwheel | undefined {
  const intervals = promised.map((buffer) => byBuffer[buffer]);
  const periods = likelyPeriods(intervals, shifts);
  for (let [rounds, work] = [FIRST_ROUNDS, 0]; periods.length > 0; rounds *= 2) {
    for (const period of periods) {
      const negotiation = new Negotiation(intervals, shifts, period);
      for (let round = 0; round < rounds; round++) {
        if ((work += period * intervals.length) > MOST_WORK) return undefined;
        if (!negotiation.round()) continue;
        const slots = Array.from({ length: period }, (): Call[] => []);
        for (const [at, route] of negotiation.routes.entries())
          for (const [visit, slot] of route.entries())
            slots[slot].push({ buffer: promised[at], gap: (route[visit + 1] ?? route[0] + period) - slot });
        return { slots };
      }
    }
  }
}

/** Those with room for the visits. The shortest come first, as they are quick, unless they have much less to spare. */
function likelyPeriods(intervals: readonly number[], shifts: Int32Array): number[] {
  const counts = new Map<number, number>();
  for (const interval of intervals) counts.set(interval, (counts.get(interval) ?? 0) + 1);
  const places = shifts.reduce((sum, servers) => sum + Math.min(servers, intervals.length), 0) / shifts.length;
  const found: { period: number; rank: number }[] = [];
  for (let period = shifts.length; period <= Math.max(LONGEST_PERIOD, shifts.length); period += shifts.length) {
    let needed = 0;
    for (const [interval, count] of counts) needed += count * Math.ceil(period / interval);
    const spare = 1 - needed / (places * period);
    if (spare > -1e-9) found.push({ period, rank: period / (spare + 0.02) ** 2 });
  }
  return found
    .sort((a, b) => a.rank - b.rank)
    .slice(0, MOST_PERIODS)
    .map(({ period }) => period);
}

class Negotiation {
  readonly routes: number[][];
  /** By slot: the servers that are not booked, which may be below 0, and the price that past overbooking has built up. */
  private readonly free: Int32Array;
  private readonly prices: Float64Array;
  /** By distance from a route's first visit: the least cost up to a visit there, and the visit before that. */
  private readonly costs: Float64Array;
  private readonly before: Int32Array;
  private readonly window: Int32Array;
  private readonly order: readonly number[];
  private seed = 1;

  constructor(
    private readonly intervals: readonly number[],
    shifts: Int32Array,
    private readonly period: number,
  ) {
    this.routes = intervals.map(() => []);
    this.free = Int32Array.from({ length: period }, (_, slot) => shifts[slot % shifts.length]);
    this.prices = Float64Array.from(this.free, (servers) => (servers > 0 ? 1 : Infinity));
    this.costs = new Float64Array(period + 1);
    [this.before, this.window] = [new Int32Array(period + 1), new Int32Array(period + 1)];
    this.order = [...intervals.keys()].sort((a, b) => intervals[a] - intervals[b]);
  }

  /** Routes every buffer anew, and says whether the timetable then works. */
  round(): boolean {
    const { routes, free, prices } = this;
    for (const buffer of this.order) {
      for (const slot of routes[buffer]) free[slot]++;
      routes[buffer] = this.cheapestRoute(Math.min(this.intervals[buffer], this.period));
      for (const slot of routes[buffer]) free[slot]--;
    }
    for (let slot = 0; slot < free.length; slot++) if (free[slot] < 0) prices[slot] += 0.3;
    return free.every((servers) => servers >= 0) && routes.every((route) => route.length > 0);
  }

  /** With a little noise, so that equal buffers do not all take the same way. */
  private price(slot: number): number {
    this.seed = (Math.imul(this.seed, 1_664_525) + 1_013_904_223) >>> 0;
    return this.prices[slot] * (1 + 2 * Math.max(0, 1 - this.free[slot])) * (1 + this.seed / 2 ** 36);
  }

  /** A shortest path once round the period, from the cheapest slot in some stretch that must have a visit. Empty if none. */
  private cheapestRoute(interval: number): number[] {
    const { period, costs, before, window } = this;
    let [first, least] = [0, Infinity];
    for (let from = (this.seed >>> 8) % period, slot = from; slot < from + interval; slot++) {
      const price = this.price(slot % period);
      if (price < least) [first, least] = [slot % period, price];
    }
    // The window holds the visits that could come before this one, cheapest first.
    costs[0] = window[0] = 0;
    for (let at = 1, head = 0, tail = 0; at <= period; at++) {
      if (window[head] < at - interval) head++;
      before[at] = window[head];
      costs[at] = costs[before[at]] + this.price((first + at) % period);
      while (tail >= head && costs[window[tail]] >= costs[at]) tail--;
      window[++tail] = at;
    }
    const route: number[] = [];
    if (costs[period] < Infinity) for (let at = period; at > 0; at = before[at]) route.push((first + at) % period);
    return route.sort((a, b) => a - b);
  }
}
