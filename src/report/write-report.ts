import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Plan } from '../advice/plan/result.js';
import type { Comparison } from '../experiment/compare.js';
import { rotaTable } from '../analysis/rota-table.js';
import { rowsIn } from '../experiment/lazy-rows.js';
import { sourceOf } from '../experiment/source.js';
import type { Sweep } from '../experiment/sweep.js';
import { traceOf } from '../experiment/trace.js';
import { traitsOfRule } from '../rules/table.js';
import { InputError } from '../input/input-error.js';
import { originOf } from '../model/origin.js';
import { csvPieces, toCsv } from './csv.js';
import { NEXT_COLUMNS, planTables, TIMETABLE_COLUMNS } from './plan/tables.js';
import { runRecord } from './run-record.js';
import { COLUMNS, columnsOf, tableOf } from './tables.js';
import { checkDestination, writeFiles, type OutputFile } from './write-files.js';

export interface ReportOptions {
  /** Also write trace.csv: every event of every measured slot. Not for a sweep. */
  readonly trace?: boolean;
  readonly signal?: AbortSignal;
}

/** What every report writes. */
const REPORT_FILES = ['summary.csv', 'buffers.csv', 'replications.csv', 'report.html', 'run.json'];

/** What only some do, by how each begins. One left by an earlier report is removed; a namesake of the user's is not. */
const OPTIONAL_FILES = {
  'timeline.csv': toCsv([], COLUMNS.timeline).trim(),
  'waits.csv': toCsv([], COLUMNS.waits).trim(),
  'teams.csv': toCsv([], COLUMNS.teams).trim(),
  'rota.csv': toCsv([], COLUMNS.rota).trim(),
  'next.csv': toCsv([], NEXT_COLUMNS).trim(),
  'timetable.csv': toCsv([], TIMETABLE_COLUMNS).trim(),
  'trace.csv': toCsv([], COLUMNS.trace).trim(),
};

const BYTE_ORDER_MARK = '\ufeff';

/** Refuses a folder that writeReport would refuse, so that a long run is not made in vain. */
export function checkReportFolder(folder: string, inputs: readonly string[]): void {
  checkDestination(folder, REPORT_FILES, inputs);
}

/**
 * Writes a result's CSV files, report.html and run.json into `folder`, all or none, and gives their paths.
 * @throws InputError if that would overwrite a file that the result was read from.
 */
export async function writeReport(
  given: Comparison | Sweep | Plan,
  folder: string,
  { trace, signal }: ReportOptions = {},
): Promise<string[]> {
  // A plan has a summary and a page of its own. Its other files are those of the replay with the servers it advises.
  const [result, plan] = given?.command === 'plan' ? [given.replay, given] : [given];
  const { study, files: otherInputs = [] } = sourceOf(result);
  const names = [...study.model.buffers.map(({ name }) => name), ...study.rules.map(({ name }) => name)];
  // Without the mark Excel garbles such names. With it some scripts stumble, so plain files go without.
  const mark = names.some((name) => /\P{ASCII}/u.test(name)) ? BYTE_ORDER_MARK : '';
  const csv = (name: string, pieces: OutputFile['pieces']): OutputFile => ({
    name: `${name}.csv`,
    pieces: prefixed(mark, pieces),
  });

  const tables = {
    ...Object.fromEntries(
      (['summary', 'buffers', 'replications'] as const).map((name) => [
        name,
        { columns: columnsOf(result, name), rows: rowsIn(result, name) },
      ]),
    ),
    ...(plan && planTables(plan)),
  };
  const files = Object.entries(tables).map(([name, table]) => csv(name, csvPieces(table)));
  if (result.teams.length > 0) files.push(csv('teams', csvPieces(tableOf(result, 'teams'))));
  if (result.command === 'sweep') {
    if (trace) throw new InputError('A sweep has no trace. Run one of its points with --set and --trace.');
  } else {
    if (result.timeline.length > 0)
      files.push(csv('timeline', csvPieces({ columns: COLUMNS.timeline, rows: result.timeline })));
    if (result.waits.length > 0) files.push(csv('waits', csvPieces({ columns: COLUMNS.waits, rows: result.waits })));
    if (study.rules.some(({ name }) => traitsOfRule(name).hasTimetable))
      files.push(csv('rota', csvPieces({ columns: COLUMNS.rota, rows: await rotaTable(result.model) })));
    if (trace) files.push(csv('trace', tracePieces(result)));
  }
  const page = plan
    ? (await import('./plan/page.js')).planPage(plan)
    : await (await import('./html/page.js')).reportPage(result);
  files.push({ name: 'report.html', pieces: [page] });
  files.push({ name: 'run.json', pieces: runRecord(result) });

  const inputs = [...originOf(study.model).files, ...study.rules.flatMap(({ file }) => file ?? []), ...otherInputs];
  const obsolete = Object.entries(OPTIONAL_FILES)
    .filter(([name, start]) => !files.some((file) => file.name === name) && startsWith(join(folder, name), start))
    .map(([name]) => name);
  await writeFiles(folder, files, { inputs, obsolete, signal });
  return files.map(({ name }) => join(folder, name));
}

async function* prefixed(prefix: string, pieces: OutputFile['pieces']): AsyncGenerator<string> {
  yield prefix;
  yield* pieces;
}

async function* tracePieces(comparison: Comparison): AsyncGenerator<string> {
  const columns = COLUMNS.trace;
  yield toCsv([], columns);
  for (const rule of sourceOf(comparison).study.rules.keys()) {
    for (let replication = 1; replication <= comparison.settings.replications; replication++) {
      for await (const rows of traceOf(comparison, rule, replication))
        yield* csvPieces({ columns, rows }, { header: false });
    }
  }
}

function startsWith(path: string, start: string): boolean {
  let file: number | undefined;
  try {
    if (!statSync(path).isFile()) return false;
    const head = Buffer.alloc(start.length + 3);
    readSync((file = openSync(path, 'r')), head);
    return head.toString().replace(BYTE_ORDER_MARK, '').startsWith(start);
  } catch {
    // What cannot be read cannot be known for ours.
    return false;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}
