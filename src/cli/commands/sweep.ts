import type { Command } from 'commander';
import type { Variations } from '../../experiment/grid.js';
import { sweep } from '../../experiment/sweep.js';
import { InputError } from '../../input/input-error.js';
import { quote } from '../../text/wording.js';
import { addReportFlags, deliver, inputsOf, type ReportFlags } from '../deliver.js';
import { addExample, addModelFlags, addRulesFlag, addSimulationFlags, addTableFlags } from '../flags.js';
import {
  changesOf,
  modelFrom,
  recordOf,
  repeated,
  simulationOptions,
  type ModelFlags,
  type SimulationFlags,
} from '../flags.js';
import { numberFlag, parseVariation } from '../values.js';

interface Flags extends ModelFlags, SimulationFlags, ReportFlags {
  readonly rules?: string[];
  readonly vary?: [string, unknown[]][];
  readonly serverCost?: number;
}

export function define(command: Command): void {
  command
    .description('compare rules over a grid of what-ifs, such as the number of servers')
    .argument('<model>', 'a model file, or a sheet of buffers')
    .option(
      '--vary <path=values>',
      'a field as for --set, or demand, with a list (10,20,unlimited) or a range (1..8, or 0.5..2:0.25); repeatable',
      repeated(parseVariation),
    )
    .option(
      '--server-cost <cost>',
      'the cost of a server per slot, to find the best number',
      numberFlag('--server-cost'),
    );
  for (const add of [addRulesFlag, addModelFlags, addSimulationFlags, addReportFlags, addTableFlags]) add(command);
  addExample(
    command,
    'shop.yaml --vary servers=1..8 --server-cost 40',
    "shop.yaml --vary demand=0.8..1.2:0.1 --vary 'defaults.capacity=10,unlimited'",
  );
  command.action(async (file: string, flags: Flags) => {
    const varied = variationsOf(flags);
    // A sheet has no servers of its own, so it starts from the first that are tried.
    const servers = /\.(ya?ml|json)$/i.test(file) ? undefined : (varied?.servers?.[0] as number | undefined);
    const model = await modelFrom(file, { servers, ...flags });
    const recorded = varied ? {} : (recordOf(model) as { vary?: Variations; serverCost?: number });
    const options = {
      vary: varied ?? recorded.vary ?? {},
      serverCost: flags.serverCost ?? recorded.serverCost,
      rules: flags.rules,
    };
    await deliver(flags, inputsOf(model, 'sweep', Boolean(flags.rules)), (onProgress) =>
      sweep(model, { ...simulationOptions(flags), ...options, onProgress }),
    );
  });
}

function variationsOf(flags: Flags): Variations | undefined {
  const taken = Object.keys(changesOf(flags));
  for (const [path] of flags.vary ?? []) {
    if (taken.includes(path))
      throw new InputError(`${quote(path)} is varied, but another flag sets or varies it too. Remove one.`);
    taken.push(path);
  }
  return flags.vary && Object.fromEntries(flags.vary);
}
