// The top of the page: all that a hurried reader will see.
import type { Plan, PlanRow } from '../../advice/plan/result.js';
import { exactShare, moreOrFewer, share, significant } from '../../advice/plan/words.js';
import { figure } from '../../text/figures.js';
import { isWarning } from '../../text/warning.js';
import { counted, grouped } from '../../text/wording.js';
import { html, type Content, type Markup } from '../markup.js';
import type { View } from './view.js';

export function adviceSection(view: View): Markup {
  const { verdict, remarks, notices, log } = view.plan;
  const [lead, ...rest] = verdict;
  const warnings = notices.filter(isWarning).length;
  return html`<section id="advice" aria-label="Advice">
    <p class="lead">${lead}</p>
    <p class="result">${rest.join(' ')}</p>
    ${log.replayed > 1 && html`<div class="tiles">${[staffTile(view), serviceTile(view), savingTile(view)]}</div>`}
    <ul>
      ${remarks.map((remark) => html`<li>${remark}</li>`)}
      ${warnings > 0 && html`<li>Before you act, read the <a href="#warnings">${warnings > 1 ? counted(warnings, 'warning') : 'warning'}</a> below.</li>`}
    </ul>
  </section>`;
}

function tile(title: string, value: string, note: string): Markup {
  return html`<p><span>${title}</span><b>${value}</b><span>${note}</span></p>`;
}

/** Where the advice is to keep to what is done now, the tiles are of that. */
function advisedRow({ today, recommended }: Plan): PlanRow {
  return today.isBest ? today.row : recommended;
}

function staffTile({ plan, words }: View): Markup {
  const { today, target, serverCost, replay } = plan;
  const { servers } = advisedRow(plan);
  const change = servers - today.row.servers;
  let note = change === 0 ? 'as today' : `${moreOrFewer(change)} than today`;
  if (today.source === 'guess') {
    const pace = `one item ${words.perSlot} each`;
    note = target === null && serverCost === null ? `a guess; ${pace}` : pace;
  }
  return tile(
    words.hasShifts(replay.model.servers.toArray()) ? 'People, busiest shift' : 'People',
    grouped(servers),
    note,
  );
}

function serviceTile({ plan, words }: View): Content {
  const [{ on_time_share: onTime, mean_wait: wait, wait_p90: most }, { target }] = [advisedRow(plan), plan];
  const tail = most === null ? 'nothing shipped' : `9 in 10 shipped within ${words.slots(Math.round(most))}`;
  if (onTime !== null)
    return tile('On time', share(onTime, target), target === null ? tail : `the target is ${exactShare(target)}`);
  return wait !== null && tile('Average wait', words.slots(significant(wait, 2)), tail);
}

function savingTile({ plan, words }: View): Markup {
  const { recommended, today, saving, serverCost, log } = plan;
  if (plan.isOverloaded && !today.isBest)
    return tile('Left unshipped', share(1 - (recommended.served_share ?? 1)), 'and the backlog grows');
  const unit = log.isMoney ? '' : `${words.unit} `;
  const amount = (value: number): string => (log.isMoney ? words.amount(value) : figure(value, 10));
  if (saving.mean === 0 || today.isBest) {
    const { cost_with_servers_per_slot: total, cost_per_slot: cost } = advisedRow(plan);
    const title = serverCost !== null ? 'Cost with wages' : log.isMoney ? 'Cost of waiting' : 'Waiting';
    return tile(title, amount(significant((total ?? cost) * words.slotsInSpan, 2)), unit + words.span);
  }
  const { mean, low, high } = words.yearlyDifference(saving);
  const isSure = low !== null && high !== null && (low > 0 || high < 0);
  const wages = serverCost === null && recommended.servers !== today.row.servers ? ', before wages' : '';
  const note = `${unit}${words.span}${wages}${isSure ? '' : '; may be chance'}`;
  return tile(mean > 0 ? 'Saving' : 'Extra cost', amount(Math.abs(mean)), note);
}
