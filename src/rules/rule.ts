// The one interface behind which every rule stands.
import type { Bandit } from '../bandit/bandit.js';
import type { Reads } from '../exact/rule-cost.js';
import type { Past } from '../model/history.js';
import type { Model } from '../model/records.js';
import type { Dispatcher } from '../ranking/dispatcher.js';
import type { Ranking } from '../ranking/ranking.js';

/** What a dispatcher may look at. Buffers are their positions in the model. */
export interface Observation {
  /** For each buffer, the slot in which its age was 0. */
  readonly lastEmpty: Int32Array;
  /** The units waiting. Only for a model with visible contents. */
  content(buffer: number): number;
  /** The slot in which the oldest waiting unit arrived. Only for a model with visible contents. */
  oldest(buffer: number): number;
  /** There whenever the model has a field of the shop floor. */
  readonly floor?: FloorObservation;
  /** Only in a replay with fitted slots. */
  readonly past?: Past;
}

export interface FloorObservation {
  /** Whether some team may not serve some buffer. Only `Scan` and `VisitList.offer` know how to choose then. */
  readonly hasSpecialists: boolean;
  /** For each buffer, the units that its last visit left. */
  readonly leftBehind: Float64Array;
  /** By buffer: the team that is set up there (-1 for none), and the slots that its change-over still needs. */
  readonly crew?: { readonly setUpBy: Int32Array; readonly setUpLeft: Int32Array };
  /** Whether a server is set up, or is setting up, at this buffer with a change-over. */
  isSetUp(buffer: number): boolean;
  /** The slot in which the oldest waiting unit reached any buffer. Only with visible contents, and a unit waiting. */
  firstArrival(buffer: number): number;
  /** Reads the waiting units, oldest first, until `read` returns false. Only with visible contents. */
  eachCohort(buffer: number, read: (units: number, arrived: number, firstArrived: number) => boolean | void): void;
}

/** A rule made ready for one model, with whatever its replications can share. */
export interface PreparedRule {
  /** For the exact solver: what its choice depends on, or after how many slots a fixed timetable repeats. */
  readonly basis?: Reads | { readonly period: number; readonly takesTurns?: boolean };
  /** For `next`, which has no run behind it: its order in one slot, if it has one. `lastVisits` holds slots. */
  readonly ranking?: (seen: Observation, lastVisits: Int32Array) => Ranking;
  /** For the exact solver: a dispatcher that chooses as `start`'s does, but may be shown states in any order. */
  readonly scan?: (seen: Observation) => Dispatcher;
  /** As its rule says. */
  readonly leavesFreely?: boolean;
  /** `random` draws uniformly from (0, 1), on a stream that no buffer uses. */
  start(seen: Observation, random: () => number): Dispatcher;
}

/** What a rule needs and may do. Those that need visible contents are listed in model/rule-names.ts. */
export interface RuleTraits {
  /** It ranks by the arms, so it is approximate where they are. */
  readonly usesIndex?: boolean;
  /** It keeps to the servers only on average: a measure for other rules, which nobody can follow. */
  readonly isYardstick?: boolean;
  /** It is the dynamic programme's choice, and so gives the least cost of all. */
  readonly isOptimum?: boolean;
  /** It follows a timetable that can be written out. */
  readonly hasTimetable?: boolean;
  readonly drawsAtRandom?: boolean;
  /** It goes by the last visits, or by how long units have waited, even where contents are visible. */
  readonly usesAges?: boolean;
  readonly usesWaits?: boolean;
  /** What it keeps from slot to slot, which the buffers' states do not show. */
  readonly remembers?: 'turns' | 'demand';
  /** It decides when to leave a buffer with a change-over. Other rules stay until a visit leaves it empty. */
  readonly leavesFreely?: boolean;
}

export interface Rule extends RuleTraits {
  /** Whether it is compared when the user names no rules, if the model lets it see what it needs. */
  isDefault?(model: Model, use: { readonly isReplay: boolean }): boolean;
  /** Which buffers it visits, for `--help` and reports. */
  readonly summary: string;
  /** Why it cannot run on this model, if so: words that follow "because". */
  objection?(model: Model): string | undefined;
  prepare(bandit: Bandit): PreparedRule | Promise<PreparedRule>;
}
