import type { Command } from 'commander';
import { figure } from '../../text/figures.js';
import { indexTable, type AgeIndexRow, type ContentIndexRow, type IndexTable } from '../../analysis/index-table.js';
import { worthSentence } from '../../experiment/verdicts/verdict.js';
import { describeModel } from '../../experiment/verdicts/wording.js';
import { counted } from '../../text/wording.js';
import type { Model } from '../../model/records.js';
import { indexTableOf } from '../../report/tables.js';
import {
  addExample,
  addFormatFlag,
  addModelFlags,
  addTableFlags,
  modelFrom,
  type FormatFlags,
  type ModelFlags,
} from '../flags.js';
import { print } from '../print.js';
import { figures } from '../results-text.js';
import { textTable, wrapped, type Column } from '../text-table.js';
import { numberFlag } from '../values.js';

type Row = AgeIndexRow | ContentIndexRow;

/** A longer table is cut short, after a whole buffer. */
const LONG_ROWS = 140;
const SHORT_ROWS = 40;

export function define(command: Command): void {
  command
    .description("show each buffer's Whittle index, and the lower bound")
    .argument('<model>', 'a model file, or a sheet of buffers')
    .option(
      '--ages <n>',
      'the last age to list, or the last content where contents are visible (default: 10)',
      numberFlag('--ages'),
    );
  for (const add of [addModelFlags, addFormatFlag, addTableFlags]) add(command);
  addExample(command, 'shop.yaml --ages 20 --format csv');
  command.action(async (file: string, flags: ModelFlags & FormatFlags & { ages?: number }) => {
    const model = await modelFrom(file, flags);
    const result = indexTable(model, { ages: flags.ages });
    await print(flags.format, {
      table: indexTableOf(result),
      text: () => text(model, result),
      notices: result.notices,
    });
  });
}

function text(model: Model, { by, bound, rows: all }: IndexTable): string[] {
  const cut = all.length > LONG_ROWS ? all.findIndex(({ buffer }) => buffer === all[SHORT_ROWS].buffer) : all.length;
  const rows: readonly Row[] =
    cut > 0 ? all.slice(0, cut) : (all as readonly Row[]).filter(({ buffer }) => buffer === all[0].buffer);
  const state = (row: Row): number => ('age' in row ? row.age : row.content);
  const firsts = rows.filter((row) => state(row) === 0);
  const name: Column<Row> = { title: 'buffer', cell: (row) => (state(row) === 0 ? row.buffer : ''), isText: true };
  const lines = textTable<Row>(
    [
      name,
      figures(by, rows, state),
      { ...figures('chance full', rows, (row) => ('age' in row ? row.full_probability : null)), isOptional: true },
      figures('cost if left', rows, (row) => row.idle_cost),
      figures('cost if visited', rows, (row) => row.visit_cost),
      figures('index', rows, (row) => row.index, 6),
      { title: '', cell: ({ pooled }) => (pooled ? 'pooled' : ''), isText: true },
    ],
    rows,
  );
  if (rows.length < all.length)
    lines.push(
      `These are the first ${firsts.length} of ${counted(model.buffers.size, 'buffer')}. --format csv lists them all.`,
    );
  if (rows.some(({ pooled }) => pooled))
    lines.push('Where the index would dip, neighbours are pooled and share one value.');
  if (bound) {
    const rates = figures('visits per slot at the bound', firsts, (row) => row.relaxed_visits_per_slot);
    const verdict = [
      `In the long run no rule can cost less than ${figure(bound.cost, 7)} a slot.`,
      worthSentence(bound),
    ];
    lines.push('', ...textTable([name, rates], firsts), '', ...verdict.flatMap(wrapped));
  }
  return [...wrapped(describeModel(model)), '', ...lines];
}
