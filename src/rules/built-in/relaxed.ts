import type { Plan } from '../../bandit/plan.js';
import { relaxationOf, type Share } from '../../bandit/relaxation.js';
import type { Rule } from '../rule.js';

/** One of the two cycles that an arm draws between: visit `delay` slots after the plan would. */
interface Cycle {
  readonly plan: Plan;
  readonly delay: number;
}

/** Section IV-C. It keeps to the servers only on average, and so meets the lower bound. */
export const relaxed: Rule = {
  summary: 'every index above λ*, keeping to the servers only on average',
  isYardstick: true,
  drawsAtRandom: true,
  prepare(bandit) {
    const { size, armOf, visible } = bandit;
    const mixes = relaxationOf(bandit).shares.map(mixOf);
    return {
      start(seen, random) {
        const draw = (buffer: number): Cycle => {
          const { short, long, shortChance } = mixes[armOf[buffer]];
          return shortChance > 0 && random() < shortChance ? short : long;
        };
        const cycles = Array.from({ length: size }, (_, buffer) => draw(buffer));
        const delayed = new Float64Array(size);
        return {
          choose(slot, _servers, visits) {
            for (let buffer = 0; buffer < size; buffer++) {
              const { plan, delay } = cycles[buffer];
              const state = visible ? seen.content(buffer) : slot - seen.lastEmpty[buffer];
              if (!visits.forced[buffer]) {
                if (state < plan.threshold || plan.waitsAt?.has(state) || delayed[buffer]++ < delay) continue;
                visits.add(buffer);
              }
              cycles[buffer] = draw(buffer);
              delayed[buffer] = 0;
            }
          },
        };
      },
    };
  },
};

function mixOf({ busier, calmer, rate }: Share): { short: Cycle; long: Cycle; shortChance: number } {
  if (rate === calmer.rate)
    return { short: { plan: calmer, delay: 0 }, long: { plan: calmer, delay: 0 }, shortChance: 0 };
  const extra = 1 / rate - 1 / busier.rate;
  if (calmer.rate > 0) {
    const shortChance = 1 - extra / (1 / calmer.rate - 1 / busier.rate);
    return { short: { plan: busier, delay: 0 }, long: { plan: calmer, delay: 0 }, shortChance };
  }
  // Drawing "never" would end the visits for good. Here the index is level, so a longer cycle lies on the same segment.
  const delay = Math.floor(extra);
  return { short: { plan: busier, delay }, long: { plan: busier, delay: delay + 1 }, shortChance: 1 - (extra - delay) };
}
