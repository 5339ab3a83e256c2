// A spreadsheet set to another country swaps day and month wherever it can, which breaks up a sorted log.
import { counted, grouped } from '../../../text/wording.js';
import { slotLabel } from '../../slots.js';
import type { Order } from '../listener.js';
import type { Watch } from './watch.js';

const DAY_MS = 86_400_000;
const [LEAST_RUNS, MOST_RUNS] = [10, 20_000];

/** Successive lines of one date. */
interface Run {
  readonly day: number;
  readonly line: number;
  lines: number;
}

/** A way to read the runs so far. */
interface Reading {
  readonly day: number;
  readonly breaks: number;
  readonly lines: number;
  readonly first?: Run;
}

export class SwappedDates implements Watch {
  private readonly runs: Run[] = [];

  see({ moment: { day, period }, row }: Order): void {
    const last = this.runs.at(-1);
    if (last?.day === day) last.lines++;
    else if (period === 'day' && this.runs.length < MOST_RUNS) this.runs.push({ day, line: row.line, lines: 1 });
  }

  warnings(): string[] {
    const { runs } = this;
    if (runs.length < LEAST_RUNS) return [];
    const falls = runs.filter(({ day }, at) => day < runs[at - 1]?.day).length;
    const breaks = Math.min(falls, runs.length - 1 - falls);
    const [best] = [1, -1].map((direction) => bestSorted(runs, direction)).sort(byFewest);
    if (breaks === 0 || best.breaks > breaks / 4 || !best.first) return [];
    const [written, meant] = [best.first.day, swapped(best.first.day)!].map((day) => slotLabel('day', day));
    return [
      `day and month seem to be swapped on ${counted(best.lines, 'line')}: the log would be in order if ${written} on line ` +
        `${grouped(best.first.line)} were ${meant}, and so on. No date was changed. Export it again, with dates such as 2024-01-31.`,
    ];
  }
}

/** Viterbi's method: the fewest breaks in the order, if each date may be swapped, with the fewest lines changed. */
function bestSorted(runs: readonly Run[], direction: number): Reading {
  let readings: Reading[] = [{ day: -direction * Infinity, breaks: 0, lines: 0 }];
  for (const run of runs) {
    const extended = (day: number): Reading =>
      readings
        .map(({ day: before, breaks, lines, first }) => ({
          day,
          breaks: breaks + Number(direction * (day - before) < 0),
          lines: lines + (day === run.day ? 0 : run.lines),
          first: first ?? (day === run.day ? undefined : run),
        }))
        .sort(byFewest)[0];
    readings = [run.day, swapped(run.day) ?? run.day].map(extended);
  }
  return readings.sort(byFewest)[0];
}

function byFewest(a: Reading, b: Reading): number {
  return a.breaks - b.breaks || a.lines - b.lines;
}

function swapped(day: number): number | undefined {
  const date = new Date(day * DAY_MS);
  if (date.getUTCDate() > 12) return undefined;
  return Date.UTC(date.getUTCFullYear(), date.getUTCDate() - 1, date.getUTCMonth() + 1) / DAY_MS;
}
