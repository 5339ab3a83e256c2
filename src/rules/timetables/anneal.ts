// Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) of which buffer has which place in a timetable.
import { nameKeys, Streams } from '../../random/streams.js';
import type { Days } from './days-cost.js';

export const NOBODY = -1;

const STEPS_A_PLACE = 4000;
const FEWEST_STEPS = 40_000;
const MOST_STEPS = 2e6;
/** The first and last temperatures, as shares of a buffer's usual cost. */
const [HOT, COLD] = [0.3, 1e-4];

/** One server on one day. */
export interface Place {
  readonly day: number;
  readonly team: number;
}

export interface Booking {
  readonly buffers: number;
  readonly places: readonly Place[];
  /** About what a buffer costs in a good timetable. */
  readonly usualCost: number;
  mayServe(team: number, buffer: number): boolean;
  cost(buffer: number, days: Days): number;
}

/** Improves `holders`, the buffer in each place. It has its own seed, so a model always gets the same timetable. */
export function anneal(booking: Booking, holders: Int32Array): void {
  const { buffers, places } = booking;
  const streams = new Streams(nameKeys(['timetable']), 1, 1);
  const below = (count: number): number => Math.floor(streams.uniform(0) * count);
  const daysOf = new Int32Array(buffers);
  for (const [at, buffer] of holders.entries()) if (buffer !== NOBODY) daysOf[buffer] |= 1 << places[at].day;
  const costs = Float64Array.from(daysOf, (days, buffer) => booking.cost(buffer, days));

  /** What it adds to the cost if a buffer gives up one place and takes another. Either may be none. */
  const rise = (buffer: number, from?: Place, to?: Place): number => {
    if (buffer === NOBODY) return 0;
    const kept = daysOf[buffer] & ~bit(from);
    if (to && (kept & bit(to) || !booking.mayServe(to.team, buffer))) return Infinity;
    return booking.cost(buffer, kept | bit(to)) - costs[buffer];
  };
  const move = (buffer: number, from?: Place, to?: Place): void => {
    if (buffer === NOBODY) return;
    daysOf[buffer] = (daysOf[buffer] & ~bit(from)) | bit(to);
    costs[buffer] = booking.cost(buffer, daysOf[buffer]);
  };

  const steps = places.length && Math.min(MOST_STEPS, Math.max(FEWEST_STEPS, STEPS_A_PLACE * places.length));
  const cooling = (COLD / HOT) ** (1 / steps);
  const best = { holders: holders.slice(), total: 0 };
  let total = 0;
  for (let step = 0, heat = HOT * booking.usualCost; step < steps; step++, heat *= cooling) {
    // Two places swap their buffers, or one goes to another buffer or to none.
    const at = below(places.length);
    const partner = step % 2 === 0 ? below(places.length) : undefined;
    const [here, there] = [places[at], partner === undefined ? undefined : places[partner]];
    const leaving = holders[at];
    const coming = partner !== undefined ? holders[partner] : step % 16 === 1 ? NOBODY : below(buffers);
    if (coming === leaving) continue;
    const change = rise(leaving, here, there) + rise(coming, there, here);
    if (change > 0 && change > -heat * Math.log(streams.uniform(0))) continue;
    // Copying is dear, so the best is kept only as it is left, and for a large timetable only now and then.
    if (change > 0 && total < best.total && step % Math.ceil(places.length / 100) === 0) {
      best.holders.set(holders);
      best.total = total;
    }
    move(leaving, here, there);
    move(coming, there, here);
    holders[at] = coming;
    if (partner !== undefined) holders[partner] = leaving;
    total += change;
  }
  if (best.total < total) holders.set(best.holders);
}

function bit(place?: Place): Days {
  return place ? 1 << place.day : 0;
}
