// A plan, for people.
import type { Plan, PlanRow } from '../advice/plan/result.js';
import { timetableSentence } from '../advice/plan/timetable.js';
import { share, significant, Words } from '../advice/plan/words.js';
import { descriptionsOf, planTable } from '../report/plan/tables.js';
import type { Table } from '../report/tables.js';
import { titleOf } from '../rules/titles.js';
import { figure } from '../text/figures.js';
import { counted, listed, quote } from '../text/wording.js';
import { hanging, textTable, wrapped, type Column } from './text-table.js';

const MOST_NEXT = 8;

export function planOutput(plan: Plan): { table: Table; text: () => string[] } {
  return { table: planTable(plan), text: () => planText(plan) };
}

function planText(plan: Plan): string[] {
  const { replay, log, verdict, remarks, timetable, target } = plan;
  const words = new Words(log, replay.model);
  const heading = `${replay.model.name}: ${counted(replay.model.buffers.size, 'item')}, ordered from ${words.when(log.first)} to ${words.when(log.last)}`;
  const paragraphs = [
    wrapped(heading),
    verdict.flatMap(wrapped),
    tableText(plan, words),
    remarks.flatMap(wrapped),
    [nextSentence(plan, words), ...(timetable ? [timetableSentence(timetable, target)] : [])].flatMap(wrapped),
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
  const column = (
    title: string,
    value: (row: PlanRow) => number | null | undefined,
    show: (value: number) => string,
  ): Column<PlanRow> => ({
    title,
    cell: (row) => {
      const found = value(row) ?? null;
      return found === null ? null : show(found);
    },
    isOptional: true,
  });
  const rough = (value: number): string => figure(significant(value, 2));
  const yearly = (perSlot: number): string => rough(perSlot * words.slotsInSpan);
  const mark = (row: PlanRow): string => {
    if (row.recommended) return today.isBest ? 'best rule' : 'advice';
    return row === today.row ? 'today' : '';
  };
  return textTable<PlanRow>(
    [
      { title: '', cell: mark, isText: true },
      { title: 'people', cell: ({ servers }) => figure(servers) },
      { title: 'rule', cell: ({ rule }) => rule, isText: true },
      column(`${words.unit ?? 'cost'} ${words.span}`, (row) => row.cost_per_slot, yearly),
      column('with wages', (row) => row.cost_with_servers_per_slot, yearly),
      column(
        'on time',
        (row) => row.on_time_share,
        (value) => share(value, target),
      ),
      column('shipped', (row) => row.served_share, share),
      column(
        `wait, ${words.slot}s`,
        (row) => row.mean_wait,
        (value) => (value < 9.95 ? value.toFixed(1) : rough(value)),
      ),
      { title: 'in words', cell: ({ rule }) => titleOf(rule), isText: true, isOptional: true },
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
      const outcomes = checks.map(({ change, outcome }) => `${change}: ${outcome}.`);
      return [
        ...hanging('- ', `${statement.slice(0, -1)} (${flag}).`),
        ...(checks.length > 0 ? hanging('  ', outcomes.join(' ')) : []),
      ];
    });
}
