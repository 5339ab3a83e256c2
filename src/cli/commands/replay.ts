import type { Command } from 'commander';
import { isFields } from '../../model/flaw.js';
import type { Model } from '../../model/records.js';
import type { ReplayOptions } from '../../orders/replay.js';
import { addReportFlags, deliver, inputsOf, type ReportFlags } from '../deliver.js';
import { addExample, addModelFlags, addRulesFlag, changesOf, recordOf, type ModelFlags } from '../flags.js';
import { addDatedTableFlags, addLogFlags } from '../log-flags.js';
import { modelBeside } from '../second-file.js';
import { numberFlag, shareFlag } from '../values.js';

export type ReplayFlags = Omit<ReplayOptions, 'model' | keyof ModelFlags> & ModelFlags & { readonly model?: string };

export function define(command: Command): void {
  addReplayFlags(command.description('show what each rule would have cost on an order log'));
  for (const add of [addReportFlags, addDatedTableFlags]) add(command);
  addExample(command, 'orders.csv --servers 6 --out results', 'orders.csv --model shop.yaml --visibility always');
  command.action(async (log: string, { format, out, trace, ...flags }: ReplayFlags & ReportFlags) => {
    const { options, inputs } = await replayRequest(log, flags);
    const { replay } = await import('../../orders/replay.js');
    await deliver({ format, out, trace }, inputs, (onProgress) =>
      replay(log, { ...options, timeline: out !== undefined, onProgress }),
    );
  });
}

/** The log's argument, and the flags for its rules, model and columns. */
export function addReplayFlags(command: Command): Command {
  addRulesFlag(command)
    .option(
      '--train <share>',
      'fit demand on this share of the slots, and replay the rest (default: 0.5)',
      shareFlag('--train', '0.5'),
    )
    .option('--seed <n>', 'fixes the choices of the rule random (default: 1)', numberFlag('--seed'));
  addModelFlags(command).option('--model <file>', 'your own model, in place of a fitted one');
  return addLogFlags(command).option('--shipped <column>', 'the date on which the line was shipped');
}

/** The library's options for those flags, and the files that they read. */
export async function replayRequest(
  log: string,
  { model: file, ...flags }: ReplayFlags,
): Promise<{ options: ReplayOptions; inputs: string[] }> {
  const { servers, visibility, set, ...options } = flags;
  // Refuses a field that is set twice.
  changesOf(flags);
  const model = file === undefined ? undefined : await modelBeside(log, file, flags);
  const source = model ? { ...recordedOptions(model), model } : { servers, visibility, set: changesOf({ set }) };
  const inputs = model ? inputsOf(model, 'replay', Boolean(options.rules)) : [];
  return { options: { ...source, ...options }, inputs: [log, ...inputs] };
}

/** How the log was read and split, if the model is a replay's run.json. */
function recordedOptions(model: Model): ReplayOptions {
  const { command, train, reading } = recordOf(model);
  if (command !== 'replay' || !isFields(reading)) return {};
  const texts = Object.entries(reading).map(
    ([name, value]) => [name, Array.isArray(value) ? value.map(String) : String(value)] as const,
  );
  return { ...Object.fromEntries(texts), train: train as number };
}
