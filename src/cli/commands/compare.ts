import type { Command } from 'commander';
import { compare } from '../../experiment/compare.js';
import { addReportFlags, deliver, inputsOf, type ReportFlags } from '../deliver.js';
import {
  addExample,
  addModelFlags,
  addRulesFlag,
  addSimulationFlags,
  addTableFlags,
  modelFrom,
  simulationOptions,
} from '../flags.js';
import type { ModelFlags, SimulationFlags } from '../flags.js';

type Flags = ModelFlags & SimulationFlags & ReportFlags & { readonly rules?: string[] };

export function define(command: Command): void {
  command
    .description('compare dispatch rules on the same demand')
    .argument('<model>', 'a model file, or a sheet of buffers');
  for (const add of [addRulesFlag, addModelFlags, addSimulationFlags, addReportFlags, addTableFlags]) add(command);
  addExample(command, 'shop.yaml --rules whittle,round-robin --precision 0.1% --out results');
  command.action(async (file: string, flags: Flags) => {
    const model = await modelFrom(file, flags);
    await deliver(flags, inputsOf(model, 'compare', Boolean(flags.rules)), (onProgress) =>
      compare(model, {
        ...simulationOptions(flags),
        rules: flags.rules,
        timeline: flags.out !== undefined,
        onProgress,
      }),
    );
  });
}
