// What a plan has found, before any of it is put into words.
import { ACTUAL } from '../../experiment/actual.js';
import type { BufferRow } from '../../experiment/rows.js';
import { meets, type Decision } from './decide.js';
import type { Goal } from './goal.js';
import type { LogFacts, Today } from './result.js';
import { excessOf, type Trial, type Trials } from './trials.js';
import type { Words } from './words.js';

export interface Findings extends Decision {
  readonly goal: Goal;
  readonly trials: Trials;
  /** What the advice is set against. */
  readonly baseline: Trial;
  readonly source: Today['source'];
  /** The chosen rule's. */
  readonly buffers: readonly BufferRow[];
  /** Where all buffers with a due date have the same. */
  readonly dueWithin?: number;
  /** Whether a unit's waiting costs more for some items than for others. */
  readonly costsDiffer: boolean;
  readonly log: LogFacts;
  readonly words: Words;
}

/** Whether what was really done serves the goal at least as well as the chosen rule. */
export function isTodayBest({ chosen, baseline, goal, bestShare }: Findings): boolean {
  if (baseline.row.rule !== ACTUAL) return false;
  if (goal.target !== undefined) {
    if (!meets(baseline, goal.target)) return false;
    if (bestShare !== undefined) return true;
    if (goal.serverCost === undefined && chosen.servers !== baseline.servers) return chosen.servers > baseline.servers;
  }
  return excessOf(baseline, chosen, goal.serverCost).mean <= 0;
}
