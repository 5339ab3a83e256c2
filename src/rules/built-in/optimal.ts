import { banditOf, type Bandit } from '../../bandit/bandit.js';
import { OutOfReach } from '../../exact/budget.js';
import type { StateSpace } from '../../exact/grids/grid.js';
import { checkOptimum, optimumOf } from '../../exact/optimum.js';
import { unmodelled } from '../../exact/scope.js';
import type { Setups } from '../../exact/setups.js';
import type { Track } from '../../exact/track.js';
import { mappingOf } from '../../bandit/mapping.js';
import { firstPassing } from '../../bandit/search.js';
import { InputError } from '../../input/input-error.js';
import { meanServers } from '../../model/records.js';
import type { Observation, PreparedRule, Rule } from '../rule.js';

/** The policy of least long-run cost. */
export const optimal: Rule = {
  summary: "the dynamic programme's choice, on small models",
  isOptimum: true,
  leavesFreely: true,
  objection(model) {
    const reason = unmodelled(model) ?? mappingOf(model).noExactCost;
    if (reason || meanServers(model) === 0) return reason;
    try {
      checkOptimum(banditOf(model));
    } catch (error) {
      if (error instanceof OutOfReach) return error.message;
      throw error;
    }
  },
  prepare: (bandit) =>
    policyOf(bandit).catch((error: unknown) => {
      if (!(error instanceof OutOfReach)) throw error;
      throw new InputError(`The rule optimal does not suit this model, because ${error.message}. Use whittle.`);
    }),
};

async function policyOf(bandit: Bandit): Promise<PreparedRule> {
  const { model, visible } = bandit;
  const optima = meanServers(model) > 0 ? await optimumOf(bandit) : [];
  const stocked = [...model.buffers.entries()].filter(([, { initialBacklog }]) => initialBacklog > 0).map(([at]) => at);
  return {
    start(seen) {
      // An age does not tell of a starting backlog, so those are cleared first.
      const hidden = visible ? [] : stocked.toReversed();
      return {
        choose(slot, servers, visits) {
          if (hidden.length > 0) {
            while (hidden.length > 0 && visits.count < servers) visits.add(hidden.pop()!);
            return;
          }
          for (const { buffers, grid, choices } of optima) {
            // The server is on its way through a change-over, or its first visit.
            if (grid.setups && visits.count > 0) return;
            let state = grid.setups ? setUpState(grid, grid.setups, seen) : 0;
            for (let axis = 0; axis < buffers.length; axis++) {
              const value = visible ? seen.content(buffers[axis]) : slot - seen.lastEmpty[buffers[axis]];
              state += grid.strides[axis] * levelOf(grid.tracks[axis], value);
            }
            const choice = choices[(slot - 1) % choices.length][state];
            for (let axis = 0; axis < buffers.length; axis++) if ((choice >> axis) & 1) visits.add(buffers[axis]);
          }
        },
      };
    },
  };
}

/** Where the states of a free server begin, for the buffer that it is set up at. */
function setUpState({ size, tracks }: StateSpace, setups: Setups, { floor }: Observation): number {
  return (size / setups.places.length) * setups.freeAt(tracks.findIndex((_, buffer) => floor!.isSetUp(buffer)));
}

/** The first level that reaches this age or content, or else the last. */
function levelOf({ levels }: Track, value: number): number {
  if (levels[value]?.value === value) return value;
  return Math.min(
    levels.length - 1,
    firstPassing(0, levels.length - 1, (level) => levels[level].value >= value),
  );
}
