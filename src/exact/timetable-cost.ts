// The exact cost of visits that are fixed beforehand. Buffers then do not affect each other, so any number will do.
import type { Arm } from '../bandit/arm.js';
import type { Bandit } from '../bandit/bandit.js';
import { Budget } from './budget.js';
import { costBefore, fromBacklog, idleCost, visitCost, type Filling } from './tracks/filling.js';

/** The buffers that are visited in a slot. It is asked for each slot in turn, from 1. */
export type Timetable = (slot: number) => ArrayLike<number>;

/** About what a visit costs to work out, in the budget's steps. */
const VISIT_STEPS = 200;

/** The expected cost from one visit up to the next, and the chance that the next finds the buffer full. */
interface Stretch {
  readonly cost: number;
  readonly full: number;
}

/** All that a buffer carries from one visit to the next is whether it was found full. */
class Rounds {
  /** The slot of the last visit, or 0. */
  last = 0;
  /** The chance that it found the buffer full, and the cost up to it. */
  full = 0;
  cost = 0;
  /** How much those two rise with `full` as it was at the last `restart`. */
  fullSlope = 1;
  costSlope = 0;

  constructor(
    readonly opening: Filling,
    /** By the slots since the last visit: if that did not find it full, and if it did. */
    private readonly stretches: (gap: number) => readonly [Stretch, Stretch],
    private readonly first: (slot: number) => Stretch,
  ) {}

  visit(slot: number): void {
    if (this.last === 0) ({ cost: this.cost, full: this.full } = this.first(slot));
    else {
      const [open, shut] = this.stretches(slot - this.last);
      this.cost += open.cost + this.full * (shut.cost - open.cost);
      this.costSlope += this.fullSlope * (shut.cost - open.cost);
      this.full = open.full + this.full * (shut.full - open.full);
      this.fullSlope *= shut.full - open.full;
    }
    this.last = slot;
  }

  restart(): void {
    [this.cost, this.costSlope, this.fullSlope] = [0, 0, 1];
  }
}

/** The cost per slot, in the long run, of a timetable that repeats after `period` slots. It may be Infinity. */
export async function timetableCost(bandit: Bandit, timetable: Timetable, period: number): Promise<number> {
  const [rounds, budget] = [roundsOf(bandit), new Budget()];
  budget.foresee(2 * period * slotSteps(bandit));
  await follow(timetable, rounds, 1, period, budget);
  const starts = rounds.map(({ full }) => full);
  for (const each of rounds) each.restart();
  await follow(timetable, rounds, period + 1, 2 * period, budget);
  return rounds.reduce((sum, { last, opening, cost, costSlope, full, fullSlope }, buffer) => {
    if (last === 0) return sum + opening.neglect;
    // A period maps the chance of being found full along a line, whose fixed point is that chance's long-run mean.
    const drift = fullSlope === 1 ? 0 : (full - starts[buffer]) / (1 - fullSlope);
    return sum + (cost + costSlope * drift) / period;
  }, 0);
}

/** The expected cost of slots 1 to `horizon`. */
export async function timetableTotal(bandit: Bandit, timetable: Timetable, horizon: number): Promise<number> {
  const [rounds, budget] = [roundsOf(bandit), new Budget()];
  budget.foresee(horizon * slotSteps(bandit));
  await follow(timetable, rounds, 1, horizon, budget);
  return rounds.reduce((sum, { last, opening, cost, full }, buffer) => {
    const arm = bandit.arms[bandit.armOf[buffer]];
    if (last === 0) return sum + costBefore(arm.buffer, opening.at(horizon));
    const open = costBefore(arm.buffer, arm.at(horizon - last + 1)) - arm.idle(0);
    return sum + cost + open + full * (costBefore(arm.buffer, arm.at(horizon - last)) - open);
  }, 0);
}

function slotSteps({ model, size }: Bandit): number {
  const visits = model.servers.reduce((sum, servers) => sum + Math.min(servers, size), 0) / model.servers.size;
  return VISIT_STEPS * visits;
}

async function follow(timetable: Timetable, rounds: Rounds[], from: number, to: number, budget: Budget): Promise<void> {
  for (let slot = from, steps = 0; slot <= to; slot++) {
    const visits = timetable(slot);
    for (let at = 0; at < visits.length; at++) rounds[visits[at]].visit(slot);
    steps += 10 + VISIT_STEPS * visits.length;
    if (steps < 1e5) continue;
    await budget.spend(steps);
    steps = 0;
  }
}

function roundsOf({ model, arms, armOf }: Bandit): Rounds[] {
  const stretchesByArm = arms.map((arm) => {
    const known = new Map<number, [Stretch, Stretch]>();
    return (gap: number) => {
      if (!known.has(gap)) {
        const open = stretch(arm, arm, gap);
        known.set(gap, [{ ...open, cost: open.cost - idleCost(arm.buffer, arm.at(0)) }, stretch(arm, arm, gap - 1)]);
      }
      return known.get(gap)!;
    };
  });
  return model.buffers.toArray().map(({ initialBacklog }, buffer) => {
    const arm = arms[armOf[buffer]];
    const opening = fromBacklog(arm, initialBacklog);
    return new Rounds(opening, stretchesByArm[armOf[buffer]], (slot) => stretch(arm, opening, slot - 1));
  });
}

/** From age 0 to a visit at this age. */
function stretch({ buffer }: Arm, filling: Pick<Filling, 'at'>, age: number): Stretch {
  const moment = filling.at(age);
  return { cost: costBefore(buffer, moment) + visitCost(buffer, moment), full: moment.full };
}
