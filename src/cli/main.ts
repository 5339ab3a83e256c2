#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError } from '../input/input-error.js';
import { version } from '../input/package.js';
import { printable, quote } from '../text/wording.js';
import { EXIT, exitOnInterrupt } from './exit.js';

/** In the order of --help. Only the one that is asked for is loaded. */
const COMMANDS: Record<string, () => Promise<{ define: (command: Command) => void }>> = {
  init: () => import('./commands/init.js'),
  plan: () => import('./commands/plan.js'),
  compare: () => import('./commands/compare.js'),
  run: () => import('./commands/run.js'),
  sweep: () => import('./commands/sweep.js'),
  index: () => import('./commands/index-table.js'),
  solve: () => import('./commands/solve.js'),
  rota: () => import('./commands/rota.js'),
  fit: () => import('./commands/fit.js'),
  replay: () => import('./commands/replay.js'),
  next: () => import('./commands/next.js'),
  step: () => import('./commands/step.js'),
  worker: () => import('./commands/worker.js'),
};

async function main(): Promise<void> {
  const program = new Command('backorder')
    .description(
      'Which K of N order buffers should be cleared in each slot? Simulate dispatch rules, and compare their cost.',
    )
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(safe(text)) })
    .showHelpAfterError('Add --help for the flags and an example.')
    .addHelpText('after', '\nExample:\n  backorder init shop.yaml\n  backorder compare shop.yaml --out results');
  const asked = process.argv[2];
  for (const name of Object.hasOwn(COMMANDS, asked) ? [asked] : Object.keys(COMMANDS)) {
    const command = program.command(name);
    (await COMMANDS[name]()).define(command);
    if (name === asked) refuseFlagsAsValues(command, process.argv.slice(3));
  }
  await program.parseAsync();
}

/** Commander takes whatever follows a flag for its value, so `--out --trace` would make a folder of that name. */
function refuseFlagsAsValues({ options }: Command, args: readonly string[]): void {
  for (let at = 0; at < args.length && args[at] !== '--'; at++) {
    const option = options.find(({ long, short, required }) => required && [long, short].includes(args[at]));
    if (!option) continue;
    const value = args[++at] ?? '';
    if (!/^(--($|[a-z])|-[a-z]$)/i.test(value)) continue;
    throw new InputError(
      `${option.long} needs a value, but is followed by the flag ${quote(value)}. Give one, as in ${option.flags}. If that is the value, join the two with =.`,
    );
  }
}

/** An error may quote an argument, and a queue's address in the wrong place would bring its password along. */
function safe(text: string): string {
  const masked = text.replace(/(rediss?:\/+)\S*[@…]/gi, '$1***@');
  return masked.split('\n').map(printable).join('\n');
}

function fail(error: unknown): number {
  // Commander has already said what it had to say.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.success : EXIT.badInput;
  const message = error instanceof Error ? error.message : String(error);
  process.stderr.write(`${safe(message)}\n`);
  return error instanceof InputError ? EXIT.badInput : EXIT.failure;
}

exitOnInterrupt();
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as head has seen enough. Any files were written before the table.
  process.exit(error.code === 'EPIPE' ? EXIT.success : fail(new Error(`Cannot write the table: ${error.message}`)));
});
process.stderr.on('error', () => {});
process.on('uncaughtException', (error) => process.exit(fail(error)));
await main().catch((error: unknown) => (process.exitCode = fail(error)));
