import { approximateNotice } from '../../experiment/verdicts/notices.js';
import { InputError } from '../../input/input-error.js';
import { checkNames } from '../../input/option-names.js';
import type { TableOptions } from '../../input/table.js';
import { isFields } from '../../model/flaw.js';
import { floorOf } from '../../model/floor.js';
import { trusted } from '../../model/origin.js';
import { onceFor, type Model } from '../../model/records.js';
import type { ColumnOptions } from '../../orders/log/columns/columns.js';
import { checkRules, chooseRules, preparedRule, type ChosenRule, type RuleChoice } from '../../rules/choice.js';
import { isPolicy } from '../../rules/own/policy.js';
import { statefulRules, statefulWarning } from '../../rules/own/stateful.js';
import { traitsOfRule } from '../../rules/table.js';
import { quote } from '../../text/wording.js';
import { shiftOf, todayOf, type CalendarOptions, type Today } from './calendar.js';
import { decide } from './decide.js';
import { fromVisits } from './from-visits.js';
import { rowsOf, type NextRow } from './rows.js';
import { snapshotOf } from './snapshot.js';
import { readStateSheet } from './state-sheet.js';
import { statesFor, type BufferState } from './state.js';
import { readVisits } from './visit-log.js';

/** The table and column options apply to a state sheet or a log of visits. */
export interface NextOptions extends CalendarOptions, TableOptions, Omit<ColumnOptions, 'price'> {
  /** Default `whittle`. */
  readonly rule?: RuleChoice;
}

/** The result of `next`. */
export interface NextVisits {
  /** By rank. */
  readonly rows: readonly NextRow[];
  /** On duty in this slot. */
  readonly servers: number;
  readonly notices: readonly string[];
  readonly rule: string;
}

type Reading = NextOptions & { readonly notice: (message: string) => void };

const OPTIONS = [
  'rule',
  'shift',
  'today',
  'slot',
  'item',
  'date',
  'quantity',
  'encoding',
  'decimal',
  'dateOrder',
  'sheet',
];

/**
 * Ranks the buffers as a rule does, and says which to clear now.
 * @param state The path of a state sheet (CSV, TSV or xlsx), or its rows, or `{ visits }` with the path of a log of visits.
 * @throws InputError if a buffer's state is missing or out of range.
 */
export async function next(
  model: Model,
  state: string | readonly BufferState[] | { readonly visits: string },
  options: NextOptions = {},
): Promise<NextVisits> {
  checkNames(options, OPTIONS);
  model = withoutBacklog(trusted(model));
  const notices: string[] = [];
  const notice = (message: string | undefined): void => void (message && notices.push(message));
  const [rule] = await chooseRules([options.rule ?? 'whittle']);
  checkRule(rule, model);
  const today = todayOf(model, options, notice);
  const slot = shiftOf(model, options.shift, today, notice);
  const reading = { ...options, notice };
  const isLog = isFields(state) && 'visits' in state && typeof state.visits === 'string';
  const known = isLog
    ? await fromLog(state.visits, model, { today, slot }, reading)
    : { model, states: await fromStates(state, model, { rule, today }, reading) };
  if (traitsOfRule(rule.name).usesIndex) notice(approximateNotice(known.model));
  notice(memoryNotice(rule, isLog));

  const prepared = await preparedRule(rule, known.model);
  const snapshot = snapshotOf(known.model, known.states, slot, prepared.leavesFreely ?? false);
  const decision = decide(known.model, prepared, snapshot);
  for (const name of statefulRules([rule], known.model))
    notice(statefulWarning(name, 'This list may differ next time.'));
  const rows = rowsOf(known.model, known.states, snapshot, decision);
  return { rows, servers: decision.servers, notices, rule: rule.name };
}

/** The state says what waits now. */
const withoutBacklog = onceFor((model: Model): Model => {
  if (model.buffers.every(({ initialBacklog }) => initialBacklog === 0)) return model;
  return model.update('buffers', (buffers) => buffers.map((buffer) => buffer.set('initialBacklog', 0)));
});

function checkRule(rule: ChosenRule, model: Model): void {
  const { hasTimetable, isYardstick } = traitsOfRule(rule.name);
  if (hasTimetable)
    throw new InputError(`The rule ${rule.name} follows a timetable, whatever waits. Print it with backorder rota.`);
  if (isYardstick)
    throw new InputError(`The rule ${rule.name} is a yardstick that uses more servers than there are. Use whittle.`);
  checkRules([rule], model);
}

/** For the rules whose choice in a run rests on more than a state can hold. */
function memoryNotice({ name, own }: ChosenRule, isLog: boolean): string | undefined {
  if (own && isPolicy(own)) return `The policy ${quote(name)} starts afresh here, with no memory of earlier slots.`;
  const { remembers } = traitsOfRule(name);
  if (remembers === 'turns') return 'Took the next in turn to be those that have gone longest without a visit.';
  if (remembers === 'demand' && !isLog)
    return "A state holds nothing to learn from, so this list rests on the model's demand. To learn it, give --visits.";
}

async function fromLog(
  file: string,
  model: Model,
  { today, slot }: { today?: Today; slot: number },
  options: Reading,
): Promise<{ model: Model; states: BufferState[] }> {
  if (!today) throw new InputError('A log of visits needs the date of this slot. Add it, as in --today 2026-03-02.');
  if (model.visibility === 'always') {
    throw new InputError(
      "This model's contents are visible, and a log of visits does not show what waits now. Give --state with the contents, or add --visibility on-visit.",
    );
  }
  if (floorOf(model).hasChangeovers) options.notice('Took no server to be set up anywhere. If one is, use --state.');
  return fromVisits(model, await readVisits(file, model, today, options), slot, options.notice);
}

async function fromStates(
  state: unknown,
  model: Model,
  { rule, today }: { rule: ChosenRule; today?: Today },
  options: Reading,
): Promise<BufferState[]> {
  const unused = (['date', 'quantity'] as const).find((name) => options[name] !== undefined);
  if (unused) throw new InputError(`--${unused} names a column of a log of visits. Remove it, or give --visits.`);
  const { hasLimits, hasStages, hasChangeovers, hasLateCosts, hasPatience } = floorOf(model);
  const { usesIndex, usesWaits, usesAges = false } = traitsOfRule(rule.name);
  const isVisible = model.visibility === 'always';
  const hasGaps = model.buffers.some(({ revisitWithin }) => revisitWithin < Infinity);
  const needs = {
    lastVisit: !isVisible || usesAges || hasGaps || today !== undefined,
    leftBehind: (hasLimits || hasStages) && (!isVisible || hasChangeovers),
    oldestWait: isVisible && Boolean(usesWaits || ((usesIndex || rule.own) && (hasLateCosts || hasPatience))),
    setUp: hasChangeovers,
  };
  const context = { needs, today, needsAges: usesAges, notice: options.notice };
  if (typeof state === 'string') {
    const { states, lines } = await readStateSheet(state, model, needs, options);
    return statesFor(model, states, { ...context, placeOf: (at = -1) => ({ file: state, line: lines[at] }) });
  }
  if (state instanceof Array && state.every((row) => isFields(row) && typeof row.buffer === 'string'))
    return statesFor(model, state as BufferState[], { ...context, placeOf: () => ({}) });
  throw new InputError(
    "The state must be a sheet's path, a list such as [{ buffer: 'pads', slotsSinceVisit: 3 }], or { visits: path }.",
  );
}
