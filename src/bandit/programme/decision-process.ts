// A small semi-Markov decision process whose actions hold a server, solved for the long run at any price of that server.

/** What an action brings, on average, up to the next decision. */
export interface Transition {
  cost: number;
  slots: number;
  /** Of those slots, the ones in which it holds a server. */
  held: number;
  /** The chance of each next state. */
  readonly next: Float64Array;
}

/** The chance of a restart from state 0, which gives a policy with two closed classes a solution too. */
const RESTART = 1e-11;
/** A pivot further than this from 1 would cost too many digits, so the inverse is found afresh. */
const SAFE_PIVOT = 1e5;
/** Rounding could make two equal actions take turns for ever. */
const MOST_PIVOTS_A_STATE = 12;

/** Policy iteration, one state at a time. The inverse of the policy's equations is kept up by Sherman and Morrison's formula. */
export class DecisionProcess {
  private readonly size: number;
  private readonly inverse: Float64Array;
  /** The policy's relative values, in cost and in server slots. State 0 is worth 0, so its place holds the mean per slot. */
  private readonly costs: Float64Array;
  private readonly holds: Float64Array;
  private readonly scratch: Float64Array;

  /** @param policy The first choice among each state's `actions`. It is changed in place. */
  constructor(
    private readonly actions: readonly (readonly Transition[])[],
    readonly policy: number[],
  ) {
    const size = (this.size = actions.length);
    this.inverse = new Float64Array(size * size);
    [this.costs, this.holds, this.scratch] = [0, 1, 2].map(() => new Float64Array(size));
    this.invert();
  }

  /** Per slot, without the price. */
  get cost(): number {
    return this.costs[0];
  }

  /** The share of slots in which it holds a server. */
  get rate(): number {
    return this.holds[0];
  }

  /** The relative value of each state. */
  values(price: number): Float64Array {
    return this.costs.map((cost, state) => (state === 0 ? 0 : cost + price * this.holds[state]));
  }

  /** The value of taking an action once and then following the policy. */
  valueOf(action: Transition, price: number): number {
    return this.ahead(action, action.cost, this.costs) + price * this.ahead(action, action.held, this.holds);
  }

  /** Improves the policy until it is the best at this price. */
  optimise(price: number): void {
    const { actions, policy } = this;
    for (let pivots = 0, isBest = false; !isBest && pivots < MOST_PIVOTS_A_STATE * this.size;) {
      isBest = true;
      for (let state = this.size - 1; state >= 0; state--) {
        for (let choice = 0; choice < actions[state].length; choice++) {
          if (choice === policy[state]) continue;
          const now = state === 0 ? 0 : this.costs[state] + price * this.holds[state];
          const tolerance = 1e-12 * (Math.abs(now) + Math.abs(this.cost) + Math.abs(price));
          if (this.valueOf(actions[state][choice], price) >= now - tolerance) continue;
          this.change(state, choice);
          isBest = false;
          pivots++;
        }
      }
    }
  }

  /** From the best policy at `price`, follows the best as the price rises, and tells of each change once it is made. */
  raisePrice(price: number, onChange: (price: number, state: number) => void): void {
    const { actions, policy, costs, holds } = this;
    for (let pivots = 0; pivots < MOST_PIVOTS_A_STATE * this.size; pivots++) {
      let [soonest, changing, chosen] = [Infinity, -1, -1];
      for (let state = 0; state < this.size; state++) {
        for (let choice = 0; choice < actions[state].length; choice++) {
          if (choice === policy[state]) continue;
          const action = actions[state][choice];
          const spared = (state && holds[state]) - this.ahead(action, action.held, holds);
          if (spared <= 1e-8 * (1 + Math.abs(holds[state]))) continue;
          const even = (this.ahead(action, action.cost, costs) - (state && costs[state])) / spared;
          if (even < soonest) [soonest, changing, chosen] = [even, state, choice];
        }
      }
      if (changing < 0) return;
      this.change(changing, chosen);
      onChange((price = Math.max(price, soonest)), changing);
    }
  }

  /**
   * A cost per slot, price included, that no policy can beat: Odoni's bound. It holds for any values at all, so it
   * rests neither on the restarts nor on how well the equations were solved.
   */
  leastCost(price: number): number {
    const values = this.values(price);
    let least = Infinity;
    for (const [state, own] of this.actions.entries()) {
      for (const { cost, slots, held, next } of own) {
        let rise = 0;
        for (let to = 0; to < next.length; to++) rise += next[to] * (values[to] - values[state]);
        least = Math.min(least, (cost + price * held + rise) / slots);
      }
    }
    return least;
  }

  /** Takes in a change to the actions' costs. */
  evaluate(): void {
    const { size, inverse, actions, policy } = this;
    const taken = actions.map((own, state) => own[policy[state]]);
    for (let row = 0; row < size; row++) {
      let [cost, held] = [0, 0];
      for (let state = 0; state < size; state++) {
        cost += inverse[row * size + state] * taken[state].cost;
        held += inverse[row * size + state] * taken[state].held;
      }
      this.costs[row] = cost;
      this.holds[row] = held;
    }
  }

  private ahead({ slots, next }: Transition, now: number, values: Float64Array): number {
    let later = 0;
    for (let to = 1; to < next.length; to++) later += next[to] * values[to];
    return now - slots * values[0] + (1 - RESTART) * later;
  }

  private change(state: number, choice: number): void {
    const { size, inverse, costs, holds, scratch: shift } = this;
    const [before, after] = [this.actions[state][this.policy[state]], this.actions[state][choice]];
    this.policy[state] = choice;
    shift.fill(0);
    for (let to = 0; to < size; to++) {
      const change = to === 0 ? after.slots - before.slots : (1 - RESTART) * (before.next[to] - after.next[to]);
      if (change !== 0) for (let at = 0; at < size; at++) shift[at] += change * inverse[to * size + at];
    }
    const pivot = 1 + shift[state];
    if (!(Math.abs(pivot) < SAFE_PIVOT && Math.abs(pivot) > 1 / SAFE_PIVOT)) return this.invert();
    const moreCost = this.ahead(after, after.cost, costs) - (state && costs[state]);
    const moreHeld = this.ahead(after, after.held, holds) - (state && holds[state]);
    for (let row = 0; row < size; row++) {
      const weight = inverse[row * size + state] / pivot;
      if (weight === 0) continue;
      costs[row] += weight * moreCost;
      holds[row] += weight * moreHeld;
      for (let at = 0; at < size; at++) inverse[row * size + at] -= weight * shift[at];
    }
  }

  /** Gauss and Jordan's method, in place. Taken from the last state down, the diagonal dominates and needs no search. */
  private invert(): void {
    const { size, inverse } = this;
    for (let state = 0; state < size; state++) {
      const { slots, next } = this.actions[state][this.policy[state]];
      for (let to = 1; to < size; to++) inverse[state * size + to] = +(to === state) - (1 - RESTART) * next[to];
      inverse[state * size] = slots;
    }
    for (let state = size - 1; state >= 0; state--) {
      const from = state * size;
      const scale = 1 / inverse[from + state];
      inverse[from + state] = 1;
      for (let at = 0; at < size; at++) inverse[from + at] *= scale;
      for (let row = 0; row < size * size; row += size) {
        const weight = inverse[row + state];
        if (weight === 0 || row === from) continue;
        inverse[row + state] = 0;
        for (let at = 0; at < size; at++) inverse[row + at] -= weight * inverse[from + at];
      }
    }
    this.evaluate();
  }
}
