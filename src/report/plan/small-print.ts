// What was assumed, the warnings, and the technical detail.
import type { Assumption, Plan, PlanRow } from '../../advice/plan/result.js';
import { capitalised, people, share, significant } from '../../advice/plan/words.js';
import { ACTUAL } from '../../experiment/actual.js';
import { sourceOf } from '../../experiment/source.js';
import { version } from '../../input/package.js';
import { titleOf } from '../../rules/titles.js';
import { figure } from '../../text/figures.js';
import { isWarning, warning } from '../../text/warning.js';
import { html, named, prose, section, type Content, type Markup } from '../markup.js';
import { table, type Column } from '../html/table.js';
import { withoutFolders } from '../without-folders.js';
import { rowsOfRule } from './tables.js';
import type { View } from './view.js';

export function assumptionsSection({ plan: { assumptions } }: View): Markup {
  const checks = assumptions.flatMap((assumption) => assumption.checks);
  const failed = checks.filter(({ holds }) => !holds).length;
  const outcome =
    failed === 0 ? `held in all ${checks.length} tries` : `changed in ${failed} of ${checks.length} tries`;
  const entry = ({ statement, flag, checks }: Assumption): Markup =>
    html`<li>
      <div>
        ${statement}
        ${checks.map(
          ({ change, holds, outcome }) =>
            html`<span class="${holds ? 'holds' : 'changes'}">${change}: ${outcome}</span>`,
        )}
      </div>
      <code>${flag}</code>
    </li>`;
  return section(
    'assumptions',
    'What was assumed',
    prose(
      'A log of orders cannot tell these. Beside each is the flag of “backorder plan” that changes it.',
      checks.length > 0 && `The plan was made again with each amount lower and higher, and the advice ${outcome}.`,
    ),
    html`<ul class="assumptions">
      ${assumptions.map(entry)}
    </ul>`,
  );
}

function noticeList(notices: readonly string[], { replay }: Plan): Markup {
  return html`<ul>
    ${notices.map((notice) => html`<li>${withoutFolders(notice, sourceOf(replay))}</li>`)}
  </ul>`;
}

export function warningsSection({ plan }: View): Content {
  const warnings = plan.notices.filter(isWarning).map((notice) => notice.slice(warning('').length));
  return warnings.length > 0 && section('warnings', 'Warnings', html`<aside>${noticeList(warnings, plan)}</aside>`);
}

export function detailSection({ plan, words }: View): Markup {
  const { summary, recommended, replay, log, target } = plan;
  const shareOf = (value: number | null): string | null => (value === null ? null : share(value, target));
  const yearly = (perSlot: number): string => figure(significant(perSlot * words.slotsInSpan, 2));
  const columns: Column<PlanRow>[] = [
    { title: capitalised(`${words.unit ?? 'cost'} ${words.span}`), cell: (row) => yearly(row.cost_per_slot) },
    {
      title: 'With wages',
      cell: ({ cost_with_servers_per_slot: total }) => (total === undefined ? null : yearly(total)),
    },
    { title: 'On time', cell: (row) => shareOf(row.on_time_share) },
    { title: 'Shipped', cell: (row) => shareOf(row.served_share) },
    {
      title: `Mean wait, ${words.slot}s`,
      cell: ({ mean_wait: wait }) => (wait === null ? null : figure(significant(wait, 2))),
    },
  ];
  const marked = (row: PlanRow, name: Content): Markup => html`${name} ${row.recommended && html`<mark>advice</mark>`}`;
  const ruleName = (row: PlanRow): Markup =>
    html`${marked(row, named(capitalised(titleOf(row.rule))))}<small>${named(row.rule)}</small>`;
  const rivals = summary.filter(({ servers, rule }) => servers === recommended.servers || rule === ACTUAL);
  const notes = [...new Set([...plan.notices, ...replay.notices])].filter((notice) => !isWarning(notice));
  return html`<section id="detail">
    <details>
      <summary>Technical detail</summary>
      <h3>Method</h3>
      ${prose(
        `The real orders of the last ${words.slots(log.replayed)} were replayed under each rule, from an empty backlog.`,
        'A person is a server, and an item is a buffer.',
        'A range is a 95% interval for the paired difference in cost, from blocks of the replay. It covers chance, and not a change in demand or a wrong assumption.',
        'A rule ties with the cheapest if zero lies inside it and the rule cost at most 10% more, or at most 1% where there is no interval. The simplest of the tied rules is recommended.',
        words.slotsInSpan > 1 &&
          `A yearly sum is the replay’s mean ${words.slot} times ${figure(words.slotsInSpan, 5)}.`,
        'summary.csv has every row in full.',
      )}
      <h3>Every rule, with ${people(recommended.servers)}</h3>
      <div id="rules">${table(rivals, { title: 'Rule', cell: ruleName }, columns)}</div>
      <h3>${capitalised(titleOf(recommended.rule))}, with each number that was tried</h3>
      <div id="levels">
        ${table(rowsOfRule(plan, recommended.rule), { title: 'Staff', cell: (row) => marked(row, people(row.servers)) }, columns)}
      </div>
      <h3>Notes on the log and the replay</h3>
      ${noticeList(notes, plan)}
      <p class="aside">Made by backorder-sim ${version}.</p>
    </details>
  </section>`;
}
