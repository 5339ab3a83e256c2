// One buffer in plain sight as a decision process: its state is its content, and whether a server is set up for it.
import type { BufferTraits } from '../../model/records.js';
import type { Transition } from './decision-process.js';
import { meanOf, type Outcomes } from './outcomes.js';

export type Terms = Pick<
  BufferTraits,
  'holdingCost' | 'lossCost' | 'visitCost' | 'capacity' | 'clearLimit' | 'changeover' | 'changeoverCost'
>;

/** A state's actions. The first lets the server go, and the second visits, after a change-over if one is needed. */
export type Actions = readonly [leave: Transition, visit: Transition, ...idleSetUp: Transition[]];

/** What becomes of units above the last content of a grid that ends short of the capacity. */
export type Overshoot = 'drained' | 'dropped';

/**
 * A backlog that is served in every slot falls by `drift` a slot. Apart from a bounded remainder, y units then take
 * y / drift slots and cost `square`·y² + `linear`·y, as substituting into one slot's equation shows.
 */
export function drainOf({ holdingCost, visitCost, clearLimit }: Terms, demand: Outcomes): Drain {
  const drift = clearLimit - meanOf(demand);
  const square = holdingCost / (2 * drift);
  return { drift, square, linear: (visitCost + square * meanOf(demand, (units) => (units - clearLimit) ** 2)) / drift };
}

export interface Drain {
  readonly drift: number;
  readonly square: number;
  readonly linear: number;
}

export class ContentProgramme {
  /** By content with no server set up; then, if it has a change-over, by content with one. */
  readonly states: readonly Actions[];
  /** For each slot's transition, its chance of overshooting. */
  readonly overshoots = new Map<Transition, number>();
  private readonly drain?: Drain;

  constructor(
    private readonly terms: Terms,
    private readonly demand: Outcomes,
    private readonly contents: Float64Array,
    private readonly overshoot: Overshoot,
  ) {
    const { clearLimit, changeover, changeoverCost, capacity, visitCost } = terms;
    const isDrained = overshoot === 'drained' && clearLimit <= contents.at(-1)!;
    if (isDrained && meanOf(demand) < (capacity < Infinity ? 0.9 : 1) * clearLimit) this.drain = drainOf(terms, demand);
    const waits = Array.from(contents, (content) => this.slot(content, false));
    const visits = Array.from(contents, (content) => this.slot(content, true));
    if (changeover === 0 && changeoverCost === 0) {
      this.states = waits.map((wait, at) => [wait, visits[at]]);
      return;
    }
    const holds = waits.map((wait) => ({ ...wait, held: wait.held + 1 }));
    const starts = repeatedBefore(holds, changeover, visits);
    const leaves = waits.map((wait) => placed(wait, false));
    // A visit that costs nothing and can let no more in is never worse than standing by.
    const mayIdle = visitCost > 0 || capacity < Infinity;
    this.states = [
      ...leaves.map((leave, at): Actions => [leave, placed(starts[at], true, changeoverCost)]),
      ...leaves.map((leave, at): Actions => [
        leave,
        placed(visits[at], true),
        ...(mayIdle ? [placed(holds[at], true)] : []),
      ]),
    ];
  }

  /** A content between two of the grid's is shared between them, which keeps its mean. */
  private slot(content: number, isVisited: boolean): Transition {
    const { contents, drain } = this;
    const { holdingCost, lossCost, visitCost, capacity, clearLimit } = this.terms;
    const last = contents.length - 1;
    const top = contents[last];
    const left = isVisited ? Math.max(0, content - clearLimit) : content;
    const room = content < capacity ? capacity - left : 0;
    const next = new Float64Array(contents.length);
    let cost = holdingCost * content + (isVisited ? visitCost : 0);
    let draining = 0;
    let overshoots = 0;
    let low = 0;
    for (const { units, chance } of this.demand) {
      const reached = left + Math.min(units, room);
      if (units > room) cost += chance * lossCost * (units - room);
      if (reached >= top) {
        next[last] += chance;
        if (reached === top || this.overshoot === 'dropped') continue;
        overshoots += chance;
        cost += chance * (reached - top) * (drain ? drain.square * (reached + top) + drain.linear : holdingCost);
        if (drain) draining += (chance * (reached - top)) / drain.drift;
        continue;
      }
      while (contents[low + 1] <= reached) low++;
      const above = reached - contents[low];
      const below = contents[low + 1] - reached;
      next[low] += (chance * below) / (above + below);
      next[low + 1] += (chance * above) / (above + below);
      // Sharing adds variance, which a long backlog's square would charge for.
      if (drain && contents[low] >= clearLimit) cost -= chance * drain.square * above * below;
    }
    const transition = { cost, slots: 1 + draining, held: +isVisited + draining, next };
    if (overshoots > 0) this.overshoots.set(transition, overshoots);
    return transition;
  }
}

/** `count` slots of `steps` and then `end`, by repeated squaring. */
function repeatedBefore(steps: Transition[], count: number, end: Transition[]): Transition[] {
  if (count === 0) return end;
  if (count % 2 === 1) return repeatedBefore(steps, count - 1, followed(steps, end));
  return repeatedBefore(followed(steps, steps), count / 2, end);
}

function followed(firsts: readonly Transition[], seconds: readonly Transition[]): Transition[] {
  return firsts.map((first) => {
    const both = { ...first, next: new Float64Array(first.next.length) };
    for (let between = 0; between < seconds.length; between++) {
      const chance = first.next[between];
      if (chance === 0) continue;
      const { cost, slots, held, next } = seconds[between];
      both.cost += chance * cost;
      both.slots += chance * slots;
      both.held += chance * held;
      for (let to = 0; to < next.length; to++) both.next[to] += chance * next[to];
    }
    return both;
  });
}

/** The same transition, into the states with a server set up or into those without. */
function placed({ cost, slots, held, next }: Transition, isSetUp: boolean, moreCost = 0): Transition {
  const wide = new Float64Array(2 * next.length);
  wide.set(next, isSetUp ? next.length : 0);
  return { cost: cost + moreCost, slots, held, next: wide };
}
