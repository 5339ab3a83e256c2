import type { Model } from '../model/records.js';
import type { PreparedRule } from '../rules/rule.js';
import { MOST_COHORTS } from './floor/cohorts.js';
import { DemandWindow } from './demand/demand-window.js';
import { Engine, type EngineOptions } from './engine.js';
import type { WaitCounts } from './wait-counts.js';

/** The rules' backlogs together take too much memory. Each may still be run alone. */
export class CrowdedError extends Error {}

/** One replication of several rules, which keep in step so that its demand is drawn only once. */
export class Lockstep {
  slot = 0;
  readonly engines: readonly Engine[];
  private readonly window: DemandWindow;

  constructor(
    model: Model,
    rules: readonly { readonly rule: PreparedRule; readonly waits?: WaitCounts }[],
    { seed, replication, estimator, history, past }: EngineOptions,
    slots: number,
  ) {
    const window = (this.window = new DemandWindow(model, { seed, replication, history }, slots));
    this.engines = rules.map(
      ({ rule, waits }) => new Engine(model, rule, { seed, replication, estimator, history, past, window, waits }),
    );
  }

  runThrough(slot: number): void {
    const { window, engines } = this;
    while (this.slot < slot) {
      window.reach(this.slot + 1);
      this.slot = Math.min(slot, window.lastSlot);
      let cohorts = 0;
      for (const engine of engines) {
        engine.runThrough(this.slot);
        cohorts += engine.floor?.stock.cohorts.peak ?? 0;
      }
      if (engines.length > 1 && cohorts > MOST_COHORTS / 2) throw new CrowdedError();
    }
  }
}
