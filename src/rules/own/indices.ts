import { banditOf } from '../../bandit/bandit.js';
import { prioritiesOf } from '../../bandit/priority/priorities.js';
import type { Priorities } from '../../bandit/priority/ranked.js';
import type { Sight } from '../../bandit/priority/sight.js';
import { routesOf } from '../../model/network.js';
import type { Model } from '../../model/records.js';
import { sightOf } from '../index-rules/by-priority.js';
import { Receipts } from '../receipts.js';
import type { Observation } from '../rule.js';

/** The priorities by which `whittle` would rank in one replication. No arm is solved until one is asked for. */
export class Indices {
  private readonly receipts?: Receipts;
  private readonly sight: Sight;
  private priorities?: Priorities;

  constructor(
    private readonly model: Model,
    seen: Observation,
  ) {
    const isVisible = model.visibility === 'always';
    const routes = isVisible ? undefined : routesOf(model);
    this.receipts = routes && new Receipts(routes);
    this.sight = sightOf(seen, isVisible, this.receipts);
  }

  noteVisit(buffer: number, slot: number, cleared: number): void {
    this.receipts?.noteVisit(buffer, slot, cleared);
  }

  at(buffer: number, slot: number): number {
    this.priorities ??= prioritiesOf(banditOf(this.model));
    return this.priorities.whittle(buffer, this.sight, slot);
  }
}
