// One slot's choice, made by the engine's own parts and in its order.
import { hasChangeover } from '../../model/floor.js';
import { traitsOf, type Model } from '../../model/records.js';
import { Streams } from '../../random/streams.js';
import { VisitList } from '../../ranking/dispatcher.js';
import { Scan } from '../../ranking/scan.js';
import type { PreparedRule } from '../../rules/rule.js';
import { flatModelOf } from '../../simulation/flat-model.js';
import { Promises } from '../../simulation/promises.js';
import type { Snapshot } from './snapshot.js';

export interface Decision {
  readonly servers: number;
  /** The buffers that get a server: first those that were forced, in turn. */
  readonly chosen: readonly number[];
  readonly forced: number;
  /** The first so many were forced by `revisitWithin`. */
  readonly due: number;
  /** By buffer, if the rule ranks them. -Infinity where it would not visit. */
  readonly priorities?: Float64Array;
  /** By buffer: the team that it gets, and whether its server must first set up. */
  readonly teamAt?: Int32Array;
  readonly setsUp: ReadonlySet<number>;
}

/** Visits that are later than this are all as late as each other. */
const LATEST = 1000;

export function decide(model: Model, rule: PreparedRule, snapshot: Snapshot): Decision {
  const { slot, seen, lastVisits, crew } = snapshot;
  const { size, shifts, keys } = flatModelOf(model);
  const servers = shifts[(slot - 1) % shifts.length];
  const visits = new VisitList(size, seen.floor?.hasSpecialists ? crew?.matching : undefined);
  crew?.resume(slot, visits);
  promisesOf(model, snapshot)?.force(slot, servers, visits);
  const due = visits.count;
  crew?.stay(servers, visits);
  const forced = visits.count;

  const ranking = rule.ranking?.(seen, lastVisits);
  let priorities: Float64Array | undefined;
  if (ranking) {
    const own = (priorities = Float64Array.from(seen.lastEmpty, (lastEmpty, buffer) => {
      const priority = ranking.priority(buffer, slot - lastEmpty, slot);
      return priority >= ranking.floor ? priority : -Infinity;
    }));
    new Scan({ floor: ranking.floor, priority: (buffer) => own[buffer] }, seen.lastEmpty).choose(slot, servers, visits);
  } else {
    // The slot stands for the replication, so that a rule that draws does not draw the same in every slot of a pattern.
    const streams = new Streams(keys, model.run.seed ?? 1, slot);
    rule.start(seen, () => streams.uniform(size)).choose(slot, servers, visits);
  }

  const chosen = Array.from(visits.buffers.subarray(0, visits.count));
  visits.sort();
  crew?.match(visits);
  const [buffers, teamAt] = [traitsOf(model), crew?.matching.teamAt];
  const setsUp = new Set(chosen.filter((at) => hasChangeover(buffers[at]) && crew!.setUpBy[at] !== teamAt![at]));
  return { servers, chosen, forced, due, priorities, teamAt, setsUp };
}

function promisesOf(model: Model, { slot, lastVisits }: Snapshot): Promises | undefined {
  const { promises: gaps, shifts } = flatModelOf(model);
  if (!gaps) return undefined;
  const promises = new Promises(gaps.intervals, shifts, gaps.margins);
  for (const [buffer, visit] of lastVisits.entries())
    promises.noteVisit(buffer, Math.max(visit, slot - gaps.intervals[buffer] - LATEST));
  return promises;
}
