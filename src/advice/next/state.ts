// Matches the states that a user gives to a model's buffers.
import { InputError, type Fault, type Place } from '../../input/input-error.js';
import { nameIn } from '../../input/row.js';
import { shown } from '../../model/flaw.js';
import { LIMITS } from '../../model/limits.js';
import { traitsOf, type BufferTraits, type Model } from '../../model/records.js';
import { warning } from '../../text/warning.js';
import { counted, grouped, listed, nearest, quote } from '../../text/wording.js';
import { plainDate, type Today } from './calendar.js';

/** What is known of one buffer at the start of a slot: a row of a state sheet. */
export interface BufferState {
  readonly buffer: string;
  /** 1 if it was visited in the slot before this one. With visible contents, it only breaks ties and keeps `revisitWithin`. */
  readonly slotsSinceVisit?: number;
  /** In its place, with the option `today`: the date of that visit, such as `2026-03-02`. */
  readonly lastVisit?: string;
  /** Whether that visit found it full. Default false. */
  readonly wasFull?: boolean;
  /** The units waiting, for a model with visible contents. */
  readonly content?: number;
  /** With `clearLimit` or stages: what that visit left, and what other buffers have sent since. Default 0. */
  readonly leftBehind?: number;
  /** With visible contents: the slots that the oldest unit has waited. The others are taken to have come evenly since. */
  readonly oldestWait?: number;
  /** With change-overs: whether a server is set up here, or the name of its team. Default false. */
  readonly setUp?: boolean | string;
}

/** Which of a state's further fields have a meaning for the model and the rule. */
export type Needs = Readonly<Record<'lastVisit' | 'leftBehind' | 'oldestWait' | 'setUp', boolean>>;

export interface StateContext {
  readonly needs: Needs;
  readonly today?: Today;
  /** Whether the rule ranks by the slots since a visit, even if it can see the contents. */
  readonly needsAges: boolean;
  /** Where a state stands, or the whole list. */
  readonly placeOf: (at?: number) => Place;
  readonly notice: (message: string) => void;
}

export const someNames = (all: readonly string[]): string => listed(all.map(quote), { most: 5 });

/** A checked state for each buffer, in the model's order, with dates turned into slots. */
export function statesFor(model: Model, given: readonly BufferState[], context: StateContext): BufferState[] {
  const { placeOf, notice } = context;
  const buffers = traitsOf(model);
  const visible = model.visibility === 'always';
  checkColumns(given, visible, context);
  const positions = new Map(buffers.map(({ name }, position) => [nameIn(name), position]));
  const states = new Array<BufferState | undefined>(buffers.length);
  const faults: Fault[] = [];
  const unknown: string[] = [];
  for (const [at, state] of given.entries()) {
    const position = positions.get(nameIn(state.buffer));
    const fault = (flaw: string): void =>
      void faults.push({ ...placeOf(at), message: `buffer ${quote(state.buffer)}: ${flaw}` });
    if (position === undefined) unknown.push(String(state.buffer));
    else if (states[position]) fault('it is listed twice. Remove one.');
    else {
      const counts = withSlots(state, context.today);
      states[position] = typeof counts === 'string' ? state : counts;
      if (typeof counts === 'string') fault(counts);
      else for (const flaw of flawsOf(counts, buffers[position], visible, context)) fault(flaw);
    }
  }
  const missing = buffers.filter((_, position) => !states[position]).map(({ name }) => name);
  if (missing.length > 0) {
    const meant = nearest(missing[0], unknown);
    const remedy = meant === undefined ? 'Add a row for each.' : `Is ${quote(meant)} meant for ${quote(missing[0])}?`;
    const message = `the state of ${counted(missing.length, 'buffer')} is missing: ${someNames(missing)}. ${remedy}`;
    faults.push({ ...placeOf(), message });
  }
  if (faults.length > 0) throw new InputError(faults);

  if (unknown.length > 0) notice(`Left out ${someNames(unknown)}, which the model does not have.`);
  for (const assumption of assumptions(buffers, states as BufferState[], visible, context.needs)) notice(assumption);
  return buffers.map(({ capacity }, at) => ({ ...states[at]!, wasFull: capacity < Infinity && states[at]!.wasFull }));
}

function checkColumns(given: readonly BufferState[], visible: boolean, context: StateContext): void {
  const has = (field: keyof BufferState): boolean => given.some((state) => state[field] !== undefined);
  const refuse = (message: string): never => {
    throw new InputError(message, context.placeOf());
  };
  if (visible && !has('content')) {
    refuse(
      `no buffer's content is given. The contents are visible in this model, so add a column "content", or use --visibility on-visit.`,
    );
  }
  if (has('slotsSinceVisit')) return;
  if (has('lastVisit') && !context.today)
    refuse('the last visits are given as dates. Add the date of this slot, as in --today 2026-03-02.');
  if (has('lastVisit')) return;
  const columns = 'Add a column "slots since last visit", or "last visit" with its date.';
  if (!visible)
    refuse(`no buffer's slotsSinceVisit is given. ${columns} To rank by contents instead, use --visibility always.`);
  if (context.needsAges) refuse(`this rule goes by the last visits, and none is given. ${columns}`);
}

/** The state with its date counted in slots, or what is wrong with that date. */
function withSlots(state: BufferState, today: Today | undefined): BufferState | string {
  const { slotsSinceVisit, lastVisit } = state;
  if (slotsSinceVisit !== undefined || lastVisit === undefined || !today) return state;
  const moment = typeof lastVisit === 'string' ? plainDate(lastVisit) : undefined;
  const start = `the last visit is ${shown(lastVisit)}`;
  if (!moment) return `${start}, but must be a date such as 2026-03-02.`;
  if (today.unit === 'hour' && moment.hour === undefined) return `${start}, but a slot is an hour. Add the time.`;
  const slots = today.slotsSince(moment);
  return slots < 0 ? `${start}, which is after --today. Check both.` : { ...state, slotsSinceVisit: slots };
}

function* flawsOf(
  state: BufferState,
  buffer: BufferTraits,
  visible: boolean,
  context: StateContext,
): Generator<string> {
  const { capacity, revisitWithin } = buffer;
  const units = Math.min(capacity, LIMITS.capacity);
  const needsAge = !visible || revisitWithin < Infinity || context.needsAges;
  const checks = [
    { field: 'slotsSinceVisit', most: LIMITS.slots, isNeeded: needsAge },
    ...(visible ? [{ field: 'content', most: units, isNeeded: true } as const] : []),
    { field: 'leftBehind', most: units, isNeeded: false },
    { field: 'oldestWait', most: LIMITS.slots, isNeeded: false },
  ] as const;
  for (const { field, most, isNeeded } of checks) {
    const value = state[field];
    if (value === undefined ? !isNeeded : Number.isInteger(value) && value >= 0 && value <= most) continue;
    const isCapacity = (field === 'content' || field === 'leftBehind') && most === capacity;
    const range = `a whole number from 0 to ${isCapacity ? 'its capacity, ' : ''}${grouped(most)}`;
    if (value === undefined && field === 'slotsSinceVisit' && context.today)
      yield 'its last visit is missing. Give it.';
    else yield `${field} is ${value === undefined ? 'missing' : shown(value)}, but must be ${range}.`;
  }
  if (typeof (state.wasFull ?? false) !== 'boolean')
    yield `wasFull is ${shown(state.wasFull)}, but must be true or false.`;
}

/** What was taken for granted where the states are silent, and what they gave to no end. */
function* assumptions(
  buffers: readonly BufferTraits[],
  states: readonly BufferState[],
  visible: boolean,
  needs: Needs,
): Generator<string> {
  const neverFull = buffers.filter(({ capacity }, at) => capacity === Infinity && states[at].wasFull);
  if (neverFull.length > 0)
    yield `Took ${someNames(neverFull.map(({ name }) => name))} as not found full: the capacity there is unlimited.`;
  if (!visible && buffers.some(({ capacity }, at) => capacity < Infinity && states[at].wasFull === undefined))
    yield 'Where the state does not say whether a buffer was found full, it is taken not to have been.';
  if (!visible && states.some(({ content }) => content !== undefined))
    yield "This model's dispatcher is blind, so the contents were not used. To use them, add --visibility always.";
  if (!visible && needs.leftBehind && states.every(({ leftBehind }) => leftBehind === undefined))
    yield 'Took every last visit to have left nothing waiting. If some did, add a column "left behind".';
  if (needs.setUp && states.every(({ setUp }) => setUp === undefined))
    yield 'Took no server to be set up anywhere. If one is, add a column "set up".';
  const unknown = states.filter(({ content, oldestWait }) => content! > 0 && oldestWait === undefined);
  if (needs.oldestWait && unknown.length > 0) {
    yield warning(
      `How long the orders have waited matters here, but is not given for ${someNames(unknown.map(({ buffer }) => buffer))}. It was estimated from their contents and last visits. Add a column "oldest wait".`,
    );
  }
}
