import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { InputError } from './input-error.js';
import { TABLE_LIMITS } from './table-limits.js';
import { grouped } from '../text/wording.js';

/** A file's bytes in chunks, from the start each time it is called. */
export type Bytes = () => AsyncIterable<Buffer> | Iterable<Buffer>;

const CHUNK_BYTES = 1 << 17;

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file. Check the path.',
  ENOTDIR: 'there is no such file. Check the path.',
  EISDIR: 'is a folder. Name a file in it.',
  EACCES: 'may not be read. Check its permissions.',
  EBUSY: 'is in use. Close it in the program that has it open.',
};

/** Opens a file or a pipe of at most `mostBytes`. */
export async function openBytes(file: string, mostBytes: number): Promise<Bytes> {
  const stats = await stat(file).catch((error: unknown) => refuse(file, error));
  if (stats.isDirectory()) refuse(file, { code: 'EISDIR' });
  if (stats.isFile()) {
    if (stats.size > mostBytes) throw tooLarge(file, mostBytes);
    return () => chunksOf(createReadStream(file, { highWaterMark: CHUNK_BYTES }), file, mostBytes);
  }
  // Standard input may be a socket, which cannot be opened by its name.
  const pipe = file === '/dev/stdin' ? process.stdin : createReadStream(file);
  const chunks: Buffer[] = [];
  for await (const chunk of chunksOf(pipe, file, Math.min(mostBytes, TABLE_LIMITS.pipedBytes))) chunks.push(chunk);
  return () => chunks;
}

export function tooLarge(file: string, mostBytes: number): InputError {
  const size = mostBytes < 1e6 ? `${grouped(mostBytes)} bytes` : `${grouped(Math.round(mostBytes / 1e6))} MB`;
  return new InputError(`is larger than the limit of ${size}. Check that it is the right file, or split it.`, { file });
}

/** Every chunk but the last is of full size, so that the first is enough to tell the encoding. */
async function* chunksOf(stream: AsyncIterable<Buffer>, file: string, mostBytes: number): AsyncGenerator<Buffer> {
  let pieces: Buffer[] = [];
  let [read, passedOn] = [0, 0];
  try {
    for await (const piece of stream) {
      read += piece.length;
      if (read > mostBytes) throw tooLarge(file, mostBytes);
      pieces.push(piece);
      if (read - passedOn < CHUNK_BYTES) continue;
      yield pieces.length === 1 ? piece : Buffer.concat(pieces);
      [pieces, passedOn] = [[], read];
    }
  } catch (error) {
    refuse(file, error);
  }
  if (read > passedOn) yield Buffer.concat(pieces);
}

function refuse(file: string, error: unknown): never {
  if (error instanceof InputError) throw error;
  const { code = 'unknown cause' } = error as NodeJS.ErrnoException;
  throw new InputError(REASONS[code] ?? `cannot be read (${code}). Check the path.`, { file });
}
