import { traitsOf } from '../model/records.js';
import { Scan } from '../ranking/scan.js';
import { RateEstimator } from './learning/rate-estimator.js';
import type { Rule } from './rule.js';

export const adaptive: Rule = {
  summary: 'the highest index, with demand estimated afresh from what has been seen',
  usesIndex: true,
  leavesFreely: true,
  isDefault: (_, { isReplay }) => isReplay,
  prepare: ({ model, visible, size }) => ({
    start(seen) {
      const buffers = traitsOf(model);
      const estimator = new RateEstimator(model, seen.past);
      const [lastVisits, leftBehind] = [new Float64Array(size).fill(1), new Float64Array(size)];
      // PROVISIONAL: the index of an unlimited buffer, whatever its other fields.
      const priority = (buffer: number, age: number): number => {
        const { holdingCost, visitCost } = buffers[buffer];
        const rate = estimator.rate(buffer);
        const content = visible ? seen.content(buffer) : leftBehind[buffer] + rate * age;
        return visible && content === 0 ? -Infinity : (holdingCost * content * (content / rate + 1)) / 2 - visitCost;
      };
      const scan = new Scan({ floor: 0, priority }, seen.lastEmpty);
      return {
        choose: (slot, servers, visits) => scan.choose(slot, servers, visits),
        noteVisit(buffer, slot, cleared, left) {
          estimator.observe(
            buffer,
            slot - 1,
            Math.max(0, cleared + left - leftBehind[buffer]),
            slot - lastVisits[buffer],
          );
          lastVisits[buffer] = slot;
          leftBehind[buffer] = left;
        },
      };
    },
  }),
};
