import type { Command } from 'commander';
import type { Goal } from '../../advice/plan/goal.js';
import { addReportFlags, deliver, type ReportFlags } from '../deliver.js';
import { addExample } from '../flags.js';
import { addDatedTableFlags } from '../log-flags.js';
import { addReplayFlags, replayRequest, type ReplayFlags } from './replay.js';
import { numberFlag, shareFlag } from '../values.js';

export function define(command: Command): void {
  command
    .description('from an order log to advice: which rule to follow, and with how many people')
    .optionsGroup('The goal (default: the best rule with --servers, which is today’s staffing):')
    .option(
      '--target <share>',
      'find the fewest servers that ship this share on time, such as 95%; needs --due-within',
      shareFlag('--target', '95%'),
    )
    .option(
      '--server-cost <cost>',
      'find the least total, if a server costs this for a slot on duty',
      numberFlag('--server-cost', '120'),
    )
    .optionsGroup('The replays:');
  addReplayFlags(command)
    .optionsGroup('Slots and costs:')
    .option('--no-weekdays', 'fit no weekly cycle (default: one is fitted if the weekdays differ)');
  for (const add of [addReportFlags, addDatedTableFlags]) add(command);
  addExample(
    command,
    'orders.csv --out plan',
    'orders.csv --servers 4 --due-within 2 --target 95%',
    'orders.csv --shipped "Ship date" --server-cost 120',
  );
  command.action(async (log: string, all: ReplayFlags & ReportFlags & Goal) => {
    const { format, out, trace, target, serverCost, ...flags } = all;
    const { options, inputs } = await replayRequest(log, flags);
    const { plan } = await import('../../advice/plan/plan.js');
    await deliver({ format, out, trace }, inputs, (onProgress) =>
      plan(log, { ...options, target, serverCost, onProgress }),
    );
  });
}
