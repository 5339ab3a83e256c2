import { openBytes } from './bytes.js';
import { decode, type DecodeOptions } from './decode.js';

export interface TextOptions extends DecodeOptions {
  /** A larger file is refused. */
  readonly mostBytes: number;
}

/** A whole text file, decoded. */
export async function readText(file: string, options: TextOptions): Promise<string> {
  let text = '';
  for await (const piece of decode(await openBytes(file, options.mostBytes), file, options)) text += piece;
  return text;
}
