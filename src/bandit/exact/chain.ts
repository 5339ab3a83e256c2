import { tooManyStates } from './budget.js';
import { withRoom } from './state-table.js';

/** What a state adds when it is passed: a slot, its cost, a move that rests on a cut-off, and a cost without bound. */
export const TIME = 0;
export const COST = 1;
export const DOUBT = 2;
export const GROWTH = 3;
export const CHARGES = 4;

/** Steps between the states of one chain: 100 MB. */
const MOST_EDGES = 2 ** 23;

/**
 * The Markov chain that a rule makes of a model, from state 0. So that a slot's outcomes add up and do not multiply,
 * chance may act on a few buffers at a time, through states that take no time.
 */
export class Chain {
  size = 0;
  edges = 0;
  /** A state's edges run from its entry up to the next state's. */
  firstEdges = new Int32Array(2);
  targets = new Int32Array(0);
  chances = new Float64Array(0);
  /** `CHARGES` numbers for each state. */
  charges = new Float64Array(0);
  /** 0 where a slot begins. Each edge leads there, or to a later stage. */
  stages = new Int32Array(0);

  /** Adds an edge from the state that will be added next. */
  addEdge(target: number, chance: number): void {
    if (this.edges === MOST_EDGES) throw tooManyStates();
    this.targets = withRoom(this.targets, this.edges + 1);
    this.chances = withRoom(this.chances, this.edges + 1);
    this.targets[this.edges] = target;
    this.chances[this.edges++] = chance;
  }

  addState(stage: number, charges: Float64Array): void {
    this.firstEdges = withRoom(this.firstEdges, this.size + 2);
    this.charges = withRoom(this.charges, (this.size + 1) * CHARGES);
    this.stages = withRoom(this.stages, this.size + 1);
    this.charges.set(charges, this.size * CHARGES);
    this.stages[this.size] = stage;
    this.firstEdges[++this.size] = this.edges;
  }
}
