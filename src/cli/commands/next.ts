import type { Command } from 'commander';
import { next, type NextOptions, type NextVisits } from '../../advice/next/next.js';
import type { NextRow } from '../../advice/next/rows.js';
import { describeModel } from '../../experiment/verdicts/wording.js';
import { InputError } from '../../input/input-error.js';
import type { Model } from '../../model/records.js';
import { titleOf } from '../../rules/titles.js';
import { unitsOf } from '../../text/units.js';
import { counted, grouped, listed, printable, quote } from '../../text/wording.js';
import { addExample, addFormatFlag, addModelFlags, type FormatFlags, type ModelFlags } from '../flags.js';
import { addDatedTableFlags } from '../log-flags.js';
import { print } from '../print.js';
import { figures } from '../results-text.js';
import { modelBeside } from '../second-file.js';
import { textTable, wrapped, type Column } from '../text-table.js';
import { numberFlag } from '../values.js';

type Flags = ModelFlags & FormatFlags & NextOptions & { readonly state?: string; readonly visits?: string };

const COLUMNS: (keyof NextRow)[] = [
  'rank',
  'buffer',
  'index',
  'visit',
  'age',
  'content',
  'promise_due',
  'description',
  'team',
  'sets_up',
  'left_behind',
  'mean_demand',
];
/** Shown below those to visit. */
const MOST_WAITING = 30;
const MOST_NAMED = 20;

export function define(command: Command): void {
  command
    .description('rank the buffers as they stand, and say which to clear now')
    .argument('<model>', 'a model file, or a sheet of buffers')
    .optionsGroup('How things stand (give one):')
    .option(
      '--state <sheet>',
      'a row for each buffer: its last visit, as a date or the slots since, or its content where that is visible',
    )
    .option('--visits <log>', 'a line for each visit: its date, the buffer and the units found; needs --today')
    .optionsGroup('This slot:')
    .option('--rule <rule>', 'a rule, or a file such as ./my-rule.mjs (default: whittle)')
    .option('--today <date>', 'such as 2026-03-02')
    .option('--slot <length>', "hour, day, week, month, quarter or year, for dates (default: the model's, or day)")
    .option(
      '--shift <n>',
      'where this slot stands in the pattern of shifts (default: by --today, or else 1)',
      numberFlag('--shift', '1'),
    )
    .optionsGroup('Columns, by name or by number from 1 (default: found by their names and their cells):')
    .option('--item <column>', "the buffers' names")
    .option('--date <column>', 'in a log of visits, the date')
    .option('--quantity <column>', 'in a log of visits, the units found');
  for (const add of [addModelFlags, addFormatFlag, addDatedTableFlags]) add(command);
  addExample(command, 'shop.yaml --state today.csv', 'round.yaml --visits visits.csv --today 2026-03-02');
  command.action(async (file: string, flags: Flags) => {
    const { state, visits, rule, today, slot, shift, item, date, quantity, encoding, decimal, dateOrder, sheet } =
      flags;
    if (state !== undefined && visits !== undefined) throw new InputError('Give --state or --visits, and not both.');
    const table = state ?? visits;
    if (table === undefined)
      throw new InputError(
        'next needs to know how things stand. Give --state <sheet>, or --visits <log> with --today.',
      );
    const model = await modelBeside(table, file, flags);
    const options = { rule, today, slot, shift, item, date, quantity, encoding, decimal, dateOrder, sheet };
    const result = await next(model, state ?? { visits: table }, options);
    await print(flags.format, {
      table: { columns: COLUMNS, rows: result.rows },
      text: () => text(model, result, visits !== undefined),
      notices: result.notices,
    });
  });
}

function text(model: Model, result: NextVisits, hasLearnt: boolean): string[] {
  const { rows: all, rule } = result;
  const rows = all.slice(0, all.filter(({ visit }) => visit).length + MOST_WAITING);
  const isByIndex = rule === 'whittle' || rule === 'adaptive';
  const optional = (title: string, value: (row: NextRow) => number | null, digits?: number): Column<NextRow> => ({
    ...figures(title, rows, value, digits),
    isOptional: true,
  });
  const hasLeft = rows.some(({ left_behind }) => left_behind);
  const columns: (Column<NextRow> | false)[] = [
    figures('rank', rows, ({ rank }) => rank),
    { title: 'buffer', cell: ({ buffer }) => buffer, isText: true },
    { title: 'description', cell: ({ description }) => description, isText: true, isOptional: true },
    optional('age', ({ age }) => age),
    optional('content', ({ content }) => content),
    hasLeft && optional('left behind', ({ left_behind }) => left_behind),
    hasLearnt && optional(`units ${unitsOf(model).perSlot}`, ({ mean_demand }) => mean_demand, 3),
    isByIndex && figures('index', rows, ({ index }) => index),
    { title: 'visit', cell: actionOf, isText: true },
  ];
  const lines = textTable(
    columns.filter((column) => column !== false),
    rows,
  );
  if (rows.length < all.length) {
    lines.push(`These are the first ${grouped(rows.length)} of ${grouped(all.length)}. --format csv lists them all.`);
  }
  if (isByIndex && rows.some(({ index }) => index === Infinity))
    lines.push('An infinite index means that a full load waits. Those go by what a load saves.');
  const heading = describeModel(model) + (rule === 'whittle' ? '' : `; ${titleOf(rule)}`);
  return [...wrapped(heading), '', ...lines, '', ...verdictOf(result).flatMap(wrapped)];
}

function actionOf({ visit, promise_due, team, sets_up }: NextRow): string {
  return visit ? [team ?? 'yes', sets_up && 'set up first', promise_due && 'due'].filter(Boolean).join(', ') : '';
}

function verdictOf({ rows, servers }: NextVisits): string[] {
  const visits = rows.filter(({ visit }) => visit);
  const named = (some: readonly NextRow[]): string =>
    listed(
      some.map(({ buffer, description }) => quote(buffer) + (description ? ` (${printable(description)})` : '')),
      { most: MOST_NAMED },
    );
  const teams = [...new Set(visits.map(({ team }) => team))];
  const verdict = teams.map((team) => {
    const own = visits.filter((row) => row.team === team);
    const [ready, unready] = [own.filter(({ sets_up }) => !sets_up), own.filter(({ sets_up }) => sets_up)];
    const tasks = [
      ready.length > 0 && `Clear now: ${named(ready)}.`,
      unready.length > 0 && `Set up for: ${named(unready)}.`,
    ];
    return [team !== null && `Team ${quote(team)}.`, ...tasks].filter(Boolean).join(' ');
  });
  if (visits.length === 0) verdict.push('Clear nothing now.');
  if (visits.some(({ promise_due }) => promise_due))
    verdict.push('"Due" marks a visit that keeps a longest gap between visits (revisitWithin).');
  if (servers === 0) verdict.push('No server is on duty.');
  else if (visits.length < Math.min(servers, rows.length)) {
    verdict.push(`That leaves ${counted(servers - visits.length, 'server')} idle: no other visit is worth making.`);
  }
  return verdict;
}
