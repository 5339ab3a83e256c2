// With many buffers, working a priority out mostly waits for memory. A flat table gives the same value in one look.
import { AgeTable } from '../../bandit/age-table.js';
import type { Bandit } from '../../bandit/bandit.js';
import type { Priority } from '../../bandit/priority/ranked.js';
import type { Sight } from '../../bandit/priority/sight.js';
import { floorOf, periodOf } from '../../model/floor.js';

/** A longer cycle would seldom meet the same case twice. */
const LONGEST_PERIOD = 64;

interface Table {
  readonly period: number;
  readonly values: AgeTable;
}

/** Where no server is set up, and these units are known to wait. */
export function sightOfUnits(units: number, lastEmpty: ArrayLike<number> = []): Sight {
  return { lastEmpty, known: () => units, isSetUp: () => false, eachCohort() {} };
}

/**
 * The same priority, remembered where the place in the cycle and one count decide it: the content if that is visible,
 * and otherwise the age of a buffer in which no unit is known to wait.
 */
export function tabled({ model, visible, size }: Bandit, priority: Priority): Priority {
  const { hasCycles, hasLateCosts, hasPatience, hasStages } = floorOf(model);
  if (visible && (hasLateCosts || hasPatience)) return priority;
  const lastEmpty = new Int32Array(size);

  function tableOf(period: number, looksAhead: boolean): Table | undefined {
    if (period > LONGEST_PERIOD) return undefined;
    const values = new AgeTable(size, (buffer, key) => {
      const [count, slot] = [Math.floor(key / period), 1 + (key % period)];
      lastEmpty[buffer] = visible ? slot : slot - count;
      return priority(buffer, sightOfUnits(visible ? count : 0, lastEmpty), slot, looksAhead);
    });
    return { period, values };
  }

  const steady = tableOf(hasCycles && !visible ? periodOf(model) : 1, false);
  // What the next stage holds counts too.
  const ahead = hasStages ? undefined : tableOf(periodOf(model), true);
  return (buffer, sight, slot, looksAhead = true) => {
    const table = looksAhead ? ahead : steady;
    const known = sight.known(buffer);
    if (!table || (!visible && known > 0) || sight.isSetUp(buffer)) return priority(buffer, sight, slot, looksAhead);
    const count = visible ? known : slot - sight.lastEmpty[buffer];
    return table.values.get(buffer, count * table.period + ((slot - 1) % table.period));
  };
}
