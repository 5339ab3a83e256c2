import { once } from 'node:events';
import type { Command } from 'commander';
import { StepSession } from '../../experiment/stepping/protocol.js';
import type { StartOptions } from '../../experiment/stepping/start-run.js';
import { grouped, printable } from '../../text/wording.js';
import { dieOnInterrupt } from '../exit.js';
import { addExample, addModelFlags, addTableFlags, modelFrom, type ModelFlags } from '../flags.js';
import { numberFlag } from '../values.js';

type Flags = ModelFlags & StartOptions & { readonly index?: boolean };

/** In characters. Room to name every buffer of the largest model file. */
const LONGEST_LINE = 64e6;

const PROTOCOL = `
The first line that it writes holds the model and the view of slot 1. Then each line that it reads gets one in reply:
  {"step": ["a", "b"]}       run a slot with servers at these buffers
  {"rank": ["b", "c", "a"]}  the same, with as many from the top as can have a server
  {"reset": {"seed": 7}}     start again; also horizon, warmup and replication
  {"observe": true}          the view again, and the cost so far
A bad line gets {"error": "…"}, and the run goes on.`;

export function define(command: Command): void {
  command
    .description('let another program choose, slot by slot: a JSON object a line on standard input and output')
    .argument('<model>', 'a model file, or a sheet of buffers')
    .option('--horizon <slots>', "the measured slots (default: the model's, or 10000)", numberFlag('--horizon', '100'))
    .option('--warmup <slots>', 'slots before those, which cost nothing (default: 0)', numberFlag('--warmup', '100'))
    .option('--seed <n>', "fixes the demand (default: the model's, or 1)", numberFlag('--seed'))
    .option('--replication <n>', "which of that seed's replications (default: 1)", numberFlag('--replication'))
    .option('--index', "add each buffer's Whittle index to the views");
  for (const add of [addModelFlags, addTableFlags]) add(command);
  command.addHelpText('after', PROTOCOL);
  addExample(command, 'shop.yaml --horizon 100 --seed 7');
  command.action(async (file: string, flags: Flags) => {
    dieOnInterrupt();
    const { horizon, warmup, seed, replication, index } = flags;
    const session = new StepSession(await modelFrom(file, flags), { horizon, warmup, seed, replication }, index);
    const tooLong = { error: `The line is longer than ${grouped(LONGEST_LINE)} characters. Send one request a line.` };
    send(session.opening());
    for await (const lines of linesOf(process.stdin.setEncoding('utf8'))) {
      for (const line of lines)
        if (!send(line === undefined ? tooLong : session.reply(line))) await once(process.stdout, 'drain');
    }
  });
}

function send(reply: object): boolean {
  const line = JSON.stringify(reply);
  return process.stdout.write(`${process.stdout.isTTY ? printable(line) : line}\n`);
}

/** The lines that each chunk completes, with undefined for one that is too long. Node's readline has no such limit. */
async function* linesOf(chunks: AsyncIterable<string>): AsyncGenerator<(string | undefined)[]> {
  let begun: string | undefined = '';
  const continued = (more: string): string | undefined =>
    begun === undefined || begun.length + more.length > LONGEST_LINE ? undefined : begun + more;
  // PowerShell begins with a byte order mark.
  const bare = (line: string | undefined): string | undefined => line?.replace(/^\ufeff/, '');
  for await (const chunk of chunks) {
    const lines: (string | undefined)[] = chunk.split('\n');
    lines[0] = continued(lines[0]!);
    begun = lines.pop();
    yield lines.map(bare);
  }
  if (begun !== '') yield [bare(begun)];
}
