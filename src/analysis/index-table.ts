import type { Arm } from '../bandit/arm.js';
import { banditOf } from '../bandit/bandit.js';
import type { ContentArm } from '../bandit/content-arm.js';
import { InputError } from '../input/input-error.js';
import { grouped } from '../text/wording.js';
import { shown } from '../model/flaw.js';
import { LIMITS } from '../model/limits.js';
import { trusted } from '../model/origin.js';
import type { Model } from '../model/records.js';
import { boundOrReason, type LowerBound } from '../bandit/bound.js';
import { approximateNotice } from '../experiment/verdicts/notices.js';
import { checkNames } from '../input/option-names.js';

interface IndexMeasures {
  readonly buffer: string;
  /** The expected cost of the slot if the buffer is left alone, and if it is visited. */
  readonly idle_cost: number;
  readonly visit_cost: number;
  /** The Whittle index: the most that a visit now is worth paying for. */
  readonly index: number;
  /** Whether the index dips here, and is pooled with its neighbours'. */
  readonly pooled: boolean;
  /** The buffer's visits per slot in the relaxed optimum. */
  readonly relaxed_visits_per_slot: number | null;
}

export interface AgeIndexRow extends IndexMeasures {
  readonly age: number;
  readonly full_probability: number;
}

export interface ContentIndexRow extends IndexMeasures {
  readonly content: number;
}

/** The result of `indexTable`: by age for a blind dispatcher, and by content where that is visible. */
export type IndexTable = { readonly bound: LowerBound | null; readonly notices: readonly string[] } & (
  | { readonly by: 'age'; readonly rows: readonly AgeIndexRow[] }
  | { readonly by: 'content'; readonly rows: readonly ContentIndexRow[] }
);

export interface IndexOptions {
  /** The last age, or content, to list. Default: 10 for ages; for contents the capacity, or a dozen spread over the range that matters. */
  readonly ages?: number;
}

const DEFAULT_AGES = 10;
/** Up to this capacity every content is listed. */
const FEW_CONTENTS = 100;
const SPREAD_CONTENTS = 12;

/** Each buffer's arm and Whittle index, from age or content 0. */
export function indexTable(model: Model, options: IndexOptions = {}): IndexTable {
  checkNames(options, ['ages']);
  const { ages } = options;
  model = trusted(model);
  if (ages !== undefined && !(Number.isInteger(ages) && ages >= 0))
    throw new InputError(`ages is ${shown(ages)}, but must be a whole number, such as 20.`);
  const bandit = banditOf(model);
  const buffers = model.buffers.toArray();
  const size = buffers.reduce(
    (rows, { capacity }) => rows + 1 + Math.min(ages ?? 0, bandit.visible ? capacity : Infinity),
    0,
  );
  if (size > LIMITS.indexRows) {
    throw new InputError(
      `The table would have ${grouped(size)} rows, but the most is ${grouped(LIMITS.indexRows)}. Lower --ages.`,
    );
  }
  const found = boundOrReason(model);
  const bound = typeof found === 'string' ? null : found;
  const notices = [approximateNotice(model), found].filter((notice) => typeof notice === 'string');
  const measures = (position: number, arm: Arm | ContentArm, state: number): IndexMeasures => ({
    buffer: buffers[position].name,
    idle_cost: arm.idle(state),
    visit_cost: arm.visit(state),
    index: arm.index(state),
    pooled: arm.isPooled(state),
    relaxed_visits_per_slot: bound?.visitRates[position] ?? null,
  });

  if (bandit.visible) {
    const rows = buffers.flatMap((_, position) => {
      const arm = bandit.contentArms[bandit.armOf[position]];
      return contentsOf(arm, ages).map((content) => Object.assign(measures(position, arm, content), { content }));
    });
    return { by: 'content', rows, bound, notices };
  }
  const rows = buffers.flatMap((_, position) => {
    const arm = bandit.arms[bandit.armOf[position]];
    return upTo(ages ?? DEFAULT_AGES).map((age) =>
      Object.assign(measures(position, arm, age), { age, full_probability: arm.full(age) }),
    );
  });
  return { by: 'age', rows, bound, notices };
}

function contentsOf({ buffer: { capacity }, demand }: ContentArm, last?: number): number[] {
  if (last !== undefined || capacity <= FEW_CONTENTS) return upTo(Math.min(last ?? capacity, capacity));
  // As far as ten busy slots reach on average.
  const stride =
    Math.ceil(Math.min(capacity / demand.step, DEFAULT_AGES * demand.busyMean) / SPREAD_CONTENTS) * demand.step;
  return [...new Set(upTo(SPREAD_CONTENTS).map((at) => Math.min(at * stride, capacity)))];
}

function upTo(last: number): number[] {
  return Array.from({ length: last + 1 }, (_, at) => at);
}
