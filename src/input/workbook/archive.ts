// An xlsx file is a zip archive of XML parts, which are read here as streams. read-excel-file was no fit: it holds each
// sheet whole, overflows the stack on a long one, takes an error cell for an empty one and drops a code's zeros.
import { StringDecoder } from 'node:string_decoder';
import { decode, Parser } from 'saxen';
import yauzl from 'yauzl';
import { InputError } from '../input-error.js';
import { pause } from '../pause.js';
import { TABLE_LIMITS } from '../table-limits.js';
import { grouped } from '../../text/wording.js';

/** Tags come without their namespace's prefix, and attributes as they are written. */
export interface XmlListener {
  open(tag: string, attributes: () => Readonly<Record<string, string | undefined>>): void;
  close?(tag: string): void;
  text?(text: string): void;
}

// Excel allows a cell 32,767 characters.
const LONGEST_TAG_OR_TEXT = 1_000_000;

export class Archive {
  private constructor(
    readonly file: string,
    private readonly zip: yauzl.ZipFile,
    private readonly entries: ReadonlyMap<string, yauzl.Entry>,
  ) {}

  static async open(bytes: Buffer, file: string): Promise<Archive> {
    try {
      const zip = await yauzl.fromBufferPromise(bytes);
      const entries = new Map<string, yauzl.Entry>();
      for await (const entry of zip.eachEntry()) entries.set(entry.fileName.toLowerCase(), entry);
      return new Archive(file, zip, entries);
    } catch {
      throw damaged(file);
    }
  }

  has(part: string): boolean {
    return this.entries.has(part.toLowerCase());
  }

  /** Refuses parts that unpack to more than `mostBytes`. yauzl stops at one that outgrows the size it declares. */
  checkSize(parts: readonly string[], mostBytes: number): void {
    const size = parts.reduce((sum, part) => sum + (this.entries.get(part.toLowerCase())?.uncompressedSize ?? 0), 0);
    if (size > mostBytes) throw this.tooLarge(`unpacks to more than the limit of ${grouped(mostBytes / 1e6)} MB`);
  }

  tooLarge(what: string): InputError {
    return new InputError(`${what}. Save the sheet as CSV.`, { file: this.file });
  }

  /** Reads a part whose contents will be held in memory. One that is missing counts as empty. */
  async read(part: string | undefined, listener: XmlListener): Promise<void> {
    if (part === undefined || !this.has(part)) return;
    this.checkSize([part], TABLE_LIMITS.workbookTextBytes);
    const pieces = this.stream(part, listener);
    while (!(await pieces.next()).done) await pause();
  }

  /** Yields after each piece, so that the caller can pass on what it has heard, or stop. */
  async *stream(part: string, listener: XmlListener): AsyncGenerator<void> {
    let sinceTag = 0;
    const local = (name: string): string => name.slice(name.indexOf(':') + 1);
    const parser = new Parser()
      .on('openTag', (name, attributes) => {
        sinceTag = 0;
        listener.open(local(name), attributes);
      })
      .on('closeTag', (name) => listener.close?.(local(name)))
      .on('text', (text) => listener.text?.(unescaped(text)))
      .on('cdata', (text) => listener.text?.(text));
    try {
      for await (const text of this.text(part)) {
        sinceTag += text.length;
        if (sinceTag > LONGEST_TAG_OR_TEXT) throw damaged(this.file);
        parser.write(text);
        yield;
      }
      parser.end();
    } catch (error) {
      throw error instanceof InputError ? error : damaged(this.file);
    }
  }

  /** A part's XML in pieces, unparsed. */
  async *text(part: string): AsyncGenerator<string> {
    const utf8 = new StringDecoder();
    try {
      for await (const piece of await this.zip.openReadStreamPromise(this.entries.get(part.toLowerCase())!)) {
        yield utf8.write(piece as Buffer);
      }
    } catch {
      throw damaged(this.file);
    }
  }
}

/** saxen's own `decode` cuts a letter past U+FFFF, such as an emoji, to 16 bits. */
export function unescaped(text: string): string {
  if (!text.includes('&')) return text;
  const whole = (entity: string, number: string): string =>
    Number(`0${number}`) > 0xffff ? String.fromCodePoint(Number(`0${number}`)) : entity;
  return decode(text.replace(/&#(\d+|x[\da-f]+);/gi, whole));
}

export function damaged(file: string): InputError {
  return new InputError('is a damaged workbook. Open it and save it again, as .xlsx or CSV.', { file });
}
