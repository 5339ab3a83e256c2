import { byContent } from '../by-content.js';
import type { Rule } from '../rule.js';

export const firstCome: Rule = {
  summary: 'the unit that has waited longest',
  usesWaits: true,
  isDefault: () => true,
  prepare: () => ({
    ...byContent((buffer, _content, seen) => -seen.oldest(buffer)),
    basis: { content: true, wait: true },
  }),
};
