// Tells a chain that is past the limit on states from short walks, in a fraction of the time that counting would take.
import { pause } from '../../input/pause.js';
import type { Timetable } from '../timetable-cost.js';
import { StateTable } from './state-table.js';
import { Stepper, type RunSpec } from './stepper.js';

/** A sample is judged at each of these lengths. */
const SAMPLE_SLOTS = [2 ** 12, 2 ** 13, 2 ** 14];
/** A walk is judged after each stretch of this many slots. */
const STRETCH = 256;
/** A walk ends once it has met so many states again, and they outnumber the new ones. */
const MOST_REPEATS = 4096;
const HASH_BITS = 24;

/** Whether the chain has more than `most` states. False if that cannot be told quickly. */
export async function isVast(spec: RunSpec, most: number): Promise<boolean> {
  const sampled = most > 4 * SAMPLE_SLOTS.at(-1)! || !spec.dispatch ? await sampleIsVast(spec, most) : undefined;
  return sampled ?? (spec.dispatch !== undefined && walkOutnumbers(spec, spec.dispatch, most));
}

/** Lehmer's generator. No cost depends on it. */
function picker(): (count: number) => number {
  let seed = 1;
  return (count) => (seed = (seed * 48_271) % 2_147_483_647) % count;
}

/**
 * Chao's (1984) lower estimate of the states, from those that a random walk meets once and twice. Undefined for a walk
 * that seldom has a choice of ways, which is no sample: it can go far without meeting itself, however few the states.
 */
async function sampleIsVast(spec: RunSpec, most: number): Promise<boolean | undefined> {
  // So can one on such a long track.
  if (spec.tracks.some(({ levels }) => levels.length > SAMPLE_SLOTS[0] / 2)) return undefined;
  const [stepper, among, longest] = [new Stepper(spec), picker(), SAMPLE_SLOTS.at(-1)!];
  const [table, meetings] = [new StateTable(stepper.words), new Int32Array(longest)];
  /** The states, by how often they have been met. */
  const met = new Int32Array(longest + 1);
  for (let slot = 1, choices = 0; slot <= longest; slot++) {
    const times = ++meetings[table.number()];
    met[times - 1]--;
    met[times]++;
    stepper.beginSlot();
    choices += Number(stepper.pick(among));
    if (slot % STRETCH > 0) continue;
    await pause();
    if (slot > STRETCH && choices <= slot / 2) return undefined;
    // A shorter sample is less sure, and so must show more.
    const estimate = table.size + met[1] ** 2 / (2 * met[2] + 2);
    if (SAMPLE_SLOTS.includes(slot) && estimate > (most * longest) / slot) return true;
    if (met[2] > longest ** 2 / most) break;
  }
  return false;
}

/** Counts the distinct ages that the rule leads through, as a simulation would. Equal hashes only make that too few. */
async function walkOutnumbers(
  { tracks, shifts }: RunSpec,
  dispatch: (lastEmpty: Int32Array) => Timetable,
  most: number,
): Promise<boolean> {
  const lastEmpty = new Int32Array(tracks.length).fill(1);
  const [visitsIn, among, seen] = [dispatch(lastEmpty), picker(), new Int32Array(2 ** (HASH_BITS - 5))];
  const lastAges = Int32Array.from(tracks, ({ levels }) => levels.findIndex(({ isLast }) => isLast));
  // Equal buffers may swap places, so they share a key.
  const keyOf = new Map(tracks.map((track) => [track, among(2 ** 30)]));
  const keys = Int32Array.from(tracks, (track) => keyOf.get(track)!);
  const agesAfter = tracks.map(({ levels, outcomes }) => levels.map(({ visit }) => outcomes[visit.leadsTo].levels));
  for (let slot = 1, count = 0; slot - count <= Math.max(MOST_REPEATS, count); slot++) {
    const bit = hashOf(slot % shifts.length, slot, lastEmpty, lastAges, keys) >>> (32 - HASH_BITS);
    if (!(seen[bit >> 5] & (1 << bit)) && ++count > most) return true;
    seen[bit >> 5] |= 1 << bit;
    const visits = visitsIn(slot);
    for (let at = 0; at < visits.length; at++) {
      const buffer = visits[at];
      const ages = agesAfter[buffer][Math.min(slot - lastEmpty[buffer], lastAges[buffer])];
      lastEmpty[buffer] = slot + 1 - ages[ages.length > 1 ? among(ages.length) : 0];
    }
    if (slot % STRETCH === 0) await pause();
  }
  return false;
}

function hashOf(shift: number, slot: number, lastEmpty: Int32Array, lastAges: Int32Array, keys: Int32Array): number {
  let hash = Math.imul(shift, 0x27d4eb2f);
  for (let buffer = 0; buffer < keys.length; buffer++) {
    const mixed = Math.imul(keys[buffer] + Math.min(slot - lastEmpty[buffer], lastAges[buffer]), 0x9e3779b1);
    hash = (hash + Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b)) | 0;
  }
  return hash;
}
