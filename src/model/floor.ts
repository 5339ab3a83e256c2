// Which parts of a real shop floor a model uses, beyond the paper's.
import { onceFor, traitsOf, type BufferTraits, type Model } from './records.js';
import { commonPeriod } from './weekdays.js';

const LONGEST_CYCLE = 1_000_000;

export interface Floor {
  readonly hasLimits: boolean;
  readonly hasDueDates: boolean;
  readonly hasLateCosts: boolean;
  readonly hasPatience: boolean;
  readonly hasChangeovers: boolean;
  readonly hasStages: boolean;
  readonly hasCycles: boolean;
  readonly hasTeams: boolean;
  /** None of them. */
  readonly isPlain: boolean;
}

export const floorOf = onceFor((model: Model): Floor => {
  const any = (has: (buffer: BufferTraits) => boolean): boolean => traitsOf(model).some(has);
  const parts = {
    hasLimits: any(({ clearLimit }) => clearLimit < Infinity),
    hasDueDates: any(({ dueWithin }) => dueWithin < Infinity),
    hasLateCosts: any(({ lateCost }) => lateCost > 0),
    hasPatience: any(({ patience }) => patience < Infinity),
    hasChangeovers: any(hasChangeover),
    hasStages: any(({ sendTo }) => sendTo.size > 0),
    hasCycles: any(({ cycle }) => cycle.size > 0),
    hasTeams: model.teams.size > 0,
  };
  return { ...parts, isPlain: !Object.values(parts).includes(true) };
});

/** Whether a server must set up here, in time or in money. */
export function hasChangeover({ changeover, changeoverCost }: BufferTraits): boolean {
  return changeover > 0 || changeoverCost > 0;
}

/** Whether some team may not serve some buffer. */
export function hasSpecialists({ teams, buffers }: Model): boolean {
  return teams.some(({ serves }) => serves !== undefined && serves.size < buffers.size);
}

/** The slots after which shifts and demand begin again together. */
export const periodOf = onceFor((model: Model): number =>
  commonPeriod(new Set([model.servers.size, ...traitsOf(model).map(({ cycle }) => cycle.size)])),
);

/** At least these slots, in whole cycles of shifts and demand. A cycle that is too long to run is left cut. */
export function wholeCycles(model: Model, slots: number): number {
  const period = periodOf(model);
  return period > LONGEST_CYCLE ? slots : period * Math.ceil(slots / period);
}
