// Shows the solver's states to the very dispatchers that the engine runs.
import type { Bandit } from '../bandit/bandit.js';
import { OutOfReach } from '../exact/budget.js';
import type { Choice, Sight } from '../exact/chains/memory.js';
import type { Timetable } from '../exact/timetable-cost.js';
import { floorOf } from '../model/floor.js';
import { VisitList } from '../ranking/dispatcher.js';
import type { FloorObservation, Observation, PreparedRule } from '../rules/rule.js';

const NO_DRAWS = (): never => {
  throw new Error('A rule with a basis must not draw at random.');
};

/** Unless `isSlotTrue`, the rule is shown any slot that is late enough for the ages and has the right shift. */
export function choiceOf(policy: PreparedRule, bandit: Bandit, isSlotTrue = false): Choice {
  const { size, model } = bandit;
  const [lastEmpty, visits, period] = [new Int32Array(size), new VisitList(size), model.servers.size];
  let shown: Sight;
  let slot = 0;
  const oldest = (buffer: number): number => slot - 1 - shown.waits[buffer];
  const seen: Observation = {
    lastEmpty,
    content: (buffer) => shown.contents[buffer],
    oldest,
    floor: floorSeen(bandit, (buffer) => buffer === shown.setUpAt, oldest),
  };
  const scan = policy.scan?.(seen);
  return (sight, clock, servers, visited) => {
    const { ages } = (shown = sight);
    slot = clock;
    if (!isSlotTrue) for (let buffer = 0; buffer < size; buffer++) slot = Math.max(slot, ages[buffer] + 1);
    slot = clock + period * Math.ceil((slot - clock) / period);
    for (let buffer = 0; buffer < size; buffer++) lastEmpty[buffer] = slot - ages[buffer];
    visits.count = 0;
    // Any other dispatcher may remember the slot before, so each state gets a new one.
    (scan ?? policy.start(seen, NO_DRAWS)).choose(slot, servers, visits);
    visited.fill(0);
    for (let at = 0; at < visits.count; at++) visited[visits.buffers[at]] = 1;
  };
}

/** Round robin, where change-overs keep its turns from being a timetable. */
export const NEXT_IN_TURN: Choice = ({ lastChosen }, _slot, _servers, visited) => {
  visited.fill(0)[(lastChosen + 1) % visited.length] = 1;
};

/** The visits of a rule that sees no contents. Whoever follows them keeps `lastEmpty` up to date, if the rule reads it. */
export function timetableOf(
  policy: PreparedRule,
  bandit: Bandit,
  lastEmpty: Int32Array = new Int32Array(bandit.size),
): Timetable {
  const [visits, shifts] = [new VisitList(bandit.size), bandit.model.servers.toArray()];
  const dispatcher = policy.start({ lastEmpty, content: () => 0, oldest: () => 0 }, NO_DRAWS);
  const lists: Int32Array[] = [];
  return (slot) => {
    visits.count = 0;
    dispatcher.choose(slot, shifts[(slot - 1) % shifts.length], visits);
    return (lists[visits.count] ??= visits.buffers.subarray(0, visits.count));
  };
}

/** A rule that looks at what the state leaves out gets no exact cost. */
function floorSeen(
  { model, size }: Bandit,
  isSetUp: (buffer: number) => boolean,
  firstArrival: (buffer: number) => number,
): FloorObservation | undefined {
  const [{ isPlain, hasLimits }, nothingLeft] = [floorOf(model), new Float64Array(size)];
  const unknown = (what: string): never => {
    throw new OutOfReach(`its choice rests on ${what}, which the solver does not keep`);
  };
  if (isPlain) return undefined;
  return {
    hasSpecialists: false,
    isSetUp,
    firstArrival,
    get leftBehind() {
      return hasLimits ? unknown('what each visit left behind') : nothingLeft;
    },
    eachCohort: () => unknown("each unit's wait"),
  };
}
