import type { Command } from 'commander';
import { weeklyRota, type WeeklyRota } from '../../advice/weekly-rota.js';
import { WEEK_COLUMNS, type WeekRow } from '../../analysis/week-table.js';
import { describeModel } from '../../experiment/verdicts/wording.js';
import type { Model } from '../../model/records.js';
import { addExample, addFormatFlag, addModelFlags, addSimulationFlags, addTableFlags } from '../flags.js';
import { modelFrom, simulationOptions, type FormatFlags, type ModelFlags, type SimulationFlags } from '../flags.js';
import { print } from '../print.js';
import { withProgress } from '../progress.js';
import { textTable, wrapped, type Column } from '../text-table.js';

type Flags = ModelFlags & SimulationFlags & FormatFlags;

export function define(command: Command): void {
  command
    .description('draw up a timetable by weekday, and say what it costs over a rota of any length')
    .argument('<model>', 'a model file, or a sheet of buffers');
  for (const add of [addModelFlags, addSimulationFlags, addFormatFlag, addTableFlags]) add(command);
  addExample(command, 'shop.yaml --servers mon-fri:3,sat:1', 'shop.yaml --format csv > week.csv');
  command.action(async (file: string, flags: Flags) => {
    const model = await modelFrom(file, flags);
    const week = await withProgress((onProgress) => weeklyRota(model, { ...simulationOptions(flags), onProgress }));
    await print(flags.format, {
      table: { columns: WEEK_COLUMNS, rows: week.rows },
      text: () => text(model, week),
      notices: flags.format === 'table' ? week.notices : [week.verdict.join(' '), ...week.notices],
    });
  });
}

function text(model: Model, { rows, verdict }: WeeklyRota): string[] {
  const hasWeeks = rows.at(-1)!.week > 1;
  // A day is named once, so that the days stand out.
  const firsts = new Set(rows.filter(({ weekday }, at) => weekday !== rows[at - 1]?.weekday));
  const dayOf = ({ week, weekday }: WeekRow): string => (hasWeeks ? `${weekday}, week ${week}` : weekday);
  const ifAny = (title: 'team' | 'description'): Column<WeekRow>[] =>
    rows.some((row) => row[title] !== null) ? [{ title, cell: (row: WeekRow) => row[title] ?? '', isText: true }] : [];
  return [
    ...wrapped(describeModel(model)),
    '',
    ...textTable<WeekRow>(
      [
        { title: 'day', cell: (row) => (firsts.has(row) ? dayOf(row) : ''), isText: true },
        ...ifAny('team'),
        { title: 'visit', cell: ({ buffer }) => buffer, isText: true },
        ...ifAny('description'),
      ],
      rows,
    ),
    '',
    ...verdict.flatMap(wrapped),
  ];
}
