import { isAscii, isUtf8 } from 'node:buffer';
import type { Bytes } from './bytes.js';
import { InputError } from './input-error.js';
import { warning } from '../text/warning.js';
import { counted, printable, quote } from '../text/wording.js';

export interface DecodeOptions {
  /** Such as `windows-1250`. Used where the file has no byte-order mark; the default is to detect it. */
  readonly encoding?: string;
  readonly notice: (message: string) => void;
}

/** Takes the chunks in order, then `undefined` for the end. */
type Decoder = (chunk?: Buffer) => string | Promise<string>;

const MARKS = [
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const;

const NOT_TEXT = [
  ['504b0304', 'is a zip archive or a workbook, where text was expected.'],
  ['d0cf11e0', 'is an old .xls workbook, or one with a password. Save it as .xlsx without a password, or as CSV.'],
  ['1f8b', 'is compressed with gzip, where text was expected. Unpack it first.'],
  ['255044462d', 'is a PDF document. Export the data as CSV or .xlsx.'],
] as const;

const BEYOND_ASCII = /[\x80-\xff]+/g;

/** A file's text in pieces: by its byte-order mark, else as UTF-16 or UTF-8, else as windows-1252 with a notice. */
export async function* decode(bytes: Bytes, file: string, options: DecodeOptions): AsyncGenerator<string> {
  let decoder: Decoder | undefined;
  for await (const chunk of bytes()) {
    if (decoder) {
      yield await decoder(chunk);
      continue;
    }
    decoder = await decoderFor(chunk, file, options);
    const text = await decoder(chunk);
    refuseBinary(text, file);
    yield text.replace(/^\ufeff+/, '');
  }
  if (decoder) yield await decoder();
}

async function decoderFor(start: Buffer, file: string, options: DecodeOptions): Promise<Decoder> {
  const hex = start.toString('hex', 0, 8);
  const notText = NOT_TEXT.find(([signature]) => hex.startsWith(signature));
  if (notText) throw new InputError(notText[1], { file });
  if (hex.startsWith('efbbbf')) return utf8Decoder(file, options, true);
  const encoding = MARKS.find(([mark]) => hex.startsWith(mark))?.[1] ?? options.encoding ?? unmarkedUtf16(start);
  if (encoding === undefined) return utf8Decoder(file, options, false);
  if (/^utf-?8(-sig|-bom)?$/i.test(encoding)) return utf8Decoder(file, options, true);

  const { default: iconv } = await import('iconv-lite');
  if (!iconv.encodingExists(encoding) || /^(hex|base64|_)/i.test(encoding)) {
    throw new InputError(
      `--encoding ${quote(encoding)} is not a known encoding. Try utf-8, utf-16le, windows-1252 or shift_jis.`,
    );
  }
  const decoder = iconv.getDecoder(encoding);
  let lost = 0;
  return (chunk) => {
    const text = chunk ? decoder.write(chunk) : (decoder.end() ?? '');
    if (text.includes('\ufffd')) lost += text.split('\ufffd').length - 1;
    if (!chunk && lost > 0) {
      const letters = `${counted(lost, 'letter')} that the encoding ${quote(encoding)} does not have`;
      options.notice(
        warning(
          `${printable(file)} has ${letters}. Names that differ only there become one. Check --encoding, or leave it out.`,
        ),
      );
    }
    return text;
  };
}

/** In UTF-16, every digit and separator has a zero byte, always on the same side. */
function unmarkedUtf16(start: Buffer): string | undefined {
  const sample = start.subarray(0, 4096);
  const zeros = [0, 0];
  sample.forEach((byte, at) => (zeros[at % 2] += Number(byte === 0)));
  if (Math.max(...zeros) <= sample.length / 8 || Math.min(...zeros) > Math.max(...zeros) / 4) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** UTF-8 for as long as the bytes allow it. */
function utf8Decoder(file: string, { notice }: DecodeOptions, surelyUtf8: boolean): Decoder {
  let held: Buffer = Buffer.alloc(0);
  let fallback: ((bytes: Buffer) => string) | undefined;
  return async (chunk) => {
    const all = chunk ? Buffer.concat([held, chunk]) : held;
    const bytes = chunk ? all.subarray(0, endOfWholeLetters(all)) : all;
    held = all.subarray(bytes.length);
    if (fallback) return fallback(bytes);
    if (isUtf8(bytes)) {
      surelyUtf8 ||= !isAscii(bytes);
      return bytes.toString();
    }
    // Node 20's own windows-1252 garbles the euro sign, curly quotes and dashes.
    const { default: iconv } = await import('iconv-lite');
    const western = (run: Buffer): string => iconv.decode(run, 'windows-1252');
    const either = (run: Buffer): string => (isUtf8(run) ? run.toString() : western(run));
    const runs = bytes.toString('latin1').match(BEYOND_ASCII) ?? [];
    const mixed = surelyUtf8 || runs.filter((run) => isUtf8(Buffer.from(run, 'latin1'))).length > runs.length / 2;
    fallback = mixed
      ? (rest) => rest.toString('latin1').replace(BEYOND_ASCII, (run) => either(Buffer.from(run, 'latin1')))
      : western;
    notice(
      `${printable(file)} ${mixed ? 'has bytes that are not UTF-8, which were' : 'is not UTF-8, so it was'} ` +
        'read as windows-1252. If names look wrong, give --encoding.',
    );
    return fallback(bytes);
  };
}

/** Before the last letter of several bytes, which the next chunk may complete. */
function endOfWholeLetters(bytes: Buffer): number {
  for (let at = bytes.length - 1; at >= Math.max(0, bytes.length - 3) && bytes[at] >= 0x80; at--) {
    if (bytes[at] >= 0xc0) return at;
  }
  return bytes.length;
}

function refuseBinary(text: string, file: string): void {
  const sample = text.slice(0, 4096);
  const controls = sample.match(/[^\P{Cc}\t\n\r\x80-\x9f]/gu)?.length ?? 0;
  if (controls > 2 && controls > sample.length / 20) {
    throw new InputError('is not a text file. Save it as UTF-8 text, or give its --encoding.', { file });
  }
}
