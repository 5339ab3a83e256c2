import { pause } from '../../input/pause.js';
import { tooManyStates } from '../budget.js';
import { Chain } from './chain.js';
import { isVast } from './sizing.js';
import { StateTable } from './state-table.js';
import { Stepper, type RunSpec } from './stepper.js';

/** A chain is sized up once its states pass this share of the limit. Most end sooner. */
const SIZING_SHARE = 1 / 128;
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
  for (let number = 0, isSized = false; number < table.size; number++) {
    if (number % stride === 0) await pause();
    if (!isSized && table.size > SIZING_SHARE * table.most && horizon === Infinity) {
      if (await isVast(spec, table.most)) throw tooManyStates();
      isSized = true;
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
