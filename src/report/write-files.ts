// Files appear whole or not at all: they are written aside, and moved into place together.
import * as fs from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { InputError } from '../input/input-error.js';
import { printable } from '../text/wording.js';

export interface OutputFile {
  readonly name: string;
  readonly pieces: Iterable<string> | AsyncIterable<string>;
}

export interface WriteOptions {
  /** Files that were read, and must not be replaced. */
  readonly inputs: readonly string[];
  /** Names in the folder that go when the new files come. */
  readonly obsolete?: readonly string[];
  readonly signal?: AbortSignal;
}

/** Refuses a folder in which these files cannot, or must not, be written. It is quick, so call it before long work too. */
export function checkDestination(folder: string, names: readonly string[], inputs: readonly string[]): void {
  if (typeof folder !== 'string' || folder === '') throw new InputError('--out needs a path, as in --out results.');
  const stat = (path: string): fs.BigIntStats | undefined =>
    fs.existsSync(path) ? fs.statSync(path, { bigint: true }) : undefined;
  let existing = resolve(folder);
  while (!fs.existsSync(existing)) existing = dirname(existing);
  if (!stat(existing)!.isDirectory()) {
    throw new InputError('is a file, or lies under one, but a folder is needed. Give --out another path.', {
      file: printable(folder),
    });
  }
  const read = inputs.map(stat);
  for (const name of names) {
    const [target, place] = [stat(join(folder, name)), { file: printable(join(folder, name)) }];
    if (!target) continue;
    if (!target.isFile())
      throw new InputError('is in the way, and is not an ordinary file. Move it, or give --out another path.', place);
    if (read.some((input) => input?.ino === target.ino && input.dev === target.dev)) {
      throw new InputError('is an input, which no output may overwrite. Give --out another path.', place);
    }
  }
  try {
    fs.accessSync(existing, fs.constants.W_OK);
  } catch (error) {
    throw explained(error, folder);
  }
}

/** Writes the files into `folder`, making it if need be. After any failure the folder is as it was. */
export async function writeFiles(
  folder: string,
  files: readonly OutputFile[],
  { inputs, obsolete = [], signal }: WriteOptions,
): Promise<void> {
  const names = files.map(({ name }) => name);
  checkDestination(folder, [...names, ...obsolete], inputs);
  let [made, staging]: (string | undefined)[] = [];
  const cleanUp = (): void => {
    if (staging) fs.rmSync(staging, { recursive: true, force: true });
    for (let path = resolve(folder); made && path.length >= made.length && isEmpty(path); path = dirname(path))
      fs.rmdirSync(path);
  };
  // Ctrl-C ends the process without unwinding it.
  process.once('exit', cleanUp);
  try {
    made = fs.mkdirSync(resolve(folder), { recursive: true });
    staging = fs.mkdtempSync(join(folder, '.backorder-'));
    fs.mkdirSync(join(staging, 'new'));
    for (const { name, pieces } of files) await writePieces(join(staging, 'new', name), pieces, signal);
    swapIn(folder, staging, names, obsolete);
  } catch (error) {
    throw explained(error, folder);
  } finally {
    process.off('exit', cleanUp);
    cleanUp();
  }
}

async function writePieces(path: string, pieces: OutputFile['pieces'], signal?: AbortSignal): Promise<void> {
  // Made without yielding, so that a clean-up cannot slip in before the file exists.
  fs.writeFileSync(path, '');
  const file = await open(path, 'r+');
  try {
    for await (const piece of pieces) {
      signal?.throwIfAborted();
      await file.writeFile(piece);
    }
    // Some file systems report a full disk only now.
    await file.datasync();
  } finally {
    await file.close();
  }
}

/** Synchronous, so that no signal is handled half-way. */
function swapIn(folder: string, staging: string, names: readonly string[], obsolete: readonly string[]): void {
  fs.mkdirSync(join(staging, 'old'));
  const replaced = [...names, ...obsolete].filter((name) => fs.existsSync(join(folder, name)));
  const moves = [
    ...replaced.map((name) => [join(folder, name), join(staging, 'old', name)]),
    ...names.map((name) => [join(staging, 'new', name), join(folder, name)]),
  ];
  for (const [done, [from, to]] of moves.entries()) {
    try {
      fs.renameSync(from, to);
    } catch (error) {
      for (const [origin, moved] of moves.slice(0, done).reverse()) fs.renameSync(moved, origin);
      throw error;
    }
  }
}

function isEmpty(folder: string): boolean {
  return fs.existsSync(folder) && fs.readdirSync(folder).length === 0;
}

function explained(error: unknown, folder: string): unknown {
  const { errno, code } = error as NodeJS.ErrnoException;
  if (errno === undefined) return error;
  const remedy = ['ENOSPC', 'EDQUOT', 'EFBIG'].includes(code!) ? 'Free some space, or give' : 'Give';
  const reason = getSystemErrorMap().get(errno)?.[1] ?? code;
  return new Error(
    `Cannot write in ${printable(folder)}: ${reason}. Nothing there was changed. ${remedy} --out another path.`,
    { cause: error },
  );
}
