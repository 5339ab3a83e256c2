import { byContent } from '../by-content.js';
import type { Rule } from '../rule.js';

export const longestQueue: Rule = {
  summary: 'the most units waiting',
  isDefault: () => true,
  prepare: () => byContent((_buffer, content) => content),
};
