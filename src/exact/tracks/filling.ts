import { meanDemand } from '../../model/demand.js';
import type { BufferTraits } from '../../model/records.js';
import type { Arm, Moment } from '../../bandit/arm.js';
import { toArm } from '../../bandit/bandit.js';

/** How an unseen buffer fills until it is next visited. */
export interface Filling {
  at(age: number): Moment;
  readonly settledAge: number;
  /** The cost per slot if it never is. */
  readonly neglect: number;
}

export function fromEmpty(arm: Arm): Filling {
  return { at: (age) => arm.at(age), settledAge: arm.settledAge, neglect: arm.never().cost };
}

/** Before its first visit. A buffer with a backlog fills like an empty one with that much less room. */
export function fromBacklog(arm: Arm, backlog: number): Filling {
  if (backlog === 0) return fromEmpty(arm);
  const { buffer } = arm;
  const demand = meanDemand(buffer);
  const rest =
    backlog < buffer.capacity ? fromEmpty(toArm({ ...buffer, capacity: buffer.capacity - backlog })) : noRoom(buffer);
  return {
    settledAge: rest.settledAge,
    neglect: rest.neglect + buffer.holdingCost * backlog,
    at(age) {
      const moment = rest.at(age);
      return {
        ...moment,
        content: moment.content + backlog,
        held: moment.held + backlog * (age + 1),
        lossOnVisit: moment.full * demand + (1 - moment.full) * arm.at(0).loss,
      };
    },
  };
}

function noRoom(buffer: BufferTraits): Filling {
  const loss = meanDemand(buffer);
  return {
    settledAge: 0,
    neglect: buffer.lossCost * loss,
    at: (age) => ({ full: 1, content: 0, held: 0, loss, lossOnVisit: loss, lostBefore: loss * age }),
  };
}

/** The expected cost of all ages before this moment's. */
export function costBefore({ holdingCost, lossCost }: BufferTraits, { held, content, lostBefore }: Moment): number {
  return holdingCost * (held - content) + lossCost * lostBefore;
}

export function idleCost({ holdingCost, lossCost }: BufferTraits, { content, loss }: Moment): number {
  return holdingCost * content + lossCost * loss;
}

export function visitCost(buffer: BufferTraits, { content, lossOnVisit }: Moment): number {
  return buffer.holdingCost * content + buffer.lossCost * lossOnVisit + buffer.visitCost;
}
