// What a plan aims at, and the checks that it can.
import { InputError } from '../../input/input-error.js';
import { shown } from '../../model/flaw.js';
import { floorOf } from '../../model/floor.js';
import { LIMITS } from '../../model/limits.js';
import type { Model } from '../../model/records.js';
import { peakOf } from './staffing.js';

/** With neither, the goal is the best rule at today's staffing. With both, the least total that meets the target. */
export interface Goal {
  readonly target?: number;
  readonly serverCost?: number;
}

export function setsStaffing({ target, serverCost }: Goal): boolean {
  return target !== undefined || serverCost !== undefined;
}

export function checkGoal({ target, serverCost }: Goal): void {
  if (target !== undefined && !(typeof target === 'number' && target > 0 && target <= 1)) {
    const meant =
      typeof target === 'number' && target > 1 && target <= 100 ? `Did you mean ${target}%?` : 'Give one such as 95%.';
    throw new InputError(`--target is ${shown(target)}, but must be a share above 0 and at most 1. ${meant}`);
  }
  if (serverCost !== undefined && !(typeof serverCost === 'number' && serverCost >= 0 && serverCost <= LIMITS.cost)) {
    throw new InputError(
      `--server-cost is ${shown(serverCost)}, but must be a number from 0 to 1e15: what a server costs for one slot.`,
    );
  }
}

export function checkGoalSuits(goal: Goal, model: Model): void {
  if (peakOf(model) === 0)
    throw new InputError('There is no server on duty, so there is nothing to plan. Give --servers 1 or more.');
  if (goal.target !== undefined && !floorOf(model).hasDueDates) {
    throw new InputError(
      '--target is the share to ship on time, so it needs a due date. Add --due-within, as in --target 95% --due-within 2.',
    );
  }
  if (setsStaffing(goal) && !model.teams.isEmpty()) {
    throw new InputError(
      "--target and --server-cost look for one number of servers, but this model has teams. Leave them out, or vary a team's servers with backorder sweep.",
    );
  }
}
