// The rota's timetable. Several lengths are drawn up and costed exactly, and the shortest that costs little more is kept.
import type { Bandit } from '../../bandit/bandit.js';
import { timetableCost } from '../../exact/timetable-cost.js';
import { blindRelaxationOf } from '../../bandit/relaxation.js';
import { onceFor } from '../../model/records.js';
import { Heap, HeapKeys } from '../../ranking/heap.js';

/** For each slot of the rota, the buffers that it visits, in file order. */
export type Rota = readonly (readonly number[])[];

/** What a shorter rota may cost over the cheapest, as a share. */
const PRICE_OF_BREVITY = 0.002;
/** Lengths are tried up to this, or to a few cycles of the least visited buffer. */
const LONG_ENOUGH = 120;
const CYCLES = 4;
/** Slots and visits in all the rotas that are tried after the first. */
const MOST_ENTRIES = 600_000;
/** The work of trying a rota for each buffer, as so many entries. */
const BUFFER_ENTRIES = 4;

export const rotaOf = onceFor(async (bandit: Bandit): Promise<Rota> => {
  const { shares } = blindRelaxationOf(bandit);
  const rates = Array.from(bandit.armOf, (arm) => shares[arm].rate);
  const served = rates.filter((rate) => rate > 0);
  const shifts = bandit.model.servers.toArray().map((servers) => Math.min(servers, served.length));
  if (served.length === 0) return shifts.map(() => []);

  const longest = Math.max(LONG_ENOUGH, CYCLES / served.reduce((least, rate) => Math.min(least, rate)));
  const tried: { rota: Rota; cost: number }[] = [];
  // Each length is a whole number of patterns of shifts, and has a place for every buffer that is served.
  for (let patterns = Math.ceil(served.length / sum(shifts)), entries = 0; ;) {
    const rota = drawUp(rates, Array.from({ length: patterns }, () => shifts).flat());
    tried.push({ rota, cost: await timetableCost(bandit, (slot) => rota[(slot - 1) % rota.length], rota.length) });
    const size = rota.length * (1 + sum(served)) + BUFFER_ENTRIES * rates.length;
    // Small rotas are cheap enough to try at every length.
    const growth = Math.min(2, 1 + (20 * size) / MOST_ENTRIES);
    entries += size;
    if (rota.length >= longest || (tried.length > 2 && entries + growth * size > MOST_ENTRIES)) break;
    patterns = Math.max(patterns + 1, Math.floor(patterns * growth));
  }
  const least = Math.min(...tried.map(({ cost }) => cost));
  return tried.find(({ cost }) => cost <= least * (1 + PRICE_OF_BREVITY) + 1e-12 * Math.abs(least))!.rota;
});

/** A rota for slots with these servers. Each slot takes its share of the visits: those that fall due first. */
function drawUp(rates: readonly number[], servers: readonly number[]): Rota {
  const places = sum(servers);
  const openSlots = servers.filter((onDuty) => onDuty > 0).length;
  const counts = apportion(rates, Math.min(places, Math.round(sum(rates) * servers.length)), openSlots);
  const [visits, phases, made] = [sum(counts), staggered(counts), counts.map(() => 0)];

  const due = new Heap(rates.length, new HeapKeys(rates.length));
  const enter = (buffer: number): void => {
    if (made[buffer] < counts[buffer]) due.set(buffer, -(made[buffer] + phases[buffer]) / counts[buffer], buffer);
  };
  counts.forEach((_, buffer) => enter(buffer));
  let [passed, placed] = [0, 0];
  return servers.map((onDuty) => {
    passed += onDuty;
    const slot: number[] = [];
    for (; slot.length < onDuty && placed < (visits * passed) / places && due.size > 0; placed++) {
      made[due.top]++;
      slot.push(due.top);
      due.remove(due.top);
    }
    slot.forEach(enter);
    return slot.sort((a, b) => a - b);
  });
}

/** Shares out visits by Huntington and Hill's method, which gives each rate above 0 at least one. */
function apportion(rates: readonly number[], visits: number, most: number): number[] {
  const counts = rates.map((rate) => Number(rate > 0));
  const claims = new Heap(rates.length, new HeapKeys(rates.length));
  const claim = (buffer: number): void => {
    const count = counts[buffer];
    if (count > 0 && count < most) claims.set(buffer, rates[buffer] / Math.sqrt(count * (count + 1)), buffer);
    else claims.remove(buffer);
  };
  counts.forEach((_, buffer) => claim(buffer));
  for (let left = visits - sum(counts); left > 0 && claims.size > 0; left--) {
    counts[claims.top]++;
    claim(claims.top);
  }
  return counts;
}

/** Where in its own cycle each buffer falls due. Those with equal counts take turns, so that the load is even. */
function staggered(counts: readonly number[]): number[] {
  const alike = new Map<number, number>();
  const turns = counts.map((count) => alike.set(count, (alike.get(count) ?? 0) + 1).get(count)!);
  return turns.map((turn, buffer) => (turn - 0.5) / alike.get(counts[buffer])!);
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
