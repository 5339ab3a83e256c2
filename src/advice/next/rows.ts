import { banditOf } from '../../bandit/bandit.js';
import { followsPaper, shownPriority } from '../../bandit/priority/ranked.js';
import { meanDemand } from '../../model/demand.js';
import { traitsOf, type Model } from '../../model/records.js';
import { Indices } from '../../rules/own/indices.js';
import type { Decision } from './decide.js';
import type { Snapshot } from './snapshot.js';
import type { BufferState } from './state.js';

/** One buffer's place in the list. */
export interface NextRow {
  /** From 1. */
  readonly rank: number;
  readonly buffer: string;
  /** The Whittle index, whatever the rule: the most that a visit now is worth paying for. */
  readonly index: number;
  /** Whether to send a server there now. */
  readonly visit: boolean;
  /** The slots since its last visit, less one if that found it full. */
  readonly age: number | null;
  /** Null for a blind dispatcher. */
  readonly content: number | null;
  /** Whether its longest gap between visits (`revisitWithin`) put it first, whatever its index. */
  readonly promise_due: boolean;
  readonly description: string | null;
  /** The team that goes there. */
  readonly team: string | null;
  /** Whether the server that goes there must first change over. */
  readonly sets_up: boolean;
  /** The units known to wait there since its last visit. */
  readonly left_behind: number | null;
  /** Units a slot: the model's, or what a log of visits shows. */
  readonly mean_demand: number;
}

/** The buffers in the rule's order. Those that get a server come first. */
export function rowsOf(
  model: Model,
  states: readonly BufferState[],
  snapshot: Snapshot,
  decision: Decision,
): NextRow[] {
  const { chosen, forced, due, priorities, teamAt, setsUp } = decision;
  const { slot, seen } = snapshot;
  const indices = indicesOf(model, snapshot);
  const turns = new Map(chosen.map((buffer, turn) => [buffer, priorities ? Math.min(turn, forced) : turn]));
  const turnOf = (buffer: number): number => turns.get(buffer) ?? chosen.length + 1;
  const priorityOf = (buffer: number): number => priorities?.[buffer] ?? -Infinity;
  // What the rule would not visit, or does not rank, goes by its index. The sort is stable, so the last ties go to file order.
  const order = [...states.keys()].sort(
    (one, other) =>
      turnOf(one) - turnOf(other) ||
      priorityOf(other) - priorityOf(one) ||
      (priorityOf(one) === -Infinity && indices[other] - indices[one]) ||
      seen.lastEmpty[one] - seen.lastEmpty[other],
  );
  const [buffers, isDue] = [traitsOf(model), new Set(chosen.slice(0, due))];
  return order.map((at, above) => ({
    rank: above + 1,
    buffer: buffers[at].name,
    index: shownPriority(indices[at]),
    visit: turns.has(at),
    age: states[at].slotsSinceVisit === undefined ? null : slot - seen.lastEmpty[at],
    content: model.visibility === 'always' ? states[at].content! : null,
    promise_due: isDue.has(at),
    description: buffers[at].description || null,
    team: (turns.has(at) && teamAt && model.teams.get(teamAt[at])?.name) || null,
    sets_up: setsUp.has(at),
    left_behind: states[at].leftBehind ?? null,
    mean_demand: meanDemand(buffers[at]),
  }));
}

function indicesOf(model: Model, { slot, seen }: Snapshot): number[] {
  const bandit = banditOf(model);
  const indices = followsPaper(model) ? undefined : new Indices(model, seen);
  return traitsOf(model).map(({ visitCost }, buffer) => {
    const arm = bandit.armOf[buffer];
    if (indices) {
      const index = indices.at(buffer, slot);
      // A visit to an empty buffer saves nothing.
      return index === -Infinity ? 0 - visitCost : index;
    }
    if (bandit.visible) return bandit.contentArms[arm].index(seen.content(buffer));
    return bandit.arms[arm].index(slot - seen.lastEmpty[buffer]);
  });
}
