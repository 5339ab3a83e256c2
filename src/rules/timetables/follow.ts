import type { PreparedRule } from '../rule.js';
import type { Rota } from './rota-plan.js';

/** The rule that makes these visits, from slot 1 and again and again. */
export function following(slots: Rota): PreparedRule {
  return {
    basis: { period: slots.length },
    start() {
      // Visits that promises have pushed out of their slots, oldest first. Dropping them could starve a buffer.
      const owed = new Set<number>();
      return {
        choose(slot, servers, visits) {
          const planned = slots[(slot - 1) % slots.length];
          if (visits.count === 0 && owed.size === 0 && !visits.gate) {
            for (const buffer of planned) visits.add(buffer);
            return;
          }
          for (const buffer of planned) owed.add(buffer);
          for (let at = 0; at < visits.count; at++) owed.delete(visits.buffers[at]);
          for (const buffer of owed) {
            if (visits.count >= servers) break;
            if (visits.offer(buffer)) owed.delete(buffer);
          }
        },
      };
    },
  };
}
