// The floor as the engine would show it to a rule, rebuilt from the buffers' states.
import { InputError } from '../../input/input-error.js';
import { lastEmptyAfter } from '../../model/age.js';
import { meanDemand } from '../../model/demand.js';
import { shown } from '../../model/flaw.js';
import { floorOf, hasChangeover, hasSpecialists } from '../../model/floor.js';
import { traitsOf, type BufferTraits, type Model } from '../../model/records.js';
import { NO_TEAM } from '../../ranking/matching.js';
import type { Observation } from '../../rules/rule.js';
import { Crew } from '../../simulation/floor/crew.js';
import { staffingOf } from '../../simulation/floor/staffing.js';
import { counted, listed, quote } from '../../text/wording.js';
import type { BufferState } from './state.js';

export interface Snapshot {
  /** From 1, in the pattern of shifts. Earlier slots may be 0 or less. */
  readonly slot: number;
  readonly seen: Observation;
  readonly lastVisits: Int32Array;
  readonly crew?: Crew;
}

const MOST_COHORTS = 32;

export function snapshotOf(
  model: Model,
  states: readonly BufferState[],
  slot: number,
  leavesFreely: boolean,
): Snapshot {
  const buffers = traitsOf(model);
  const { isPlain, hasChangeovers, hasTeams } = floorOf(model);
  const lastVisits = Int32Array.from(states, ({ slotsSinceVisit = 0 }) => slot - slotsSinceVisit);
  const lastEmpty = lastVisits.map((visit, at) => Math.min(slot, lastEmptyAfter(visit, states[at].wasFull ?? false)));
  const waits = states.map((state, at) => oldestWaitOf(state, buffers[at]));
  const content = (buffer: number): number => states[buffer].content ?? 0;
  const oldest = (buffer: number): number => slot - waits[buffer];
  const crew = hasChangeovers || hasTeams ? crewOf(model, states, leavesFreely) : undefined;
  const floor: Observation['floor'] = {
    hasSpecialists: hasSpecialists(model),
    leftBehind: Float64Array.from(states, ({ leftBehind = 0 }) => leftBehind),
    crew,
    isSetUp: (buffer) => crew !== undefined && crew.setUpBy[buffer] !== NO_TEAM,
    firstArrival: oldest,
    eachCohort(buffer, read) {
      const [units, wait] = [content(buffer), waits[buffer]];
      const cohorts = Math.min(wait, units, MOST_COHORTS);
      const upTo = (cohort: number): number => Math.ceil((units * cohort) / cohorts);
      for (let cohort = 0; cohort < cohorts; cohort++) {
        const arrived = slot - Math.ceil(wait * (1 - cohort / cohorts));
        if (read(upTo(cohort + 1) - upTo(cohort), arrived, arrived) === false) return;
      }
    },
  };
  return { slot, lastVisits, crew, seen: { lastEmpty, content, oldest, floor: isPlain ? undefined : floor } };
}

/** Where it is not given: the time in which the content would come, and no longer than since a visit that cleared all. */
function oldestWaitOf({ oldestWait, content = 0, slotsSinceVisit }: BufferState, buffer: BufferTraits): number {
  const sinceEmpty = buffer.clearLimit === Infinity ? slotsSinceVisit : undefined;
  const toCome = Math.round(content / meanDemand(buffer));
  const estimate = Math.min(sinceEmpty ?? Infinity, toCome, buffer.patience);
  return Math.max(1, oldestWait ?? (Number.isFinite(estimate) ? Math.min(estimate, 2 ** 30) : (slotsSinceVisit ?? 1)));
}

function crewOf(model: Model, states: readonly BufferState[], leavesFreely: boolean): Crew {
  const crew = new Crew(model, leavesFreely, { onChangeover() {}, onSettingUp() {}, onLeave() {} });
  const { shifts, skills } = staffingOf(model);
  const spare = shifts.map((pattern) => pattern.reduce((most, onDuty) => Math.max(most, onDuty)));
  const teamNames = model.teams.toArray().map(({ name }) => name);
  const buffers = traitsOf(model);
  const setUp = [...states.keys()].filter((at) => states[at].setUp && hasChangeover(buffers[at]));
  // Those that name their team take its servers first.
  for (const at of setUp.sort((one, other) => +(states[one].setUp === true) - +(states[other].setUp === true))) {
    const { buffer, setUp: given, leftBehind, content } = states[at];
    const able = skills.teamsOf[skills.groupOf[at]];
    const meant = able.filter((team) => given === true || teamNames[team] === given);
    if (meant.length === 0) {
      const teams = teamNames.length > 0 ? able.map((team) => quote(teamNames[team])) : [];
      const choices = listed(['yes', 'no', ...teams], { last: 'or' });
      throw new InputError(`buffer ${quote(buffer)}: setUp is ${shown(given)}, but must be ${choices}.`);
    }
    const team = meant.find((one) => spare[one] > 0);
    if (team === undefined) {
      throw new InputError(
        `The state has servers set up at ${counted(setUp.length, 'buffer')}, which leaves none for ${quote(buffer)}. A server is set up at one buffer at most: mark only those.`,
      );
    }
    spare[team]--;
    crew.restore(at, team, leftBehind ?? content ?? 0);
  }
  return crew;
}
