// Files appear whole or not at all: they are written aside, and moved into place together.
import * as fs from 'node:fs';
import { open } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { InputError } from '../input/input-error.js';
import { printable } from '../text/wording.js';

export interface OutputFile {
  readonly name: string;
  readonly pieces: Iterable<string> | AsyncIterable<string>;
  /** The most that could be read again. A larger file fails the whole write. */
  readonly mostBytes?: number;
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
  let existing = behindLinks(resolve(folder));
  while (!fs.existsSync(existing)) existing = dirname(existing);
  if (!stat(existing)!.isDirectory()) {
    throw new InputError('is a file, or lies under one, but a folder is needed. Give --out another path.', {
      file: printable(folder),
    });
  }
  const read = inputs.map(stat);
  const paths = names.map((name) => behindLinks(join(folder, name)));
  for (const [at, name] of names.entries()) {
    const [target, place] = [stat(join(folder, name)), { file: printable(join(folder, name)) }];
    if (paths.indexOf(paths[at]) < at) {
      const other = printable(names[paths.indexOf(paths[at])]);
      throw new InputError(
        `and ${other} are one file, through a link. Remove the link, or give --out another path.`,
        place,
      );
    }
    if (!target) continue;
    if (!target.isFile())
      throw new InputError('is in the way, and is not an ordinary file. Move it, or give --out another path.', place);
    if (read.some((input) => input?.ino === target.ino && input.dev === target.dev)) {
      throw new InputError('is an input, which no output may overwrite. Give --out another path.', place);
    }
  }
  try {
    const folders = paths.map((path, at) => (isLink(join(folder, names[at])) ? dirname(path) : existing));
    for (const each of folders.length > 0 ? folders : [existing]) fs.accessSync(each, fs.constants.W_OK);
  } catch (error) {
    throw explained(error, folder);
  }
}

const MOST_LINKS = 40;

function isLink(path: string): boolean {
  try {
    return fs.lstatSync(path).isSymbolicLink();
  } catch {
    return false;
  }
}

/** Where writing to `path` leads, whether or not anything is there yet. */
function behindLinks(given: string): string {
  let path = given;
  for (let links = 0; links < MOST_LINKS; links++) {
    // By the system, since a .. that follows a link cannot be worked out from the text.
    if (fs.existsSync(dirname(path))) path = join(fs.realpathSync.native(dirname(path)), basename(path));
    if (!isLink(path)) return path;
    const target = fs.readlinkSync(path);
    path = isAbsolute(target) ? target : dirname(path) + sep + target;
  }
  throw new InputError('is a link that leads round in a circle. Remove it, or give --out another path.', {
    file: printable(given),
  });
}

/**
 * Writes the files into `folder`, making it if need be. After any failure the folder is as it was. A symbolic link is
 * written through, and a file that is replaced keeps its mode.
 */
export async function writeFiles(
  folder: string,
  files: readonly OutputFile[],
  { inputs, obsolete = [], signal }: WriteOptions,
): Promise<void> {
  const names = files.map(({ name }) => name);
  checkDestination(folder, [...names, ...obsolete], inputs);
  const real = behindLinks(resolve(folder));
  let made: string | undefined;
  // One in each folder that is written to, since a move is whole only within a file system.
  const stagings = new Map<string, string>();
  const aside = (path: string, side: 'new' | 'old'): string => {
    const home = dirname(path);
    if (!stagings.has(home)) stagings.set(home, fs.mkdtempSync(join(home, '.backorder-')));
    fs.mkdirSync(join(stagings.get(home)!, side), { recursive: true });
    return join(stagings.get(home)!, side, basename(path));
  };
  const cleanUp = (): void => {
    for (const staging of stagings.values()) fs.rmSync(staging, { recursive: true, force: true });
    for (let path = real; made && path.length >= made.length && isEmpty(path); path = dirname(path)) fs.rmdirSync(path);
  };
  // Ctrl-C ends the process without unwinding it.
  process.once('exit', cleanUp);
  try {
    made = fs.mkdirSync(real, { recursive: true });
    const paths = names.map((name) => behindLinks(join(real, name)));
    for (const [at, path] of paths.entries()) {
      await writePieces(aside(path, 'new'), files[at].pieces, signal);
      const { mostBytes = Infinity } = files[at];
      if (fs.statSync(aside(path, 'new')).size > mostBytes) {
        const message = `would be larger than the ${mostBytes / 1e6} MB that can be read again, so nothing was written. Split the model, or use --format csv in place of --out.`;
        throw new InputError(message, { file: printable(join(folder, names[at])) });
      }
      keepAccess(path, aside(path, 'new'));
    }
    const replaced = [...paths, ...obsolete.map((name) => join(real, name))].filter((path) => fs.existsSync(path));
    moveAll([
      ...replaced.map((path) => [path, aside(path, 'old')] as const),
      ...paths.map((path) => [aside(path, 'new'), path] as const),
    ]);
  } catch (error) {
    throw explained(error, folder);
  } finally {
    process.off('exit', cleanUp);
    cleanUp();
  }
}

/** Gives `fresh` the mode of the file that it will replace, and its owner and group as far as this user may. */
function keepAccess(replaced: string, fresh: string): void {
  const old = fs.statSync(replaced, { throwIfNoEntry: false });
  if (!old) return;
  for (const [user, group] of [
    [-1, old.gid],
    [old.uid, -1],
  ]) {
    try {
      fs.chownSync(fresh, user, group);
    } catch {
      // It then belongs to this user, as a new file would.
    }
  }
  if (fs.statSync(fresh).mode !== old.mode) fs.chmodSync(fresh, old.mode & 0o777);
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
function moveAll(moves: readonly (readonly [from: string, to: string])[]): void {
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
