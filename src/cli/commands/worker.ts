import type { Command } from 'commander';
import { runWorker } from '../../execution/machines.js';
import { printable } from '../../text/wording.js';
import { addExample } from '../flags.js';
import { numberFlag } from '../values.js';

export function define(command: Command): void {
  command
    .description('run the jobs of studies that were started with --queue, until Ctrl-C')
    .requiredOption('--queue <url>', 'the redis:// address that the studies are given')
    .option('--threads <n>', 'the most jobs at once (default: all cores)', numberFlag('--threads', '4'));
  addExample(command, '--queue redis://queue.example:6379 --threads 8');
  command.action((flags: { queue: string; threads?: number }) =>
    runWorker({ ...flags, onNotice: (message) => process.stderr.write(`${printable(message)}\n`) }),
  );
}
