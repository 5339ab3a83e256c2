import type { Rule } from '../rule.js';
import { following } from '../timetables/follow.js';
import { rotaOf } from '../timetables/rota-plan.js';

export const rota: Rule = {
  summary: "a fixed timetable with the relaxed optimum's visit frequencies",
  usesIndex: true,
  hasTimetable: true,
  prepare: async (bandit) => following(await rotaOf(bandit)),
};
