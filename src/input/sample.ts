// Systematic samples of a table: runs of successive rows, evenly spread from its start to its end.
import { InputError } from './input-error.js';
import { pause } from './pause.js';
import type { Row, Rows } from './row.js';
import { RowSplitter } from './split-rows.js';
import { TABLE_LIMITS } from './table-limits.js';

const RUN = { rows: 40, cells: 4000, characters: 200_000 };
const MOST_RUNS = 100;

/** Keeps every nth of a stream of unknown length, and doubles n whenever it holds too many. */
class EveryNth<Kept> {
  kept: Kept[] = [];
  private step = 1;
  private seen = 0;

  offer(make: () => Kept): void {
    if (this.seen++ % this.step !== 0) return;
    if (this.kept.push(make()) <= MOST_RUNS) return;
    this.kept = this.kept.filter((_, at) => at % 2 === 0);
    this.step *= 2;
  }
}

export async function sampleOfRows(rows: Rows, signal?: AbortSignal): Promise<Row[]> {
  const runs = new EveryNth<Row[]>();
  let [run, cells] = [[] as Row[], 0];
  await untilFault(rows, signal, (batch) => {
    for (const row of batch) {
      cells += row.cells.length;
      if (run.push(row) < RUN.rows && cells < RUN.cells) continue;
      runs.offer(() => run);
      [run, cells] = [[], 0];
    }
  });
  return [...runs.kept.flat(), ...run];
}

/**
 * Splits only the stretches that it keeps, which takes a twentieth of the time of splitting all. A stretch may begin
 * inside a quoted cell, so only rows of a width that `head` has are kept. Their lines are not known.
 */
export async function sampleOfText(
  text: AsyncIterable<string>,
  { head, delimiter }: { head: readonly Row[]; delimiter: string },
  signal?: AbortSignal,
): Promise<Row[]> {
  const characters = head.reduce((sum, { cells }) => sum + cells.join().length, 0);
  const length = Math.min(RUN.characters, Math.ceil((RUN.rows * characters) / head.length) + 100);
  const stretches = new EveryNth<string>();
  let [start, unbroken] = [length, 0];
  await untilFault(text, signal, (piece) => {
    // A copy, because a slice would keep the whole piece in memory.
    for (; start < piece.length; start += length)
      stretches.offer(() => structuredClone(piece.slice(start, start + length)));
    start -= piece.length;
    unbroken = /[\r\n]/.test(piece) ? 0 : unbroken + piece.length;
    if (unbroken > TABLE_LIMITS.rowLength) throw new InputError('has a line with no end.');
  });
  const widths = new Set(head.slice(head.length >> 1).map(({ cells }) => cells.length));
  const rows = stretches.kept.flatMap((stretch) => rowsIn(stretch, delimiter));
  const sound = rows.filter(({ cells }) => widths.has(cells.length));
  return [...head.slice(0, 2 * RUN.rows), ...sound.map(({ cells }) => ({ line: Infinity, cells }))];
}

function rowsIn(stretch: string, delimiter: string): Row[] {
  try {
    return new RowSplitter(delimiter, '').write(stretch.replace(/^[^\r\n]*/, ''));
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** A fault ends the sample. The pass that reads the table will meet it too, and report it. */
async function untilFault<Part>(
  parts: AsyncIterable<Part> | Iterable<Part>,
  signal: AbortSignal | undefined,
  take: (part: Part) => void,
): Promise<void> {
  try {
    for await (const part of parts) {
      signal?.throwIfAborted();
      take(part);
      await pause();
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}
