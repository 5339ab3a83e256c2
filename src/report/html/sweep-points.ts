// A sweep's flat rows, gathered into its points and cut into slices that can be drawn.
import { cellOf } from '../../experiment/grid.js';
import { rowsIn } from '../../experiment/lazy-rows.js';
import type { Sweep, SweepRow } from '../../experiment/sweep.js';
import { isFeasible, standings } from '../../experiment/verdicts/verdict.js';
import { spread } from '../charts/axis.js';

const LONGEST_VALUE = 120;

export interface SweepPoint {
  /** One for each rule. */
  readonly rows: readonly SweepRow[];
  /** The cheapest rule that can be used, then those that cannot be told from it. */
  readonly leaders: readonly SweepRow[];
  /** Whether the verdict names it for the least total cost. */
  readonly isLeast: boolean;
}

export function pointsOf(sweep: Sweep): SweepPoint[] {
  const { summary, settings, cheapest, vary } = sweep;
  const replications = rowsIn(sweep, 'replications');
  const rules = summary.length / settings.length;
  const keyOf = (row: SweepRow): string => JSON.stringify(Object.keys(vary).map((path) => row[path]));
  const least = new Set(cheapest.map(keyOf));
  let read = 0;
  return settings.map(({ replications: count, precision }, at) => {
    const rows = summary.slice(at * rules, (at + 1) * rules);
    const results = rows.map((row) => ({
      row,
      cost: row.cost_per_slot,
      costs: replications.slice(read, (read += count)).map(({ cost_per_slot }) => cost_per_slot),
    }));
    const ranked = standings(results.some(isFeasible) ? results.filter(isFeasible) : results, precision);
    const leaders = ranked.filter(({ isTied }) => isTied).map(({ entry }) => entry.row);
    return { rows, leaders, isLeast: least.has(keyOf(rows[0])) };
  });
}

/** The path to draw the cost against: the servers if they are priced, or else the one with the most values. */
export function mainPath({ vary, serverCost }: Sweep): string {
  return serverCost === null ? Object.keys(vary).sort((a, b) => vary[b].length - vary[a].length)[0] : 'servers';
}

/** The points, by their values of these paths. */
export function slicesOf(points: readonly SweepPoint[], paths: readonly string[]): SweepPoint[][] {
  const slices = new Map<string, SweepPoint[]>();
  for (const point of points) {
    const key = JSON.stringify(paths.map((path) => point.rows[0][path]));
    if (slices.has(key)) slices.get(key)!.push(point);
    else slices.set(key, [point]);
  }
  return [...slices.values()];
}

/** About `most` of the points, evenly spread, and among them those with the least total cost. */
export function thinned(points: readonly SweepPoint[], most: number): SweepPoint[] {
  const least = points.filter(({ isLeast }) => isLeast);
  const kept = new Set(
    least.length > most / 2 && points.length > most ? spread(least, most) : [...least, ...spread(points, most)],
  );
  return points.filter((point) => kept.has(point));
}

/** `servers = 2, demand = 1.5` */
export function describeValues({ rows: [row] }: SweepPoint, paths: readonly string[]): string {
  return paths.map((path) => `${path} = ${shortValue(row[path])}`).join(', ');
}

/** A varied value may be a whole curve, or a year of shifts. */
export function shortValue(value: unknown): string {
  const letters = [...String(cellOf(value))];
  return letters.slice(0, LONGEST_VALUE).join('') + (letters.length > LONGEST_VALUE ? '…' : '');
}
