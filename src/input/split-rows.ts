import { InputError } from './input-error.js';
import type { Row } from './row.js';
import { TABLE_LIMITS } from './table-limits.js';
import { grouped } from '../text/wording.js';

const STRAY_QUOTE = 'a quote opens a cell on this line and does not close it. Remove the quote, or close it.';

/**
 * Splits delimited text into rows as its pieces arrive. This is the hot path of a long log, where csv-parse, asked
 * for line numbers, took ten times as long; a test holds the two to the same cells.
 */
export class RowSplitter {
  private text = '';
  private at = 0;
  private line = 1;
  private afterReturn = false;
  /** The lines that look like rows, but lie inside a quoted cell, and where the first such cell opens. */
  readonly swallowed = { count: 0, line: 0 };

  constructor(
    private readonly delimiter: string,
    private readonly file: string,
  ) {}

  /** The rows that this piece completes, but for empty ones. */
  write(piece: string): Row[] {
    const fresh = this.afterReturn && piece.startsWith('\n') ? piece.slice(1) : piece;
    if (piece !== '') this.afterReturn = piece.endsWith('\r');
    this.text = this.text.slice(this.at) + fresh.replace(/\r\n?/g, '\n');
    this.at = 0;

    const rows: Row[] = [];
    for (;;) {
      const { line } = this;
      const cells = this.nextRow();
      if (!cells) break;
      if (cells.some((cell) => cell !== '')) rows.push({ line, cells });
    }
    if (this.text.length - this.at > TABLE_LIMITS.rowLength) {
      const tooLong = `this line is longer than the limit of ${grouped(TABLE_LIMITS.rowLength)} characters. Is the file a table?`;
      this.refuse(this.text.includes('\n', this.at) ? STRAY_QUOTE : tooLong);
    }
    return rows;
  }

  end(): Row[] {
    this.afterReturn = false;
    const rows = this.write('\n');
    if (this.at < this.text.length) this.refuse(STRAY_QUOTE);
    return rows;
  }

  /** Moves past the next row, unless the text ends inside it. */
  private nextRow(): string[] | undefined {
    const { text, delimiter } = this;
    const cells: string[] = [];
    let lineEnd = text.indexOf('\n', this.at);
    let lines = 1;
    for (let at = this.at; at <= lineEnd;) {
      const opening = openingQuote(text, at);
      const closing = opening < 0 ? at : closingQuote(text, opening);
      if (closing < 0) return undefined;
      const spansLines = closing > lineEnd;
      for (; lineEnd >= 0 && lineEnd < closing; lines++) lineEnd = text.indexOf('\n', lineEnd + 1);
      if (lineEnd < 0) return undefined;

      let end = closing;
      while (end < lineEnd && text[end] !== delimiter) end++;
      const isQuoted = opening >= 0 && (end === closing + 1 || text.slice(closing + 1, end).trim() === '');
      // `"Big" box` is text with quotes in it. Across lines, it is a stray quote that would swallow rows.
      if (spansLines && !isQuoted) this.refuse(STRAY_QUOTE);
      cells.push((isQuoted ? unescape(text.slice(opening + 1, closing)) : text.slice(at, end)).trim());
      at = end + 1;
    }
    if (lineEnd < 0) return undefined;
    if (lines > 1) this.checkSwallowed(text.slice(this.at, lineEnd), cells.length);
    this.at = lineEnd + 1;
    this.line += lines;
    return cells;
  }

  /** Two stray quotes make a sound cell. What gives it away is that each of its lines is as wide as a row. */
  private checkSwallowed(row: string, width: number): void {
    const lines = row.split('\n').filter((line) => line !== '');
    if (width < 2 || !lines.every((line) => line.split(this.delimiter, width).length === width)) return;
    this.swallowed.line ||= this.line;
    this.swallowed.count += lines.length - 1;
  }

  private refuse(message: string): never {
    throw new InputError(message, { file: this.file, line: this.line });
  }
}

/** Spaces may come first, or the `=` by which `="007"` keeps its zeros in Excel. */
function openingQuote(text: string, start: number): number {
  let at = start;
  while (text[at] === ' ' || text[at] === '\ufeff') at++;
  if (text[at] === '=') at++;
  return text[at] === '"' ? at : -1;
}

function closingQuote(text: string, opening: number): number {
  let at = text.indexOf('"', opening + 1);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}

function unescape(quoted: string): string {
  return quoted.includes('"') ? quoted.replaceAll('""', '"').replace(/^="(.*)"$/, '$1') : quoted;
}
