import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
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
  Z_BUF_ERROR: 'is compressed with gzip, but is cut short. Copy or export it again.',
  Z_DATA_ERROR: 'is compressed with gzip, but is damaged. Copy or export it again.',
  EBUSY: 'is in use. Close it in the program that has it open.',
};

/** The pipes that were looked into, and that their reader has yet to open. */
const peeked = new Map<string, Buffer[]>();

/** Opens a file or a pipe of at most `mostBytes`. */
export async function openBytes(file: string, mostBytes: number): Promise<Bytes> {
  const held = peeked.get(file);
  if (held) {
    peeked.delete(file);
    if (held.reduce((size, chunk) => size + chunk.length, 0) > mostBytes) throw tooLarge(file, mostBytes);
    return () => held;
  }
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

/** The start of a pipe, whose bytes are kept for the next `openBytes`. Undefined for anything but a pipe. */
export async function peekPipe(file: string): Promise<Buffer | undefined> {
  const stats = await stat(file).catch(() => undefined);
  if (!stats || stats.isFile() || stats.isDirectory()) return undefined;
  const chunks: Buffer[] = [];
  for await (const chunk of (await openBytes(file, TABLE_LIMITS.pipedBytes))()) chunks.push(chunk);
  peeked.set(file, chunks);
  return chunks[0];
}

/** Whether the bytes start with this signature, in hexadecimal. */
export async function startsWith(bytes: Bytes, signature: string): Promise<boolean> {
  for await (const chunk of bytes()) return chunk.toString('hex', 0, signature.length / 2) === signature;
  return false;
}

/** What a gzip file holds, up to `mostBytes`. Other bytes stay as they are. */
export async function unpacked(bytes: Bytes, file: string, mostBytes: number): Promise<Bytes> {
  if (!(await startsWith(bytes, '1f8b'))) return bytes;
  // An error reaches the reader through the last stream.
  const stream = (): Readable => pipeline(Readable.from(bytes()), createGunzip({ chunkSize: CHUNK_BYTES }), () => {});
  return () => chunksOf(stream(), file, mostBytes);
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
