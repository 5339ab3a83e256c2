import { readFile } from 'node:fs/promises';
import { InputError } from './input-error.js';

export interface TextOptions {
  /** Overrides detection, such as `windows-1250`. */
  readonly encoding?: string;
  /** A larger file is refused. */
  readonly mostBytes: number;
  readonly notice: (message: string) => void;
}

/** A whole text file, decoded. */
export async function readText(file: string, { mostBytes }: TextOptions): Promise<string> {
  const bytes = await readFile(file).catch(() => {
    throw new InputError('cannot be read. Check the path.', { file });
  });
  if (bytes.length > mostBytes) throw new InputError('is too large.', { file });
  return new TextDecoder().decode(bytes);
}
