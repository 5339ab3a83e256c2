import type { Arm } from '../../bandit/arm.js';
import { PartlyFullArm } from '../../bandit/age-arms/partly-full-arm.js';
import { costBefore, fromBacklog, fromEmpty, idleCost, visitCost, type Filling } from './filling.js';
import { UNLIKELY, type Level, type Outcomes, type Track } from '../track.js';

/** A leap needs a partly full arm's table up to its settled age. */
const FARTHEST_LEAP = 2 ** 12;

export interface AgeCut {
  /** The age of the last level, from 2. */
  readonly last: number;
  readonly backlog: number;
  readonly mayLeap: boolean;
}

/** The track of an unseen buffer. Level a is age a; with a backlog, the ages before the first visit follow those. */
export function ageTrack(arm: Arm, { last, backlog, mayLeap }: AgeCut): Track {
  const { buffer } = arm;
  const fillings = [fromEmpty(arm), ...(backlog > 0 ? [fromBacklog(arm, backlog)] : [])];
  const isBoundless = fillings[0].neglect === Infinity;
  const canLeap = mayLeap && !(arm instanceof PartlyFullArm && arm.settledAge > FARTHEST_LEAP);
  const end = fillings.every(({ settledAge }) => settledAge <= last) ? 'exact' : canLeap ? 'leaps' : 'held';
  const leaps = end === 'leaps' && !isBoundless;

  const levels: Level[] = [];
  const outcomes: Outcomes[] = [];
  let stake = 0;
  for (const filling of fillings) {
    // A leap charges too much for the ages that it skips, and so gives that back beforehand.
    const refund = leaps ? overcharge(arm, filling, last) : 0;
    for (let age = 0; age <= last; age++) {
      const moment = filling.at(age === last && leaps ? filling.settledAge : age);
      const next = levels.length + (age < last ? 1 : 0);
      levels.push({
        value: age,
        isLast: age === last,
        idle: {
          cost: idleCost(buffer, moment) - (age === last - 1 ? refund : 0),
          leadsTo: outcomes.push({ levels: [next], chances: [1] }) - 1,
        },
        visit: { cost: visitCost(buffer, moment), leadsTo: outcomes.push(afterVisit(moment.full)) - 1 },
      });
    }
    const atLast = idleCost(buffer, filling.at(last));
    stake = Math.max(stake, isBoundless ? atLast : filling.neglect - atLast + refund);
  }
  return { levels, outcomes, start: backlog > 0 ? last + 1 : 0, end, stake, isBoundless };
}

function afterVisit(full: number): Outcomes {
  if (full < UNLIKELY) return { levels: [1], chances: [1] };
  return full > 1 - UNLIKELY ? { levels: [0], chances: [1] } : { levels: [0, 1], chances: [full, 1 - full] };
}

/** By how much all ages from `first` on fall short of the cost of neglect. */
function overcharge({ buffer }: Arm, filling: Filling, first: number): number {
  const end = Math.max(first, filling.settledAge);
  const cost = costBefore(buffer, filling.at(end)) - costBefore(buffer, filling.at(first));
  return Math.max(0, (end - first) * filling.neglect - cost);
}
