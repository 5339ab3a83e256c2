// Tells a chain that is past the limit on states from short walks, in a fraction of the time that counting would take.
import { pause } from '../../input/pause.js';
import { AgeWalk } from './age-walk.js';
import { StateTable } from './state-table.js';
import { Stepper, type RunSpec } from './stepper.js';

/** A sample is judged at each of these lengths. */
const SAMPLE_SLOTS = [2 ** 12, 2 ** 13, 2 ** 14];
/** A walk is judged after each stretch of this many slots. */
const STRETCH = 256;
/** A walk ends once it has met so many states again, and they outnumber the new ones. */
const MOST_REPEATS = 4096;
const LATEST_SLOTS = 256;
const HASH_BITS = 24;

/** Whether the chain has more than `most` states. False if that cannot be told quickly. */
export async function isVast(spec: RunSpec, most: number): Promise<boolean> {
  const sampled = most > 4 * SAMPLE_SLOTS.at(-1)! || !spec.dispatch ? await sampleIsVast(spec, most) : undefined;
  if (sampled !== undefined || !spec.dispatch) return sampled ?? false;
  const walk = new AgeWalk(spec, spec.dispatch, picker());
  return (walk.hasChance ? walkOutnumbers : pathOutnumbers)(walk, most);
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
async function walkOutnumbers(walk: AgeWalk, most: number): Promise<boolean> {
  const seen = new Int32Array(2 ** (HASH_BITS - 5));
  for (let count = 0; walk.slot - count <= Math.max(MOST_REPEATS, count); walk.step()) {
    const bit = walk.hashOfAges() >>> (32 - HASH_BITS);
    if (!(seen[bit >> 5] & (1 << bit)) && ++count > most) return true;
    seen[bit >> 5] |= 1 << bit;
    if (walk.slot % STRETCH === 0) await pause();
  }
  return false;
}

/**
 * With no chance in it, a walk goes round in laps once it has met all its states. So if its latest visits have never
 * been made before, every slot until then had a state of its own. That needs no look at the other buffers.
 */
async function pathOutnumbers(walk: AgeWalk, most: number): Promise<boolean> {
  const visits = new Int32Array(most + LATEST_SLOTS);
  for (let slots = 1; slots <= visits.length; slots++) {
    visits[slots - 1] = walk.step();
    if (slots % STRETCH === 0) await pause();
    const isJudged = slots === visits.length || (slots >= MOST_REPEATS && (slots & (slots - 1)) === 0);
    if (isJudged && endsInRepeat(visits.subarray(0, slots))) return false;
  }
  return true;
}

function endsInRepeat(visits: Int32Array): boolean {
  const latest = visits.subarray(-LATEST_SLOTS);
  const isRepeatAt = (start: number): boolean => latest.every((hash, at) => visits[start + at] === hash);
  let start = visits.indexOf(latest[0]);
  while (!isRepeatAt(start)) start = visits.indexOf(latest[0], start + 1);
  return start < visits.length - LATEST_SLOTS;
}
