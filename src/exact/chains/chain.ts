import { tooManyStates } from '../budget.js';
import { doubled } from './state-table.js';

/** What a state adds when it is passed: a slot, its cost, a move that rests on a cut-off, and a cost without bound. */
export const TIME = 0;
export const COST = 1;
export const DOUBT = 2;
export const GROWTH = 3;
export const CHARGES = 4;

/** Steps between the states of one chain: 100 MB. */
const MOST_EDGES = 2 ** 23;
const FIRST_ROOM = 256;

/**
 * The Markov chain that a rule makes of a model, from state 0. So that a slot's outcomes add up and do not multiply,
 * chance may act on a few buffers at a time, through states that take no time.
 */
export class Chain {
  size = 0;
  edges = 0;
  /** A state's edges run from its entry up to the next state's. */
  firstEdges = new Int32Array(FIRST_ROOM);
  targets = new Int32Array(FIRST_ROOM);
  chances = new Float64Array(FIRST_ROOM);
  /** `CHARGES` numbers for each state. */
  charges = new Float64Array(FIRST_ROOM * CHARGES);
  /** 0 where a slot begins. Each edge leads there, or to a later stage. */
  stages = new Int32Array(FIRST_ROOM);

  /** Adds an edge from the state that will be added next. */
  addEdge(target: number, chance: number): void {
    if (this.edges === MOST_EDGES) throw tooManyStates();
    if (this.edges === this.targets.length)
      [this.targets, this.chances] = [doubled(this.targets), doubled(this.chances)];
    this.targets[this.edges] = target;
    this.chances[this.edges++] = chance;
  }

  addState(stage: number, charges?: Float64Array): void {
    if (this.size + 1 === this.stages.length) {
      this.firstEdges = doubled(this.firstEdges);
      this.charges = doubled(this.charges);
      this.stages = doubled(this.stages);
    }
    if (charges) for (let at = 0; at < CHARGES; at++) this.charges[this.size * CHARGES + at] = charges[at];
    this.stages[this.size] = stage;
    this.firstEdges[++this.size] = this.edges;
  }
}
