import type { ContentArm } from '../../bandit/content-arm.js';
import { tooManyStates } from '../budget.js';
import { MOST_LEVELS, UNLIKELY, type Level, type Outcomes, type Track } from '../track.js';

/** Pairs of a content and a demand on one track. */
const MOST_PAIRS = 2 ** 20;
/** A buffer with no more cells than this is never cut off. */
const FEW_CELLS = 24;

/** The content at which to cut off a track, so that it holds the backlog and `reach` busy slots of mean demand. */
export function lastContent({ demand, buffer }: ContentArm, backlog: number, reach: number): number {
  if (demand.chance === 0) return backlog;
  if (demand.cells <= FEW_CELLS) return buffer.capacity;
  return Math.min(buffer.capacity, demand.step * Math.ceil(backlog / demand.step + reach * demand.busyMean));
}

/** The track of a buffer in plain sight. Its levels are the contents up to `last`, ascending. */
export function contentTrack(arm: ContentArm, backlog: number, last: number): Track {
  const { demand, buffer } = arm;
  const { step, chance } = demand;
  if (chance > 0 && last / step > MOST_LEVELS) throw tooManyStates();
  const from = (first: number): number[] =>
    chance === 0 ? [first] : Array.from({ length: Math.ceil((last - first) / step) }, (_, cell) => first + cell * step);
  const contents = [...new Set([...from(0), ...from(backlog), last])].sort((a, b) => a - b);
  const places = new Map(contents.map((content, level) => [content, level]));

  const busy = chance > 0 ? [...demand.spread(Math.ceil(last / step))] : [];
  const demands = [[0, 1 - chance], ...busy.map((share, cell) => [cell * step, chance * share])].filter(
    ([, share]) => share > UNLIKELY,
  );
  if (contents.length * demands.length > MOST_PAIRS) throw tooManyStates();
  const outcomes = contents.map((content): Outcomes => {
    const fitting = demands.filter(([units]) => content + units < last);
    const levels = fitting.map(([units]) => places.get(content + units)!);
    const chances = fitting.map(([, share]) => share);
    const total = chances.reduce((sum, share) => sum + share, 0);
    if (total > 1 - 100 * UNLIKELY) return { levels, chances: chances.map((share) => share / total) };
    return { levels: [...levels, contents.length - 1], chances: [...chances, 1 - total] };
  });
  // A buffer that began the slot full admits nothing.
  const emptied = outcomes.push({ levels: [0], chances: [1] }) - 1;

  const levels = contents.map((content, level): Level => ({
    value: content,
    isLast: content === last,
    idle: { cost: arm.idle(content), leadsTo: level },
    visit: { cost: arm.visit(content), leadsTo: content === buffer.capacity ? emptied : 0 },
  }));
  const neglect = arm.never().cost;
  return {
    levels,
    outcomes,
    start: places.get(backlog)!,
    end: last === buffer.capacity || chance === 0 ? 'exact' : 'held',
    stake: neglect === Infinity ? arm.idle(last) : neglect - arm.idle(last),
    isBoundless: neglect === Infinity,
  };
}
