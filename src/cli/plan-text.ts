// A plan, for people.
import type { Plan, PlanRow } from '../advice/plan/result.js';
import { share, Words } from '../advice/plan/words.js';
import { descriptionsOf } from '../report/plan/tables.js';
import { figure } from '../text/figures.js';
import { counted, listed, quote } from '../text/wording.js';
import { figures } from './results-text.js';
import { textTable, wrapped, type Column } from './text-table.js';

const MOST_NEXT = 8;

export function planText(plan: Plan): string[] {
  const { replay, log, verdict, remarks } = plan;
  const words = new Words(log, replay.model);
  const heading = `${replay.model.name}: ${counted(replay.model.buffers.size, 'item')}, ordered from ${words.when(log.first)} to ${words.when(log.last)}`;
  const paragraphs = [
    wrapped(heading),
    verdict.flatMap(wrapped),
    tableText(plan, words),
    remarks.flatMap(wrapped),
    wrapped(nextSentence(plan, words)),
    ['Assumed:', ...assumptionLines(plan)],
  ];
  return paragraphs.filter(({ length }) => length > 0).flatMap((lines, at) => (at > 0 ? ['', ...lines] : lines));
}

/** Every rule with the recommended servers, that rule with one more and one fewer, and today. */
function tableText({ summary, recommended, today, target }: Plan, words: Words): string[] {
  const rows = summary.filter((row) => {
    const apart = Math.abs(row.servers - recommended.servers);
    return apart === 0 || (apart === 1 && row.rule === recommended.rule) || row === today.row;
  });
  const shares = (title: string, value: (row: PlanRow) => number | null): Column<PlanRow> => ({
    title,
    cell: (row) => (value(row) === null ? null : share(value(row)!, target)),
    isOptional: true,
  });
  const mark = (row: PlanRow): string => (row.recommended ? '<- advice' : row === today.row ? '<- today' : '');
  return textTable<PlanRow>(
    [
      { title: 'people', cell: ({ servers }) => figure(servers) },
      { title: 'rule', cell: ({ rule }) => rule, isText: true },
      figures(`${words.unit ?? 'cost'} ${words.perSlot}`, rows, (row) => row.cost_per_slot, 3),
      { ...figures('with wages', rows, (row) => row.cost_with_servers_per_slot ?? null, 3), isOptional: true },
      shares('on time', (row) => row.on_time_share),
      shares('shipped', (row) => row.served_share),
      { ...figures('mean wait', rows, (row) => row.mean_wait, 2), isOptional: true },
      { title: '', cell: mark, isText: true },
    ],
    rows,
  );
}

function nextSentence(plan: Plan, words: Words): string {
  const { slot, buffers } = plan.next;
  const descriptions = descriptionsOf(plan);
  const names = buffers.map((name) => quote(name) + (descriptions.get(name) ? ` (${descriptions.get(name)})` : ''));
  return `Clear next, for ${words.when(slot, { withWeekday: true })}: ${listed(names, { most: MOST_NEXT }) || 'nothing'}.`;
}

/** The cost of waiting, today's staffing, and whatever else the advice turns on. The page has them all. */
function assumptionLines({ assumptions }: Plan): string[] {
  return assumptions
    .filter(({ checks, flag }, at) => at === 0 || flag === '--servers' || checks.some(({ holds }) => !holds))
    .flatMap(({ statement, flag, checks }) => {
      const changes = checks.filter(({ holds }) => !holds).map(({ change, outcome }) => `${change}: ${outcome}.`);
      return wrapped([`- ${statement.slice(0, -1)} (${flag}).`, ...changes].join(' '));
    });
}
