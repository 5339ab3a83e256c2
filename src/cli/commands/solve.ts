import type { Command } from 'commander';
import { solve, type LongRunRow, type Solution, type TotalRow } from '../../analysis/solve.js';
import { describeModel } from '../../experiment/verdicts/wording.js';
import { grouped } from '../../text/wording.js';
import type { Model } from '../../model/records.js';
import { addExample, addFormatFlag, addModelFlags, addRulesFlag, addTableFlags, modelFrom } from '../flags.js';
import type { FormatFlags, ModelFlags } from '../flags.js';
import { print } from '../print.js';
import { figures } from '../results-text.js';
import { textTable, wrapped } from '../text-table.js';
import { numberFlag } from '../values.js';

type Flags = ModelFlags & FormatFlags & { readonly rules?: string[]; readonly horizon?: number };
type Row = LongRunRow | TotalRow;

export function define(command: Command): void {
  command
    .description('find the exact cost of the optimum and of each rule, on a small model')
    .argument('<model>', 'a model file, or a sheet of buffers');
  addRulesFlag(command, 'the rules').option(
    '--horizon <slots>',
    'give the expected total of so many slots from the start, not the long-run cost',
    numberFlag('--horizon'),
  );
  for (const add of [addModelFlags, addFormatFlag, addTableFlags]) add(command);
  addExample(command, 'shop.yaml --rules whittle,rota', 'shop.yaml --horizon 30');
  command.action(async (file: string, flags: Flags) => {
    const model = await modelFrom(file, flags);
    const solution = await solve(model, { rules: flags.rules, horizon: flags.horizon });
    await print(flags.format, {
      table: { columns: ['policy', solution.horizon === null ? 'cost_per_slot' : 'total_cost'], rows: solution.rows },
      text: () => text(model, solution),
      notices: solution.notices,
    });
  });
}

function text(model: Model, { horizon, rows, verdict }: Solution): string[] {
  const cost = (row: Row): number | null => ('total_cost' in row ? row.total_cost : row.cost_per_slot);
  return [
    ...wrapped(describeModel(model)),
    horizon === null ? 'Exact costs in the long run' : `Exact expected totals of slots 1 to ${grouped(horizon)}`,
    '',
    ...textTable<Row>(
      [
        { title: 'policy', cell: ({ policy }) => policy, isText: true },
        figures<Row>(horizon === null ? 'cost per slot' : 'total cost', rows, cost, 7),
      ],
      rows,
    ),
    ...(verdict.length > 0 ? ['', ...verdict.flatMap(wrapped)] : []),
  ];
}
