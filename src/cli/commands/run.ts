import type { Command } from 'commander';
import { run } from '../../experiment/compare.js';
import { addReportFlags, deliver, inputsOf, type ReportFlags } from '../deliver.js';
import {
  addExample,
  addModelFlags,
  addSimulationFlags,
  addTableFlags,
  modelFrom,
  simulationOptions,
} from '../flags.js';
import type { ModelFlags, SimulationFlags } from '../flags.js';

type Flags = ModelFlags & SimulationFlags & ReportFlags & { readonly rule?: string };

export function define(command: Command): void {
  command
    .description("simulate one rule, and show each buffer's cost")
    .argument('<model>', 'a model file, or a sheet of buffers')
    .option('--rule <rule>', "a rule as for compare, or a file of your own (default: the model's first, or whittle)");
  for (const add of [addModelFlags, addSimulationFlags, addReportFlags, addTableFlags]) add(command);
  addExample(command, 'shop.yaml --rule myopic --horizon 500 --out results --trace');
  command.action(async (file: string, flags: Flags) => {
    const model = await modelFrom(file, flags);
    await deliver(flags, inputsOf(model, 'run', Boolean(flags.rule)), (onProgress) =>
      run(model, { ...simulationOptions(flags), rule: flags.rule, timeline: flags.out !== undefined, onProgress }),
    );
  });
}
