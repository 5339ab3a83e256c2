// What the commands that simulate have in common: check where the report goes, run, write it, and print.
import { basename } from 'node:path';
import type { Command } from 'commander';
import type { Plan } from '../advice/plan/result.js';
import type { Comparison } from '../experiment/compare.js';
import type { Sweep } from '../experiment/sweep.js';
import { tellsOfOverload } from '../experiment/verdicts/load-notices.js';
import { InputError } from '../input/input-error.js';
import { version } from '../input/package.js';
import { listed, quote } from '../text/wording.js';
import { originOf } from '../model/origin.js';
import type { Model } from '../model/records.js';
import { tableOf } from '../report/tables.js';
import { exitOnInterrupt } from './exit.js';
import { addFormatFlag, recordOf, type FormatFlags } from './flags.js';
import { print, printNotice } from './print.js';
import { withProgress } from './progress.js';
import { buffersText, rulesText, sweepText } from './results-text.js';

export interface ReportFlags extends FormatFlags {
  readonly out?: string;
  readonly trace?: boolean;
}

export function addReportFlags(command: Command): Command {
  addFormatFlag(command).option('--out <folder>', 'write the CSV files, report.html and run.json there');
  return command.name() === 'sweep'
    ? command
    : command.option('--trace', 'with --out, also write every event to trace.csv');
}

/** Runs `simulate`, and writes and prints its result. `inputs` are the files that were read. */
export async function deliver(
  { format, out, trace }: ReportFlags,
  inputs: readonly string[],
  simulate: (onProgress?: (share: number) => void) => Promise<Comparison | Sweep | Plan>,
): Promise<void> {
  if (trace && out === undefined)
    throw new InputError('--trace writes trace.csv, so it needs a folder. Add --out, as in --out results.');
  const writer = out === undefined ? undefined : await import('../report/write-report.js');
  writer?.checkReportFolder(out!, inputs);
  const result = await withProgress(simulate);
  exitOnInterrupt();
  const written = await writer?.writeReport(result, out!, { trace });
  const names = written?.map((path) => basename(path));
  // It changes how every figure is to be read, so it comes before them.
  result.notices.filter(tellsOfOverload).forEach(printNotice);
  const notices = result.notices.filter((notice) => !tellsOfOverload(notice));
  await print(format, {
    ...(result.command === 'plan'
      ? (await import('./plan-text.js')).planOutput(result)
      : { table: tableOf(result, result.command === 'run' ? 'buffers' : 'summary'), text: () => textOf(result) }),
    notices: [...notices, ...(names ? [`Wrote ${listed(names)} in ${out}.`] : [])],
  });
}

function textOf(result: Comparison | Sweep): string[] {
  if (result.command === 'sweep') return sweepText(result);
  return result.command === 'run' ? buffersText(result) : rulesText(result);
}

/** The files behind a model. If it is a run.json that this command cannot repeat as it stands, says why. */
export function inputsOf(model: Model, command: string, hasRules: boolean): readonly string[] {
  const { command: recorded = command, ownRules, programVersion = version } = recordOf(model);
  if (recorded === 'replay' && command !== 'replay')
    printNotice(
      'This file records a replay. Its model now runs on random demand; to repeat the replay, give it to backorder replay as --model.',
    );
  else if (recorded === 'sweep' && command !== 'sweep')
    printNotice('This file records a sweep. To repeat that, use backorder sweep.');
  if (Array.isArray(ownRules) && !hasRules) {
    printNotice(
      `The recorded run also had your own ${listed(ownRules.map((name) => quote(String(name))))}. A model file never runs code: name the rule's file with --rules.`,
    );
  }
  if (programVersion !== version)
    printNotice(`This run was recorded by version ${quote(String(programVersion))}, and this is ${version}.`);
  return originOf(model).files;
}
