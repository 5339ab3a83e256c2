// The one interface behind which every rule stands.
import type { Bandit } from '../bandit/bandit.js';
import type { Reads } from '../exact/rule-cost.js';
import type { Model } from '../model/records.js';
import type { Dispatcher } from '../ranking/dispatcher.js';

/** What a dispatcher may look at. Buffers are their positions in the model. */
export interface Observation {
  /** For each buffer, the slot in which its age was 0. */
  readonly lastEmpty: Int32Array;
  /** The units waiting. Only for a model with visible contents. */
  content(buffer: number): number;
  /** The slot in which the oldest waiting unit arrived. Only for a model with visible contents. */
  oldest(buffer: number): number;
}

/** A rule made ready for one model, with whatever its replications can share. */
export interface PreparedRule {
  /** For the exact solver: what its choice depends on, or after how many slots a fixed timetable repeats. */
  readonly basis?: Reads | { readonly period: number };
  /** `random` draws uniformly from (0, 1), on a stream that no buffer uses. */
  start(seen: Observation, random: () => number): Dispatcher;
}

export interface Rule {
  /** Which buffers it visits, for `--help` and reports. */
  readonly summary: string;
  /** Why it cannot run on this model, if so: words that follow "because". */
  objection?(model: Model): string | undefined;
  prepare(bandit: Bandit): PreparedRule | Promise<PreparedRule>;
}
