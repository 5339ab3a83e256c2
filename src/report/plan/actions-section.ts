// What to do: the next list, how often each item gets a visit, and a timetable where one will serve.
import { explanationOf } from '../../advice/plan/methods.js';
import { timetableSentence } from '../../advice/plan/timetable.js';
import { share, significant } from '../../advice/plan/words.js';
import type { BufferRow } from '../../experiment/rows.js';
import { figure } from '../../text/figures.js';
import { counted, grouped } from '../../text/wording.js';
import { html, prose, section, type Content, type Markup } from '../markup.js';
import { table } from '../html/table.js';
import type { View } from './view.js';

/** A longer list shows this many, and folds the rest away. */
const SHOWN = 12;
/** The next list is there to be ticked off, so more of it stands open. */
const SHOWN_NEXT = 20;
/** Past this, only the CSV files have them. */
const MOST_LISTED = 300;

export function actionsSection(view: View): Markup {
  const { plan, words } = view;
  return section(
    'actions',
    plan.today.isBest ? 'If you want a rule all the same' : 'What to do',
    prose(
      `Each ${words.slot}, each person visits one item and ships the orders that wait for it.`,
      explanationOf(plan.recommended.rule),
    ),
    nextList(view),
    frequencies(view),
    timetable(view),
  );
}

/** The first few of a long list, and the rest in a fold. */
function folded<Row>(
  rows: readonly Row[],
  file: string,
  shown: number,
  show: (rows: readonly Row[]) => Markup,
): Content {
  if (rows.length <= 1.5 * shown) return show(rows);
  const rest = rows.slice(shown, MOST_LISTED);
  const title = rows.length > MOST_LISTED ? `The next ${grouped(rest.length)}` : `The other ${grouped(rest.length)}`;
  return html`${show(rows.slice(0, shown))}
    <details>
      <summary>${title} (${file} has all ${grouped(rows.length)})</summary>
      ${show(rest)}
    </details>`;
}

function nextList({ plan: { next }, words, item }: View): Markup {
  const list = (names: readonly string[]): Markup =>
    html`<ul class="checklist">
      ${names.map((name) => html`<li>${item(name)}</li>`)}
    </ul>`;
  return html`<div id="next">
    <h3>Clear next: ${words.when(next.slot, { withWeekday: true })}</h3>
    ${next.buffers.length > 0 ? folded(next.buffers, 'next.csv', SHOWN_NEXT, list) : prose('No item is worth a visit yet.')}
    <p class="aside">
      This carries on from the end of the log, as if the rule had been followed until then. After that,
      <code>backorder next</code> makes each list from the visits that you have made.
    </p>
  </div>`;
}

function frequencies({ plan, words, buffers, item }: View): Markup {
  const rows = buffers.toSorted((a, b) => b.visits_per_slot - a.visits_per_slot || b.units_demanded - a.units_demanded);
  const gap = ({ visits_per_slot: rate }: BufferRow): string => {
    const visits = Math.round(rate * plan.log.replayed);
    if (visits < 2) return visits === 0 ? 'never' : 'once';
    const slots = significant(Math.round(1 / rate), 2);
    return `every ${slots === 1 ? words.slot : words.slots(slots)}`;
  };
  const show = (some: readonly BufferRow[]): Markup =>
    table(some, { title: 'Item', cell: ({ buffer }) => item(buffer) }, [
      { title: 'Visited about', cell: gap },
      {
        title: 'Units a visit',
        cell: (row) =>
          row.visits_per_slot > 0
            ? figure(significant(row.units_cleared / (row.visits_per_slot * plan.log.replayed), 2))
            : null,
      },
      {
        title: 'Average wait',
        cell: ({ mean_wait: wait }) => (wait === null ? null : words.slots(significant(wait, 2))),
      },
      { title: 'On time', cell: ({ on_time_share: onTime }) => (onTime === null ? null : share(onTime)) },
    ]);
  return html`<div id="frequencies">
    <h3>How often each item gets a visit</h3>
    ${folded(rows, 'buffers.csv', SHOWN, show)}
  </div>`;
}

function timetable({ plan, item }: View): Content {
  if (!plan.timetable) return null;
  const { rows } = plan.timetable;
  const [weeks, visits] = [rows.at(-1)!.week, rows.filter(({ buffer }) => buffer !== null)];
  const days = new Map<string, string[]>();
  for (const { week, weekday, buffer } of visits) {
    const day = weeks > 1 ? `Week ${week}, ${weekday}` : weekday;
    days.set(day, [...(days.get(day) ?? []), buffer!]);
  }
  const list = html`<dl class="week">
    ${[...days].map(
      ([day, names]) =>
        html`<dt>${day}</dt>
          <dd>${names.map((name) => html`<span>${item(name)}</span>`)}</dd>`,
    )}
  </dl>`;
  const fold = html`<details>
    <summary>Its ${counted(visits.length, 'visit')}</summary>
    ${list}
  </details>`;
  return html`<div id="timetable">
    <h3>Or follow a weekly timetable</h3>
    ${prose(timetableSentence(plan.timetable, plan.target), 'It needs no computer, and is in timetable.csv.')}
    ${visits.length <= 1.5 * SHOWN_NEXT ? list : visits.length <= MOST_LISTED && fold}
  </div>`;
}
