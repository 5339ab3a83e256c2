import { weekdayOf } from '../../model/weekdays.js';
import type { Rule } from '../rule.js';
import { following } from '../timetables/follow.js';
import { weekOf, weekOrReason } from '../timetables/week-plan.js';

export const weeklyRota: Rule = {
  summary: 'a fixed timetable by weekday',
  leavesFreely: true,
  objection(model) {
    const found = weekOrReason(model);
    return typeof found === 'string' ? found : undefined;
  },
  prepare({ model }) {
    const days = weekOf(model).map((visits) => visits.map(({ buffer }) => buffer).sort((a, b) => a - b));
    return following(days.map((_, slot) => days[(weekdayOf(model.start) + slot) % days.length]));
  },
};
