// A log that is read once, and replayed as often as a plan needs.
import type { Comparison } from '../../experiment/compare.js';
import { InputError } from '../../input/input-error.js';
import { changeModel } from '../../model/changes.js';
import type { Model } from '../../model/records.js';
import { byWeekday } from '../../model/weekdays.js';
import type { History } from '../../orders/history.js';
import { runReplay, setUpReplay, type ReplayOptions, type ReplaySetup } from '../../orders/replay.js';
import { weekdaysMatter } from '../../orders/week.js';
import { defaultRules, type RuleChoice } from '../../rules/choice.js';
import { traitsOfRule } from '../../rules/table.js';
import type { Progress } from './progress.js';
import type { Today } from './result.js';
import { fewestToKeepUp, staffed, staffingShown } from './staffing.js';
import { Trials } from './trials.js';

export class Workbench {
  private readonly rules: readonly RuleChoice[];

  private constructor(
    readonly history: History,
    /** With today's servers, and whether weekdays are fitted, filled in. */
    readonly options: ReplayOptions,
    readonly setup: ReplaySetup,
    readonly source: Today['source'],
    private readonly progress: Progress,
  ) {
    // Nobody would be advised to choose at random.
    const usual = defaultRules(setup.model, { isReplay: true }).filter((rule) => !traitsOfRule(rule).drawsAtRandom);
    this.rules = options.rules ?? (usual.length > 0 ? usual : ['random']);
    if (
      this.rules.length > 0 &&
      this.rules.every?.((rule) => typeof rule === 'string' && traitsOfRule(rule).isYardstick)
    )
      throw new InputError(
        'relaxed is a yardstick that nobody can follow. Add another rule, as in --rules relaxed,whittle.',
      );
  }

  static open(history: History, given: ReplayOptions, progress: Progress): Workbench {
    const { calendar, items } = history;
    let source: Today['source'] = given.model ? 'model' : 'guess';
    if (given.servers !== undefined || given.set?.servers !== undefined) source = 'given';
    const first = source === 'guess' ? { ...given, servers: Math.ceil(items.length / 10) } : given;
    let options = first;
    let setup = setUpReplay(history, options);
    const { shipments } = setup.replay;
    if (!given.model && given.weekdays === undefined && weekdaysMatter(history, setup.training))
      options = { ...options, weekdays: true };
    if (shipments && source !== 'given' && setup.model.teams.isEmpty()) {
      const shown = staffingShown(shipments, calendar.slots - setup.training, calendar.slot === 'day');
      const servers = Array.isArray(shown) ? byWeekday(shown, calendar.label(setup.training)) : shown;
      if (servers !== undefined) [source, options] = ['shipped', { ...options, servers }];
    }
    if (options !== first) setup = setUpReplay(history, options);
    return new Workbench(history, options, setup, source, progress);
  }

  /** A fresh set of replays, under these changes to the options. */
  trials(changes?: ReplayOptions): Trials {
    const setup = changes ? setUpReplay(this.history, { ...this.options, ...changes }) : this.setup;
    return new Trials(
      (servers) => this.replay(staffed(setup.model, servers), this.rules, setup),
      fewestToKeepUp(setup.model),
    );
  }

  /** One replay in full, with a model that can be stored. */
  replayWith(shifts: readonly number[]): Promise<Comparison> {
    const { model } = this.setup;
    const isSame = model.servers.every((onDuty, shift) => onDuty === shifts[shift]);
    return this.replay(
      isSame ? model : changeModel(model, { servers: shifts.length > 1 ? shifts : shifts[0] }),
      this.rules,
    );
  }

  async replay(model: Model, rules: readonly RuleChoice[], setup = this.setup): Promise<Comparison> {
    const { seed, signal } = this.options;
    const comparison = await runReplay(setup, model, { rules, seed, signal, onProgress: this.progress.during });
    this.progress.endReplay();
    return comparison;
  }
}
