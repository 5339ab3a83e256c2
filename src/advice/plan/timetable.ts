// A weekly timetable, which needs no program to follow, and whether it is good enough to offer.
import { weekTable } from '../../analysis/week-table.js';
import type { Model } from '../../model/records.js';
import { weekOrReason } from '../../rules/timetables/week-plan.js';
import { servesAsWell } from './choice.js';
import { meets } from './decide.js';
import type { Findings } from './findings.js';
import type { Timetable } from './result.js';
import { share } from './words.js';
import type { Workbench } from './workbench.js';

/** A timetable is offered if it costs at most this share more than the advice. */
const LITTLE_MORE = 0.1;

/** Tries one on the same orders as the advice. `model` has the advised servers. Gives it, or a note of why not. */
export async function timetableOrNote(findings: Findings, bench: Workbench, model: Model): Promise<Timetable | string> {
  const { chosen, aim, log } = findings;
  const because = (reason: string): string => `No weekly timetable is offered, because ${reason}.`;
  if (log.slot !== 'day') return because('a slot is not a day');
  if (log.replayed < 7) return because('the log is too short to try one');
  if (chosen.isOverloaded) return because('it could not keep up');
  const week = weekOrReason(model);
  if (typeof week === 'string') return because(week);

  const [row] = (await bench.replay(model, ['weekly-rota'])).summary;
  const extra = row.cost_per_slot - chosen.row.cost_per_slot;
  const excess = extra === 0 ? 0 : extra / chosen.row.cost_per_slot;
  if (aim !== undefined && !meets({ row }, aim))
    return because(`it shipped ${share(row.on_time_share ?? 0, aim)} on time, which is short of the target`);
  if (excess > LITTLE_MORE) return because(`it cost ${excess < 1 ? share(excess) : 'far'} more than the advice`);
  if (!servesAsWell(row, chosen.row))
    return because(`it left ${share(1 - (row.served_share ?? 1))} of the units unshipped`);
  return { rows: weekTable(model), excess, onTimeShare: row.on_time_share };
}

/** `A timetable that repeats every week cost 3% more than the advice on the same orders.` */
export function timetableSentence({ rows, excess, onTimeShare }: Timetable, target: number | null): string {
  const { week: weeks } = rows.at(-1)!;
  const cost = excess < 0.005 ? 'no more' : `${share(excess)} more`;
  const onTime = onTimeShare === null ? '' : `, and shipped ${share(onTimeShare, target)} on time`;
  return `A timetable that repeats every ${weeks > 1 ? `${weeks} weeks` : 'week'} cost ${cost} than the advice on the same orders${onTime}.`;
}
