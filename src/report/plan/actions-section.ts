// What to do: the next list, how often each item gets a visit, and a timetable where one will serve.
import { capitalised, share, significant } from '../../advice/plan/words.js';
import type { BufferRow } from '../../experiment/rows.js';
import type { RuleName } from '../../model/rule-names.js';
import { WEEKDAYS } from '../../model/weekdays.js';
import { titleOf } from '../../rules/titles.js';
import { figure } from '../../text/figures.js';
import { counted, grouped } from '../../text/wording.js';
import { html, prose, section, type Content, type Markup } from '../html/markup.js';
import { table } from '../html/table.js';
import type { View } from './view.js';

/** A longer list shows this many, and folds the rest away. */
const SHOWN = 12;
const SHORT_LIST = 18;
/** Past this, only the CSV files have them. */
const MOST_LISTED = 300;

/** What each rule does, to follow its title. */
const METHODS = new Map<RuleName, string>([
  ['round-robin', 'means going down the list of items, and starting again at the top.'],
  ['whittle', 'comes back sooner to items that sell fast or cost much, and in the end gets round to the rest.'],
  [
    'adaptive',
    'comes back sooner to items that sell fast or cost much. It learns how fast each sells from what its visits find, so it keeps up when demand changes.',
  ],
  ['myopic', 'goes wherever the costliest backlog is likely to be right now. Slow items can wait long.'],
  ['gain', 'goes where a visit saves most, counting what it saves later as well as now.'],
  ['oldest-first', 'means going to the items that have gone longest without a visit.'],
  ['costliest', 'means going to the items whose waiting units cost most.'],
  ['longest-queue', 'means going to the items with the most units waiting.'],
  ['first-come', 'means going to the items with the oldest orders.'],
  ['earliest-due', 'means going to the items whose orders are nearest their due date, or furthest past it.'],
  ['max-weight', 'goes where much is waiting, it is costly, and a visit can ship a full load.'],
]);

export function actionsSection(view: View): Markup {
  const { plan, words } = view;
  const { rule } = plan.recommended;
  const method = METHODS.get(rule as RuleName);
  return section(
    'actions',
    'What to do',
    prose(
      `Each ${words.slot}, each person visits one item and ships the orders that wait for it.`,
      method && `${capitalised(titleOf(rule))} ${method}`,
    ),
    nextList(view),
    frequencies(view),
    timetable(view),
  );
}

/** The first few of a long list, and the rest in a fold. */
function folded<Row>(rows: readonly Row[], file: string, show: (rows: readonly Row[]) => Markup): Content {
  if (rows.length <= SHORT_LIST) return show(rows);
  const rest = rows.slice(SHOWN, MOST_LISTED);
  const title = rows.length > MOST_LISTED ? `The next ${grouped(rest.length)}` : `The other ${grouped(rest.length)}`;
  return html`${show(rows.slice(0, SHOWN))}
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
    ${next.buffers.length > 0 ? folded(next.buffers, 'next.csv', list) : prose('No item is worth a visit yet.')}
    <p class="aside">This carries on from the end of the log, as if the rule had been followed until then.</p>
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
    ${folded(rows, 'buffers.csv', show)}
  </div>`;
}

function timetable({ plan, item }: View): Content {
  if (!plan.timetable) return null;
  const { days, excess, onTimeShare } = plan.timetable;
  const cost = excess < 0.005 ? 'no more than the advice' : `${share(excess)} more than the advice`;
  const onTime = onTimeShare === null ? '' : `, and shipped ${share(onTimeShare, plan.target)} on time`;
  const visits = days.reduce((sum, { length }) => sum + length, 0);
  const week = html`<dl class="week">
    ${days.map(
      (names, day) =>
        names.length > 0 &&
        html`<dt>${WEEKDAYS[day]}</dt>
          <dd>${names.map((name) => html`<span>${item(name)}</span>`)}</dd>`,
    )}
  </dl>`;
  const fold = html`<details>
    <summary>The week’s ${counted(visits, 'visit')}</summary>
    ${week}
  </details>`;
  return html`<div id="timetable">
    <h3>Or follow a weekly timetable</h3>
    ${prose(`The same week over and over needs no computer. On the same orders it cost ${cost}${onTime}. It is in timetable.csv.`)}
    ${visits <= 2 * SHORT_LIST ? week : visits <= MOST_LISTED && fold}
  </div>`;
}
