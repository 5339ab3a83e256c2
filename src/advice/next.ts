import { banditOf } from '../bandit/bandit.js';
import { InputError } from '../input/input-error.js';
import type { TableOptions } from '../input/table.js';
import { counted } from '../text/wording.js';
import { isFields, shown } from '../model/flaw.js';
import { trusted } from '../model/origin.js';
import type { Model } from '../model/records.js';
import { readStateSheet, type BufferState } from '../model/sheet/state-sheet.js';
import { VisitList } from '../ranking/dispatcher.js';
import { Promises } from '../simulation/promises.js';
import { approximateNotice } from '../experiment/verdicts/notices.js';
import { checkNames } from '../input/option-names.js';
import { statesFor } from './state.js';

/** The table options apply to a state sheet. */
export interface NextOptions extends Omit<TableOptions, 'dateOrder'> {
  /** Where this slot stands in the model's pattern of shifts, from 1. Default 1. */
  readonly shift?: number;
}

/** One buffer's place in the list. */
export interface NextRow {
  /** From 1. */
  readonly rank: number;
  readonly buffer: string;
  /** The Whittle index: the most that a visit now is worth paying for. */
  readonly index: number;
  /** Whether to clear it now. */
  readonly visit: boolean;
  /** The slots since its last visit, less one if that found it full. */
  readonly age: number | null;
  /** Null for a blind dispatcher. */
  readonly content: number | null;
  /** Whether a promise (`revisitWithin`) put it first, whatever its index. */
  readonly promise_due: boolean;
}

/** The result of `next`. */
export interface NextVisits {
  /** By rank. */
  readonly rows: readonly NextRow[];
  /** On duty in this slot. */
  readonly servers: number;
  readonly notices: readonly string[];
}

/** Promises that are later than this are all as late as each other. */
const LATEST = 1000;

/**
 * Ranks the buffers as the rule `whittle` does, and says which to clear now.
 * @param state The path of a state sheet (CSV, TSV or xlsx), or its rows.
 * @throws InputError if a buffer's state is missing or out of range.
 */
export async function next(
  model: Model,
  state: string | readonly BufferState[],
  options: NextOptions = {},
): Promise<NextVisits> {
  checkNames(options, ['shift', 'encoding', 'decimal', 'sheet']);
  model = trusted(model);
  const notices: string[] = [];
  const notice = (message: string | undefined): void => void (message && notices.push(message));
  const shift = shiftOf(model, options.shift, notice);
  const servers = model.servers.get(shift - 1)!;
  const states = await readStates(model, state, { ...options, notice });
  notice(approximateNotice(model));

  const bandit = banditOf(model);
  const due = promisesDue(model, states, shift);
  const buffers = model.buffers.toArray();
  const ranked = states.map(({ slotsSinceVisit, wasFull, content }, position) => {
    const age = slotsSinceVisit === undefined ? null : Math.max(0, slotsSinceVisit - Number(wasFull ?? false));
    const arm = bandit.armOf[position];
    const index = bandit.visible ? bandit.contentArms[arm].index(content!) : bandit.arms[arm].index(age!);
    const isWorthIt = index >= 0 && !(bandit.visible && content === 0);
    const turn = due.get(position) ?? due.size + Number(!isWorthIt);
    return { buffer: buffers[position].name, index, age, content: bandit.visible ? content! : null, turn };
  });
  // The sort is stable, so the last ties go to file order.
  ranked.sort((a, b) => a.turn - b.turn || b.index - a.index || (b.age ?? 0) - (a.age ?? 0));
  const rows = ranked.map(({ buffer, index, age, content, turn }, above) => ({
    rank: above + 1,
    buffer,
    index,
    visit: above < servers && turn <= due.size,
    age,
    content,
    promise_due: turn < due.size,
  }));
  return { rows, servers, notices };
}

function shiftOf({ servers }: Model, shift: number | undefined, notice: (message: string) => void): number {
  if (shift === undefined && servers.size > 1) {
    notice(`Took this slot for the first of the model's ${servers.size} shifts. For another, give --shift.`);
  }
  if (shift === undefined || (Number.isInteger(shift) && shift >= 1 && shift <= servers.size)) return shift ?? 1;
  throw new InputError(
    `--shift is ${shown(shift)}, but the model has ${counted(servers.size, 'shift')}. Count from 1 to ${servers.size}.`,
  );
}

async function readStates(
  model: Model,
  state: string | readonly BufferState[],
  options: NextOptions & { notice: (message: string) => void },
): Promise<BufferState[]> {
  if (typeof state === 'string') {
    const { states, lines } = await readStateSheet(state, options);
    return statesFor(model, states, (at = -1) => ({ file: state, line: lines[at] }), options.notice);
  }
  if (state instanceof Array && state.every((row) => isFields(row) && typeof row.buffer === 'string')) {
    return statesFor(model, state, () => ({}), options.notice);
  }
  throw new InputError("The state must be a sheet's path, or a list such as [{ buffer: 'pads', slotsSinceVisit: 3 }].");
}

/** The turn, from 0, of each buffer whose promise cannot wait. The engine's own keeper of promises decides. */
function promisesDue({ buffers, servers }: Model, states: readonly BufferState[], slot: number): Map<number, number> {
  const intervals = Float64Array.from(buffers, ({ revisitWithin }) => revisitWithin);
  if (intervals.every((interval) => interval === Infinity)) return new Map();
  const promises = new Promises(intervals, Int32Array.from(servers));
  const visits = new VisitList(buffers.size);
  for (const [position, { slotsSinceVisit = 0 }] of states.entries()) {
    promises.noteVisit(position, slot - Math.min(slotsSinceVisit, intervals[position] + LATEST));
  }
  promises.force(slot, servers.get(slot - 1)!, visits);
  return new Map(Array.from(visits.buffers.subarray(0, visits.count), (position, turn) => [position, turn]));
}
