// Cells that are merged down a column. A sheet lists them after its rows, so finding them takes a pass of its own.
import { pause } from '../pause.js';
import type { Cell } from '../row.js';
import { TABLE_LIMITS } from '../table-limits.js';
import { grouped } from '../../text/wording.js';
import type { Archive } from './archive.js';

export interface Merge {
  /** From 0. */
  readonly column: number;
  readonly lastLine: number;
}

/** By the line on which they start. */
export type Merges = ReadonlyMap<number, readonly Merge[]>;

const MERGE = /<(?:\w+:)?mergeCell\s+ref=["']([A-Z]{1,3})(\d{1,9}):[A-Z]{1,3}(\d{1,9})["']/g;
const LONGEST_TAG = 200;

export async function mergesIn(archive: Archive, part: string): Promise<Merges> {
  const merges = new Map<number, Merge[]>();
  let [rest, count] = ['', 0];
  for await (const piece of archive.text(part)) {
    const text = rest + piece;
    let end = 0;
    for (const match of text.includes('mergeCell') ? text.matchAll(MERGE) : []) {
      const [line, lastLine] = [Number(match[2]), Number(match[3])];
      end = match.index + match[0].length;
      if (lastLine <= line) continue;
      if (++count > TABLE_LIMITS.workbookMerges)
        throw archive.tooLarge(`has more than the limit of ${grouped(TABLE_LIMITS.workbookMerges)} merged cells`);
      if (!merges.has(line)) merges.set(line, []);
      merges.get(line)!.push({ column: columnOf(match[1]) - 1, lastLine });
    }
    rest = text.slice(Math.max(end, text.length - LONGEST_TAG));
    await pause();
  }
  return merges;
}

/** Takes a sheet's rows in order, writes each merged cell into its further rows, and gives the columns written. */
export function mergeFiller(merges: Merges): (line: number, cells: Cell[]) => number[] {
  const open = new Map<number, { cell: Cell; lastLine: number }>();
  return (line, cells) => {
    const filled: number[] = [];
    for (const [column, { cell, lastLine }] of open) {
      if (line > lastLine) open.delete(column);
      else if ((cells[column] ?? '') === '') {
        while (cells.length <= column) cells.push('');
        cells[column] = cell;
        filled.push(column);
      }
    }
    for (const { column, lastLine } of merges.get(line) ?? []) {
      if ((cells[column] ?? '') !== '') open.set(column, { cell: cells[column], lastLine });
    }
    return filled;
  };
}

/** From 1, for an address such as `AB7`. */
export function columnOf(address: string): number {
  let column = 0;
  for (let at = 0; address[at] >= 'A'; at++) column = 26 * column + address.charCodeAt(at) - 64;
  return column;
}
