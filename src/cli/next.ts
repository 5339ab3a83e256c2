import type { Command } from 'commander';
import { next, type NextRow, type NextVisits } from '../advice/next.js';
import { describeModel } from '../experiment/verdicts/wording.js';
import { counted, grouped, listed, quote } from '../text/wording.js';
import type { Model } from '../model/records.js';
import { addExample, addFormatFlag, addModelFlags, addTableFlags } from './flags.js';
import type { FormatFlags, ModelFlags } from './flags.js';
import { print } from './print.js';
import { figures } from './results-text.js';
import { modelBeside } from './second-file.js';
import { textTable, wrapped, type Column } from './text-table.js';
import { numberFlag } from './values.js';

type Flags = ModelFlags & FormatFlags & { readonly state: string; readonly shift?: number };

const COLUMNS: (keyof NextRow)[] = ['rank', 'buffer', 'index', 'visit', 'age', 'content', 'promise_due'];
/** Shown below those to visit. */
const MOST_WAITING = 30;

export function define(command: Command): void {
  command
    .description('rank the buffers as they stand, and say which to clear now')
    .argument('<model>', 'a model file, or a sheet of buffers')
    .requiredOption(
      '--state <sheet>',
      'a row for each buffer: slots since last visit and found full, or content where that is visible',
    )
    .option('--shift <n>', 'where this slot stands in the pattern of shifts (default: 1)', numberFlag('--shift', '1'));
  for (const add of [addModelFlags, addFormatFlag, addTableFlags]) add(command);
  addExample(command, 'shop.yaml --state today.csv');
  command.action(async (file: string, flags: Flags) => {
    const { state, shift, encoding, decimal, sheet } = flags;
    const model = await modelBeside(state, file, flags);
    const result = await next(model, state, { shift, encoding, decimal, sheet });
    await print(flags.format, {
      table: { columns: COLUMNS, rows: result.rows },
      text: () => text(model, result),
      notices: result.notices,
    });
  });
}

function text(model: Model, { rows: all, servers }: NextVisits): string[] {
  const visits = all.filter(({ visit }) => visit).map(({ buffer }) => quote(buffer));
  const rows = all.slice(0, visits.length + MOST_WAITING);
  const action = ({ visit, promise_due }: NextRow): string => (promise_due ? 'yes, promised' : visit ? 'yes' : '');
  const columns: Column<NextRow>[] = [
    figures('rank', rows, ({ rank }) => rank),
    { title: 'buffer', cell: ({ buffer }) => buffer, isText: true },
    { ...figures('age', rows, ({ age }) => age), isOptional: true },
    { ...figures('content', rows, ({ content }) => content), isOptional: true },
    figures('index', rows, ({ index }) => index),
    { title: 'visit', cell: action, isText: true },
  ];
  const lines = textTable(columns, rows);
  if (rows.length < all.length) {
    lines.push(`These are the first ${grouped(rows.length)} of ${grouped(all.length)}. --format csv lists them all.`);
  }
  const verdict = [visits.length > 0 ? `Clear now: ${listed(visits, { most: 20 })}.` : 'Clear nothing now.'];
  if (servers === 0) verdict.push('No server is on duty.');
  else if (visits.length < Math.min(servers, all.length)) {
    verdict.push(`That leaves ${counted(servers - visits.length, 'server')} idle: no other visit is worth making.`);
  }
  return [...wrapped(describeModel(model)), '', ...lines, '', ...verdict.flatMap(wrapped)];
}
