// Matches the states that a user gives to a model's buffers.
import { InputError, type Fault, type Place } from '../input/input-error.js';
import { nameIn } from '../input/row.js';
import { counted, grouped, listed, nearest, quote } from '../text/wording.js';
import { shown } from '../model/flaw.js';
import { LIMITS } from '../model/limits.js';
import type { Buffer, Model } from '../model/records.js';
import type { BufferState } from '../model/sheet/state-sheet.js';

const names = (all: readonly string[]): string => listed(all.map(quote), { most: 5 });

/** A checked state for each buffer, in the model's order. `placeOf` tells where a state stands, or the whole list. */
export function statesFor(
  model: Model,
  given: readonly BufferState[],
  placeOf: (at?: number) => Place,
  notice: (message: string) => void,
): BufferState[] {
  const buffers = model.buffers.toArray();
  const visible = model.visibility === 'always';
  const needed = visible ? 'content' : 'slotsSinceVisit';
  if (given.every((state) => state[needed] === undefined)) {
    const remedy = visible
      ? 'The contents are visible in this model, so add a column "content", or use --visibility on-visit.'
      : 'Add a column "slots since last visit". To rank by contents instead, use --visibility always.';
    throw new InputError(`no buffer's ${needed} is given. ${remedy}`, placeOf());
  }

  const positions = new Map(buffers.map(({ name }, position) => [nameIn(name), position]));
  const states = new Array<BufferState | undefined>(buffers.length);
  const faults: Fault[] = [];
  const unknown: string[] = [];
  for (const [at, state] of given.entries()) {
    const position = positions.get(nameIn(state.buffer));
    if (position === undefined) {
      unknown.push(String(state.buffer));
      continue;
    }
    const flaws = states[position] ? ['it is listed twice. Remove one.'] : flawsOf(state, buffers[position], visible);
    for (const flaw of flaws) faults.push({ ...placeOf(at), message: `buffer ${quote(state.buffer)}: ${flaw}` });
    states[position] = state;
  }
  const missing = buffers.filter((_, position) => !states[position]).map(({ name }) => name);
  if (missing.length > 0) {
    const meant = nearest(missing[0], unknown);
    const remedy = meant === undefined ? 'Add a row for each.' : `Is ${quote(meant)} meant for ${quote(missing[0])}?`;
    const message = `the state of ${counted(missing.length, 'buffer')} is missing: ${names(missing)}. ${remedy}`;
    faults.push({ ...placeOf(), message });
  }
  if (faults.length > 0) throw new InputError(faults);

  if (unknown.length > 0) notice(`Left out ${names(unknown)}, which the model does not have.`);
  const neverFull = buffers.filter(({ capacity }, at) => capacity === Infinity && states[at]!.wasFull);
  if (neverFull.length > 0) {
    notice(`Took ${names(neverFull.map(({ name }) => name))} as not found full: the capacity there is unlimited.`);
  }
  if (!visible && buffers.some(({ capacity }, at) => capacity < Infinity && states[at]!.wasFull === undefined)) {
    notice('Where the state does not say whether a buffer was found full, it is taken not to have been.');
  }
  if (!visible && given.some(({ content }) => content !== undefined)) {
    notice("This model's dispatcher is blind, so the contents were not used. To use them, add --visibility always.");
  }
  return buffers.map(({ capacity }, at) => ({ ...states[at]!, wasFull: capacity < Infinity && states[at]!.wasFull }));
}

function* flawsOf(state: BufferState, { capacity, revisitWithin }: Buffer, visible: boolean): Generator<string> {
  const checks = [
    { field: 'slotsSinceVisit', most: LIMITS.slots, isNeeded: !visible || revisitWithin < Infinity },
    ...(visible ? [{ field: 'content', most: Math.min(capacity, LIMITS.capacity), isNeeded: true } as const] : []),
  ] as const;
  for (const { field, most, isNeeded } of checks) {
    const value = state[field];
    if (value === undefined ? !isNeeded : Number.isInteger(value) && value >= 0 && value <= most) continue;
    const range = `a whole number from 0 to ${field === 'content' && most === capacity ? 'its capacity, ' : ''}${grouped(most)}`;
    yield `${field} is ${value === undefined ? 'missing' : shown(value)}, but must be ${range}.`;
  }
  if (typeof (state.wasFull ?? false) !== 'boolean')
    yield `wasFull is ${shown(state.wasFull)}, but must be true or false.`;
}
