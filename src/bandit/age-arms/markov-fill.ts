import type { Moment } from '../arm.js';
import type { ByCount } from './by-count.js';
import type { Fill } from './partly-full-arm.js';
import { NEGLIGIBLE, type SlotDemand } from '../slot-demand.js';

/** The chain is stepped age by age. Past this age the index is held level; it is approximate in any case. */
const LAST_AGE = 2 ** 14;

/** Filling under Markov arrivals: the chain of the phase and the number of batches, from the stationary phase. */
export class MarkovFill implements Fill {
  readonly demand: number;
  readonly safeAge = 0;
  readonly settledAge = LAST_AGE;
  readonly mayDip = true;
  private readonly moments: Moment[] = [];
  /** By the number of batches from `fewest` on: the chance of it together with a quiet, or a busy, last slot. */
  private quiet: number[];
  private busy: number[];
  private fewest = 0;

  constructor(
    demand: SlotDemand,
    private readonly byCount: ByCount,
    private readonly afterQuiet: number,
    private readonly afterOrder: number,
  ) {
    this.demand = demand.mean;
    this.quiet = [1 - demand.chance];
    this.busy = [demand.chance];
  }

  at(age: number): Moment {
    const { moments } = this;
    while (age >= moments.length && moments.length <= LAST_AGE + 1 && moments.at(-1)?.full !== 1) this.extend();
    if (age < moments.length) return moments[age];
    const [last, more] = [moments[moments.length - 1], age - moments.length + 1];
    return { ...last, held: last.held + more * last.content, lostBefore: last.lostBefore + more * last.loss };
  }

  private extend(): void {
    const { byCount, quiet, busy } = this;
    const lossIfEmpty = byCount.after(0).nextLoss;
    const [nextQuiet, nextBusy] = [[] as number[], [0]];
    let [total, full, content, loss, lossOnVisit] = [0, 0, 0, 0, 0];
    for (let at = 0; at < quiet.length; at++) {
      const filling = byCount.after(this.fewest + at);
      const chance = quiet[at] + busy[at];
      const orders = quiet[at] * this.afterQuiet + busy[at] * this.afterOrder;
      total += chance;
      full += chance * filling.full;
      content += chance * filling.content;
      loss += orders * filling.nextLoss;
      lossOnVisit += orders * (filling.full * byCount.busyUnits + (1 - filling.full) * lossIfEmpty);
      nextQuiet.push(quiet[at] * (1 - this.afterQuiet) + busy[at] * (1 - this.afterOrder));
      nextBusy.push(orders);
    }
    nextQuiet.push(0);
    const { held = 0, lostBefore = 0, loss: lastLoss = 0 } = this.moments.at(-1) ?? {};
    this.moments.push({
      full: full / total,
      content,
      held: held + content,
      loss,
      lossOnVisit,
      lostBefore: lostBefore + lastLoss,
    });

    const matters = (chance: number, at: number): boolean => chance + nextBusy[at] > NEGLIGIBLE;
    const [from, to] = [nextQuiet.findIndex(matters), nextQuiet.findLastIndex(matters) + 1];
    [this.quiet, this.busy] = [nextQuiet.slice(from, to), nextBusy.slice(from, to)];
    this.fewest += from;
  }
}
