import type { Command } from 'commander';
import { isFields } from '../model/flaw.js';
import type { Model } from '../model/records.js';
import type { ReplayOptions } from '../orders/replay.js';
import { addReportFlags, deliver, inputsOf, type ReportFlags } from './deliver.js';
import { addExample, addModelFlags, addRulesFlag, changesOf, recordOf, type ModelFlags } from './flags.js';
import { addDatedTableFlags, addLogFlags } from './log-flags.js';
import { modelBeside } from './second-file.js';
import { numberFlag, shareFlag } from './values.js';

type Flags = Omit<ReplayOptions, 'model' | keyof ModelFlags> & ModelFlags & ReportFlags & { readonly model?: string };

export function define(command: Command): void {
  addRulesFlag(command.description('show what each rule would have cost on an order log'))
    .option(
      '--train <share>',
      'fit demand on this share of the slots, and replay the rest (default: 0.5)',
      shareFlag('--train', '0.5'),
    )
    .option('--seed <n>', 'fixes the choices of the rule random (default: 1)', numberFlag('--seed'));
  addModelFlags(command).option('--model <file>', 'your own model, in place of a fitted one');
  addLogFlags(command).option('--shipped <column>', 'the date on which the line was shipped');
  for (const add of [addReportFlags, addDatedTableFlags]) add(command);
  addExample(command, 'orders.csv --servers 6 --out results', 'orders.csv --model shop.yaml --visibility always');
  command.action(async (log: string, { format, out, trace, model: file, ...flags }: Flags) => {
    const { servers, visibility, set, ...options } = flags;
    // Refuses a field that is set twice.
    changesOf(flags);
    const model = file === undefined ? undefined : await modelBeside(log, file, flags);
    const source = model ? { ...recordedOptions(model), model } : { servers, visibility, set: changesOf({ set }) };
    const inputs = model ? inputsOf(model, 'replay', Boolean(options.rules)) : [];
    const { replay } = await import('../orders/replay.js');
    await deliver({ format, out, trace }, [log, ...inputs], (onProgress) =>
      replay(log, { ...source, ...options, timeline: out !== undefined, onProgress }),
    );
  });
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
