import { pause } from '../../input/pause.js';
import { tooManyStates } from '../budget.js';
import { Chain } from './chain.js';
import { StateTable } from './state-table.js';
import { Stepper, type RunSpec } from './stepper.js';

/** Among the most states that are allowed, a walk this long would meet about a hundred of them twice. */
const WALK_SLOTS = 2 ** 14;
/** Entries of states between two pauses. */
const PAUSE_ENTRIES = 2 ** 14;

/** Follows a rule from the start through every state that it can reach within the horizon. */
export async function explore(spec: RunSpec, horizon: number): Promise<Chain> {
  const stepper = new Stepper(spec);
  const [table, chain] = [new StateTable(stepper.words), new Chain()];
  /** For each state, the first slot in which it occurs. */
  const firstSlots = [1];
  let slot = 1;
  const reach = (chance: number): void => {
    const target = table.number();
    const first = stepper.stage === 0 ? slot + 1 : slot;
    if (target === firstSlots.length || first < firstSlots[target]) firstSlots[target] = first;
    chain.addEdge(target, chance);
  };

  table.number();
  const stride = Math.ceil(PAUSE_ENTRIES / spec.tracks.length);
  for (let number = 0, hasWalked = false; number < table.size; number++) {
    if (number % stride === 0) await pause();
    if (!hasWalked && table.size > 2 * WALK_SLOTS && horizon === Infinity) {
      if (await isVast(spec, stride)) throw tooManyStates();
      hasWalked = true;
    }
    table.recall(number);
    const { stage } = stepper;
    slot = firstSlots[number];
    if (stage === 0) stepper.beginSlot();
    if (slot < horizon) stepper.branch(reach);
    chain.addState(stage, stage === 0 ? stepper.charges : undefined);
  }
  return chain;
}

/** Saves counting up to the limit: a walk that mostly has a choice of ways, and never meets itself, is far past it. */
async function isVast(spec: RunSpec, stride: number): Promise<boolean> {
  // Such a cut-off can keep a walk from meeting itself, however few the states.
  if (spec.tracks.some(({ levels }) => levels.length > WALK_SLOTS / 8)) return false;
  const stepper = new Stepper(spec);
  const table = new StateTable(stepper.words);
  // Lehmer's generator. No cost depends on it.
  let seed = 1;
  const among = (count: number): number => (seed = (seed * 48_271) % 2_147_483_647) % count;
  let choices = 0;
  for (let slot = 0; slot < WALK_SLOTS; slot++) {
    if (slot % stride === 0) await pause();
    if (table.number() < slot) return false;
    stepper.beginSlot();
    choices += Number(stepper.pick(among));
  }
  return choices > WALK_SLOTS / 2;
}
