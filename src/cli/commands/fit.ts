import { basename, dirname } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../input/input-error.js';
import { counted, grouped } from '../../text/wording.js';
import { LIMITS } from '../../model/limits.js';
import { originOf } from '../../model/origin.js';
import type { FitOptions, FitResult, FitRow } from '../../orders/fit.js';
import { checkDestination, writeFiles } from '../../report/write-files.js';
import { explanationText } from '../explanation.js';
import { addExample, addFormatFlag, addServerFlags, type FormatFlags } from '../flags.js';
import { addDatedTableFlags, addLogFlags } from '../log-flags.js';
import { print } from '../print.js';
import { figures } from '../results-text.js';
import { textTable, type Column } from '../text-table.js';

const COLUMNS: (keyof FitRow)[] = [
  'buffer',
  'units',
  'active_slots',
  'slots',
  'probability',
  'mean_batch',
  'holding_cost',
];
const MOST_ROWS = 30;

export function define(command: Command): void {
  command.description('turn an order log into a model');
  for (const add of [addLogFlags, addServerFlags, addFormatFlag]) add(command);
  command.option('--out <model>', 'write the model there, as commented YAML, or as JSON if it ends in .json');
  command.option('--explain', 'show the columns that were considered for each role, and the evidence');
  addExample(addDatedTableFlags(command), 'orders.csv --servers 6 --out shop.yaml');
  command.action(async (log: string, { format, out, ...options }: FitOptions & FormatFlags & { out?: string }) => {
    if (out !== undefined) checkModelPath(out, log);
    const { fit } = await import('../../orders/fit.js');
    const result = await fit(log, options);
    const notices = [...result.notices];
    if (out !== undefined) {
      await writeFiles(dirname(out), [{ name: basename(out), pieces: [modelFile(result, out)] }], { inputs: [log] });
      const guess =
        options.servers === undefined ? ' Its servers are a guess, of one for ten items: put in your own.' : '';
      notices.push(`Wrote ${out}.${guess}`);
    }
    const explanation = result.candidates ? explanationText(result.candidates) : [];
    // Data stays alone on standard output.
    if (format !== 'table' && result.candidates) process.stderr.write(`${explanation.join('\n')}\n`);
    const table = { columns: COLUMNS, rows: result.rows };
    await print(format, { table, text: () => [...explanation, ...text(result)], notices });
  });
}

function checkModelPath(file: string, log: string): void {
  checkDestination(dirname(file), [basename(file)], [log]);
  if (/\.(csv|tsv|txt|xlsx)$|[/\\]$/i.test(file)) {
    throw new InputError('--out writes a model file, such as shop.yaml. For the table, use --format csv.', { file });
  }
}

function modelFile(result: FitResult, file: string): string {
  const content = /\.json$/i.test(file)
    ? `${JSON.stringify(originOf(result.model).definition, null, 2)}\n`
    : result.toYaml();
  if (Buffer.byteLength(content) <= LIMITS.modelBytes) return content;
  throw new InputError(
    `The model would be larger than the ${LIMITS.modelBytes / 2 ** 20} MB that a model file may be. Split the log.`,
  );
}

function text({ rows: all, slot }: FitResult): string[] {
  const rows = all.length > 2 * MOST_ROWS ? all.toSorted((a, b) => b.units - a.units).slice(0, MOST_ROWS) : all;
  const columns: Column<FitRow>[] = [
    { title: 'buffer', cell: ({ buffer }) => buffer, isText: true },
    figures('units', rows, (row) => row.units),
    figures(`${slot}s with demand`, rows, (row) => row.active_slots),
    figures('probability', rows, (row) => row.probability, 3),
    figures('mean batch', rows, (row) => row.mean_batch, 3),
    figures('holding cost', rows, (row) => row.holding_cost, 5),
  ];
  const lines = textTable(columns, rows);
  if (rows.length < all.length) {
    lines.push(
      `These are the ${MOST_ROWS} with the most units, of ${grouped(all.length)}. --format csv lists them all.`,
    );
  }
  return [`${counted(all.length, 'item')} over ${counted(all[0].slots, slot)}`, '', ...lines];
}
