// A line that lacks a cell, so that those after it may have moved to the left.
import { counted, grouped } from '../../../text/wording.js';
import type { LogSchema } from '../columns/schema.js';
import type { Watch } from './watch.js';

export function shortLineWatches({ columns }: LogSchema): Watch[] {
  if (!columns.table.delimiter) return [];
  const width = columns.header.cells.findLastIndex((cell) => cell !== '') + 1;
  let [all, short, first, last] = [0, 0, 0, 0];
  const watch: Watch = {
    see({ row: { line, cells } }) {
      if (line === last) return;
      [all, last] = [all + 1, line];
      if (cells.length < width && short++ === 0) first = line;
    },
    // Where many lines are short, their writer leaves off empty cells at the end.
    warnings: () =>
      short === 0 || (short > 3 && short > 0.2 * all)
        ? []
        : [
            `${counted(short, 'line has', 'lines have')} fewer cells than the header (${short > 1 ? 'first ' : ''}on line ` +
              `${grouped(first)}), so a value may have been read from the wrong column. Put the missing cells in.`,
          ],
  };
  return [watch];
}
