import type { SlotDemand } from '../../bandit/slot-demand.js';
import { commonDivisor } from '../../model/weekdays.js';
import { tooManyStates } from '../budget.js';
import { MOST_LEVELS, UNLIKELY, type Level, type Outcomes, type Track } from '../track.js';

/** Pairs of a content and a demand on one track. */
const MOST_PAIRS = 2 ** 20;
/** A buffer with no more cells than this is never cut off. */
const FEW_CELLS = 24;

/** The content at which to cut off a track, so that it holds the backlog and `reach` busy slots of mean demand. */
export function lastContent(demand: SlotDemand, backlog: number, reach: number): number {
  const { capacity } = demand.buffer;
  if (demand.chance === 0) return backlog;
  if (demand.cells <= FEW_CELLS) return capacity;
  return Math.min(capacity, demand.step * Math.ceil(backlog / demand.step + reach * demand.busyMean));
}

/** The track of a buffer in plain sight. Its levels are the contents up to `last`, ascending. */
export function contentTrack(demand: SlotDemand, backlog: number, last: number): Track {
  const { buffer, step, chance, mean } = demand;
  const { holdingCost, lossCost, visitCost, capacity, clearLimit } = buffer;
  const contents = contentsOf(demand, backlog, last);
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
  const leftBehind = (content: number): number => Math.max(0, content - clearLimit);
  // A buffer that began the slot full admits nothing.
  const shut = outcomes.push({ levels: [places.get(leftBehind(last))!], chances: [1] }) - 1;

  /** The slot's cost, where demand then meets a content of `met`. */
  const charge = (content: number, met = content): number =>
    holdingCost * content + lossCost * (chance * demand.overflow(capacity - met));
  const levels = contents.map((content, level): Level => {
    const isFull = content === capacity;
    return {
      value: content,
      isLast: content === last,
      idle: { cost: charge(content), leadsTo: level },
      visit: {
        cost: charge(content, isFull ? content : leftBehind(content)) + visitCost,
        leadsTo: isFull ? shut : places.get(leftBehind(content))!,
      },
    };
  });
  const neglect = chance === 0 ? 0 : (holdingCost && holdingCost * capacity) + lossCost * mean;
  return {
    levels,
    outcomes,
    start: places.get(backlog)!,
    end: last === capacity || chance === 0 ? 'exact' : 'held',
    stake: neglect === Infinity ? charge(last) : neglect - charge(last),
    isBoundless: neglect === Infinity,
  };
}

/** Demand moves a content up in steps, and a limited visit moves it down, from empty, the backlog or the last. */
function contentsOf({ buffer: { clearLimit }, step, chance }: SlotDemand, backlog: number, last: number): number[] {
  const isLimited = clearLimit < last;
  if (chance === 0 && !isLimited) return [...new Set([0, backlog])];
  const spacing = chance === 0 ? clearLimit : isLimited ? commonDivisor(step, clearLimit) : step;
  if (last / spacing > MOST_LEVELS) throw tooManyStates();
  const firsts = isLimited ? [0, backlog % spacing, last % spacing] : [0, backlog];
  const from = (first: number): number[] =>
    Array.from({ length: Math.ceil((last - first) / spacing) }, (_, cell) => first + cell * spacing);
  return [...new Set([...firsts.flatMap(from), last])].sort((a, b) => a - b);
}
