import { traitsOf, type Model } from '../model/records.js';
import { WEEKDAYS } from '../model/weekdays.js';
import { weekOf } from '../rules/timetables/week-plan.js';

/** One server's task on one day. A day without visits has one row, with nulls after the weekday. */
export interface WeekRow {
  /** From 1, the week of slot 1. There is only one, unless seven days have no room for every buffer. */
  readonly week: number;
  /** From `Monday` to `Sunday`. */
  readonly weekday: string;
  /** Null in a model without teams. */
  readonly team: string | null;
  /** From 1, within the team and the day. */
  readonly server: number | null;
  readonly buffer: string | null;
  readonly description: string | null;
}

export const WEEK_COLUMNS = ['week', 'weekday', 'team', 'server', 'buffer', 'description'] as const;

/**
 * The timetable that the rule `weekly-rota` follows.
 * @throws InputError if the model can have none.
 */
export function weekTable(model: Model): WeekRow[] {
  const buffers = traitsOf(model);
  return weekOf(model).flatMap((visits, day): WeekRow[] => {
    const when = { week: 1 + Math.floor(day / 7), weekday: WEEKDAYS[day % 7] };
    if (visits.length === 0) return [{ ...when, team: null, server: null, buffer: null, description: null }];
    let server = 0;
    return visits.map(({ team, buffer }, at) => ({
      ...when,
      team: model.teams.get(team)?.name ?? null,
      server: (server = visits[at - 1]?.team === team ? server + 1 : 1),
      buffer: buffers[buffer].name,
      description: buffers[buffer].description || null,
    }));
  });
}
