// The flags that several commands share.
import { statSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Option, type Command } from 'commander';
import type { SimulationOptions } from '../execution/options.js';
import { InputError } from '../input/input-error.js';
import type { TableOptions } from '../input/table.js';
import { listed, quote } from '../text/wording.js';
import { loadModel } from '../model/load.js';
import { originOf } from '../model/origin.js';
import type { Model } from '../model/records.js';
import { RULE_NAMES } from '../model/rule-names.js';
import { dieOnInterrupt, exitOnInterrupt } from './exit.js';
import { printNotice, type Format } from './print.js';
import { numberFlag, parseChange, parseServers, shareFlag } from './values.js';

export interface ModelFlags extends TableOptions {
  readonly servers?: number | number[];
  readonly visibility?: 'on-visit' | 'always';
  readonly set?: [string, unknown][];
}

export type SimulationFlags = Omit<SimulationOptions, 'timeline' | 'onProgress' | 'signal'>;

export interface FormatFlags {
  readonly format: Format;
}

/** A parser for a flag that may be given again and again. */
export function repeated<Value>(parse: (text: string) => Value): (text: string, earlier?: Value[]) => Value[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

export function addServerFlags(command: Command): Command {
  return command
    .optionsGroup('The model:')
    .option('--servers <k>', 'the number of servers, or shifts such as 3,3,0 or mon-fri:3,sat:1', parseServers)
    .addOption(new Option('--visibility <when>', 'when the dispatcher sees contents').choices(['on-visit', 'always']));
}

export function addModelFlags(command: Command): Command {
  return addServerFlags(command).option(
    '--set <path=value>',
    'change a field, such as buffers[*].lossCost=5; repeatable',
    repeated(parseChange),
  );
}

export function addTableFlags(command: Command): Command {
  return command
    .optionsGroup('Only where a file is ambiguous:')
    .option('--encoding <name>', 'such as windows-1250')
    .addOption(new Option('--decimal <mark>', 'the decimal mark').choices(['point', 'comma']))
    .option('--sheet <name>', "a workbook's sheet, by name or by number from 1");
}

export function addRulesFlag(command: Command, description = 'the rules; the first is the baseline'): Command {
  const known = `${listed(RULE_NAMES, { last: 'or' })}, or a file such as ./my-rule.mjs`;
  const parse = (text: string, earlier: string[] = []): string[] => [
    ...earlier,
    ...text.split(',').map((rule) => rule.trim()),
  ];
  return command.option('--rules <a,b>', `${description}: ${known}`, parse);
}

export function addSimulationFlags(command: Command): Command {
  const warmup = numberFlag('--warmup', '1000, or auto');
  return command
    .optionsGroup('The run (these override the model file):')
    .option(
      '--horizon <slots>',
      'the measured slots, after the warm-up (default: 10000)',
      numberFlag('--horizon', '10000'),
    )
    .option('--warmup <slots>', 'the slots before measuring, or auto (default: a tenth of the horizon)', (text) =>
      text === 'auto' ? text : warmup(text),
    )
    .option('--replications <n>', 'independent repeats (default: 20)', numberFlag('--replications'))
    .option('--seed <n>', 'fixes every random number (default: 1)', numberFlag('--seed'))
    .option(
      '--precision <share>',
      'keep going until each interval is this tight, such as 0.1%',
      shareFlag('--precision', '0.1%'),
    )
    .addOption(
      new Option('--estimator <kind>', 'charge the costs that occur, or their expectation given the ages').choices([
        'sampled',
        'conditional',
      ]),
    )
    .option('--percentiles', 'fill the columns of wait percentiles, in a model that would leave them empty')
    .option('--threads <n>', 'changes no result (default: all cores)', numberFlag('--threads', '4'))
    .option('--queue <url>', 'run on the workers at a redis:// address');
}

export function addFormatFlag(command: Command): Command {
  const format = new Option('--format <format>', 'for people, or the main table alone');
  return command.optionsGroup('Output:').addOption(format.choices(['table', 'csv', 'json']).default('table'));
}

export function addExample(command: Command, ...lines: string[]): Command {
  return command.addHelpText(
    'after',
    `\nExample:\n${lines.map((line) => `  backorder ${command.name()} ${line}`).join('\n')}`,
  );
}

export function simulationOptions(flags: SimulationFlags): SimulationFlags {
  const { horizon, warmup, replications, seed, precision, estimator, threads, queue, percentiles } = flags;
  return {
    horizon,
    warmup,
    replications,
    seed,
    precision,
    estimator,
    threads,
    queue,
    percentiles,
    onNotice: printNotice,
  };
}

/** What the model flags change, by path. */
export function changesOf({ servers, visibility, set = [] }: ModelFlags): Record<string, unknown> {
  const changes = [...Object.entries({ servers, visibility }).filter(([, value]) => value !== undefined), ...set];
  const twice = changes.find(([path], at) => changes.findIndex(([other]) => other === path) < at);
  if (twice) throw new InputError(`${quote(twice[0])} is set twice. Remove one.`);
  return Object.fromEntries(changes);
}

/** Below these, no step of loading a model or making its arms takes more than a fraction of a second. */
const SLOW_BYTES = 2e6;
const SLOW_BUFFERS = 20_000;

export async function modelFrom(file: string, flags: ModelFlags): Promise<Model> {
  const { encoding, decimal, sheet } = flags;
  if (sizeOf(file) > SLOW_BYTES) {
    dieOnInterrupt();
    // V8 would let each thread's heap grow to four times what is in use.
    setFlagsFromString('--heap-growing-percent=25');
  }
  const model = await loadModel(file, { encoding, decimal, sheet, set: changesOf(flags), onNotice: printNotice });
  if (model.buffers.size > SLOW_BUFFERS) dieOnInterrupt();
  else exitOnInterrupt();
  return model;
}

/** What the program noted in a run.json, if that is where the model came from. */
export function recordOf(model: Model): Readonly<Record<string, unknown>> {
  return originOf(model).definition.record ?? {};
}

function sizeOf(file: string): number {
  try {
    return statSync(file).size;
  } catch {
    // The reader will say what is wrong with it.
    return 0;
  }
}
