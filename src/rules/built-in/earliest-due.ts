import { floorOf } from '../../model/floor.js';
import { LIMITS } from '../../model/limits.js';
import { traitsOf } from '../../model/records.js';
import { byContent } from '../by-content.js';
import type { Rule } from '../rule.js';

/** Later than any due date, so that buffers with none come last, in the order of their waits. */
const NO_DUE_DATE = 4 * LIMITS.slots;

export const earliestDue: Rule = {
  summary: 'the oldest unit that is nearest to its due date, or furthest past it',
  usesWaits: true,
  isDefault: (model) => floorOf(model).hasDueDates,
  prepare({ model }) {
    const dueWithin = Float64Array.from(traitsOf(model), (buffer) => Math.min(buffer.dueWithin, NO_DUE_DATE));
    return {
      ...byContent(
        (buffer, _content, seen) => -(seen.floor?.firstArrival(buffer) ?? seen.oldest(buffer)) - dueWithin[buffer],
      ),
      // With due dates the length of each wait counts, and not only their order.
      basis: floorOf(model).hasDueDates ? undefined : { content: true, wait: true },
    };
  },
};
